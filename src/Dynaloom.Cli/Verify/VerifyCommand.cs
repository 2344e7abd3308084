using System.CommandLine;
using Dynaloom.Cli.Common;
using Dynaloom.Cli.Migrate;
using Dynaloom.Migrations;

namespace Dynaloom.Cli.Verify;

/// <summary><c>dynaloom verify</c>: lists the items that disagree with the model.</summary>
internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("verify", "List the items whose keys, index keys, unique markers or shape disagree with the model, and items of no entity. "
            + "It writes nothing. Exits with 3 if there are any.");
        var (target, sweep) = (new MigrationTarget(command), new SweepArguments(command));
        return command.Runs((parsed, cancellationToken) => target.RunAsync(parsed, withMigrations: false, async migrator =>
        {
            using var printer = new SweepPrinter(terminal, "for a backfill to mend");
            SweepOptions options = sweep.Into(new SweepOptions { Progress = printer, OnFinding = printer.Print }, parsed);
            SweepReport report = printer.Finish(await migrator.VerifyAsync(options, cancellationToken));
            return report.Changed + report.Problems == 0 ? ExitCode.Success : ExitCode.Findings;
        }));
    }
}
