using System.Diagnostics;
using System.Globalization;
using Dynaloom.Cli.Common;
using Dynaloom.Migrations;

namespace Dynaloom.Cli.Migrate;

/// <summary>Prints findings as they come, and the running totals: on a screen in one line that changes, in a log every ten seconds.</summary>
/// <param name="terminal">Where to print.</param>
/// <param name="verb">What has happened to the items that count as changed.</param>
internal sealed class SweepPrinter(Terminal terminal, string verb) : IProgress<SweepReport>, IDisposable
{
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(terminal.Screen is null ? 10 : 0.2);
    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private int _shownLength;

    public static string Totals(SweepReport report, string verb) => string.Create(
        CultureInfo.InvariantCulture, $"Examined {Printable.Count(report.Examined, "item")}: {report.Changed:N0} {verb}, {report.Problems:N0} with problems.");

    public void Report(SweepReport value)
    {
        if (_sinceShown.Elapsed < _interval)
            return;

        _sinceShown.Restart();
        string totals = Totals(value, verb);
        terminal.Error.Write(terminal.Screen is null ? totals + Environment.NewLine : "\r" + totals);
        _shownLength = terminal.Screen is null ? 0 : totals.Length;
    }

    public void Print(Finding finding)
    {
        Erase();
        terminal.Output.WriteLine(Printable.Line(finding.ToString()));
    }

    public SweepReport Finish(SweepReport report)
    {
        Erase();
        if (report.IsResumed)
            terminal.Output.WriteLine("Resumed from a checkpoint. The totals include the earlier runs, and 'dynaloom verify' lists any problems from them.");
        terminal.Output.WriteLine(Totals(report, verb));
        return report;
    }

    public void Dispose() => Erase();

    private void Erase()
    {
        if (_shownLength > 0)
            terminal.Error.Write($"\r{new string(' ', _shownLength)}\r");
        _shownLength = 0;
    }
}
