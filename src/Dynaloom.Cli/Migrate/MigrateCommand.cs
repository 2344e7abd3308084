using System.CommandLine;
using System.CommandLine.Parsing;
using Dynaloom.Cli.Common;
using Dynaloom.Migrations;

namespace Dynaloom.Cli.Migrate;

/// <summary><c>dynaloom migrate</c>: backfills the tables, and applies or rolls back data migrations.</summary>
internal static class MigrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("migrate", "Backfill the tables, then apply the pending data migrations. Exits with 3 if the backfill leaves problems.")
        {
            Backfill(terminal), Apply(terminal), Rollback(terminal), Status(terminal),
        };
        var (target, backfill) = (new MigrationTarget(command), new BackfillArguments(command));
        return command.Runs((parsed, cancellationToken) => target.RunAsync(parsed, withMigrations: true, async migrator =>
        {
            // A history that does not fit is refused now, not after a long backfill.
            BackfillOptions options = backfill.Read(parsed);
            await migrator.ApplyAsync(new MigrationOptions { DryRun = true }, cancellationToken);
            if (await BackfillAsync(migrator, options, terminal, cancellationToken) is { Problems: > 0 })
            {
                terminal.Error.WriteLine("No data migration was run. Mend the items, or run 'dynaloom migrate apply' regardless.");
                return ExitCode.Findings;
            }

            return await StepAsync(migrator.ApplyAsync, "apply", new MigrationOptions { DryRun = options.DryRun }, terminal, cancellationToken);
        }));
    }

    private static Command Backfill(Terminal terminal)
    {
        var command = new Command("backfill", "Bring every item to the model's shape, with its index keys and unique markers, while the application runs. "
            + "Run it again to resume. Exits with 3 if there are items that it cannot mend.");
        var (target, backfill) = (new MigrationTarget(command), new BackfillArguments(command));
        return Step(command, (parsed, cancellationToken) => target.RunAsync(parsed, withMigrations: false, async migrator =>
            await BackfillAsync(migrator, backfill.Read(parsed), terminal, cancellationToken) is { Problems: > 0 } ? ExitCode.Findings : ExitCode.Success));
    }

    private static Command Apply(Terminal terminal) => Steps(
        new Command("apply", "Run the pending data migrations in order. Exits with 4 if another runner is at work, or they do not fit the history."),
        "Stop after this migration.", "apply", migrator => migrator.ApplyAsync, terminal);

    private static Command Rollback(Terminal terminal) => Steps(
        new Command("rollback", "Revert the last data migration. Exits with 4 if another runner is at work, or it cannot be reverted."),
        "Revert every migration after this one; 0 reverts all.", "revert", migrator => migrator.RollbackAsync, terminal);

    private static Command Status(Terminal terminal)
    {
        var command = new Command("status", "Show the data migrations and any unfinished backfill. Exits with 3 if something is pending or unfinished.");
        var target = new MigrationTarget(command);
        return Step(command, (parsed, cancellationToken) => target.RunAsync(parsed, withMigrations: true, async migrator =>
        {
            MigrationStatus status = await migrator.GetStatusAsync(cancellationToken);
            foreach (MigrationRecord record in status.Migrations)
                terminal.Output.WriteLine($"{record.State,-10}  {record.At,-20:u}  {Label(record)}");
            if (status.Migrations.Count == 0)
                terminal.Output.WriteLine("There are no data migrations.");
            if (status.LockedUntil is { } until)
                terminal.Output.WriteLine($"A runner holds the lock until {until:u}.");
            foreach ((string table, SweepReport counts) in status.UnfinishedBackfills)
                terminal.Output.WriteLine($"The backfill of '{table}' is unfinished. {SweepPrinter.Totals(counts, "changed")}");

            bool isDone = status.UnfinishedBackfills.Count == 0 && status.Migrations.All(record => record.State == MigrationState.Applied);
            return isDone ? ExitCode.Success : ExitCode.Findings;
        }));
    }

    private static Command Steps(Command command, string toMeans, string verb, Func<Migrator, Runner> runner, Terminal terminal)
    {
        var target = new MigrationTarget(command);
        var to = command.AddOption(new Option<long?>("--to") { Description = toMeans, HelpName = "number" });
        var dryRun = command.AddOption(new Option<bool>("--dry-run") { Description = "List the migrations, and run none." });
        return Step(command, (parsed, cancellationToken) =>
        {
            var options = new MigrationOptions { To = parsed.GetValue(to), DryRun = parsed.GetValue(dryRun) };
            return target.RunAsync(parsed, withMigrations: true, migrator => StepAsync(runner(migrator), verb, options, terminal, cancellationToken));
        });
    }

    // The parser would give the option in 'migrate --dry-run rollback' to 'migrate', and the rollback would be real.
    private static Command Step(Command command, Func<ParseResult, CancellationToken, Task<ExitCode>> action) => command.Runs((parsed, cancellationToken) =>
        ((CommandResult)parsed.CommandResult.Parent!).Children.OfType<OptionResult>().FirstOrDefault(option => !option.Implicit) is { } early
            ? throw new ToolException($"Put {early.Option.Name} after '{command.Name}'.")
            : action(parsed, cancellationToken));

    private static async Task<SweepReport> BackfillAsync(Migrator migrator, BackfillOptions options, Terminal terminal, CancellationToken cancellationToken)
    {
        string verb = options.DryRun ? "to change" : "changed";
        using var printer = new SweepPrinter(terminal, verb);
        return printer.Finish(await migrator.BackfillAsync(options with { Progress = printer, OnFinding = printer.Print }, cancellationToken));
    }

    private static async Task<ExitCode> StepAsync(Runner run, string verb, MigrationOptions options, Terminal terminal, CancellationToken cancellationToken)
    {
        IReadOnlyList<MigrationRecord> records = await run(options with { Progress = new StepPrinter(terminal.Output) }, cancellationToken);
        foreach (MigrationRecord record in options.DryRun ? records : [])
            terminal.Output.WriteLine($"Would {verb} {Label(record)}");
        if (records.Count == 0)
            terminal.Output.WriteLine($"There is no data migration to {verb}.");
        return ExitCode.Success;
    }

    private static string Label(MigrationRecord record) => $"{record.Sequence} {Printable.Line(record.Name)}";

    private delegate Task<IReadOnlyList<MigrationRecord>> Runner(MigrationOptions options, CancellationToken cancellationToken);

    private sealed class StepPrinter(TextWriter output) : IProgress<MigrationRecord>
    {
        public void Report(MigrationRecord value)
        {
            string state = value.State switch { MigrationState.Applied => "Applied", MigrationState.Pending => "Reverted", _ => "Running" };
            output.WriteLine($"{state} {Label(value)}");
        }
    }
}
