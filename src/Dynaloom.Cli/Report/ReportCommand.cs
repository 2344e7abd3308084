using System.CommandLine;
using Dynaloom.Cli.Common;
using Dynaloom.Embedded;

namespace Dynaloom.Cli.Report;

/// <summary><c>dynaloom report</c>: the design, and what a database holds, as one page.</summary>
internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "report", "Write one HTML page of the model's keys, access patterns and relations. Given a database, it adds sizes and samples.");
        var (model, place) = (new ModelOptions(command), new ConnectionOptions(command));
        var output = command.AddOption(new Option<string>("--output", "-o")
        {
            Description = "The file to write, or - for standard output.",
            HelpName = "file",
            DefaultValueFactory = _ => "dynaloom-report.html",
        });
        var limit = command.AddOption(new Option<int>("--max-items")
        {
            Description = "How many items of each table to read at most. A database is read only if --db, --endpoint or --region is given.",
            HelpName = "count",
            DefaultValueFactory = _ => 100_000,
        });
        return command.Runs(async (parsed, cancellationToken) =>
        {
            if (parsed.GetValue(limit) < 1)
                throw new ToolException("--max-items must be at least 1.");

            string path = parsed.GetRequiredValue(output);
            OutputFile.RefuseSame(path, "--output", place.File(parsed));
            UserModel user = model.Load(parsed);
            await using DynamoConnection connection = place.AreGiven(parsed) ? place.Open(parsed) : EmbeddedDynamo.InMemory();
            var design = new Design(user.Create(connection));
            foreach (TableDesign table in place.AreGiven(parsed) ? design.Tables : [])
            {
                table.Census = await ProgressBar.ShowAsync(
                    terminal.Screen, report => Census.TakeAsync(connection, table, parsed.GetValue(limit), report, cancellationToken));
            }

            Warning[] warnings = [.. design.Tables.SelectMany(Warnings.Of)];
            OutputFile.Write(path, terminal, Page.Render(design, warnings).ToString());
            if (path != "-")
                terminal.Output.WriteLine($"Wrote {path}, with {Printable.Count(warnings.Length, "warning")}.");
            return ExitCode.Success;
        });
    }
}
