using System.Diagnostics;

namespace Dynaloom.Benchmarks;

/// <summary>Times the everyday calls in short turns with the SDK's. A shared processor changes speed over seconds, and so does for both alike.</summary>
internal static class TurnsBenchmark
{
    private const int WarmUpTurns = 5;
    private const int Turns = 21;

    private static readonly TimeSpan TurnLength = TimeSpan.FromMilliseconds(200);

    public static async Task RunAsync()
    {
        var calls = new EverydayBenchmarks();
        await calls.ReadItemsAsync();
        Row[] rows =
        [
            new("batch get", calls.SdkBatchGet, calls.BatchGet, () => calls.BatchGetFloor()),
            new("transaction", calls.SdkTransaction, calls.Transaction, calls.TransactionFloor),
            new("update", calls.SdkConditionalUpdate, calls.ConditionalUpdate, () => calls.ConditionalUpdateFloor()),
            new("range", calls.SdkRangeQuery, calls.RangeQuery, () => calls.RangeQueryFloor()),
            new("ruled get", calls.SdkRuledGet, calls.RuledGet, () => calls.RuledGetFloor()),
            new("replace", calls.SdkReplace, calls.Replace, calls.ReplaceFloor),
        ];

        foreach (var row in rows)
            TakeTurns(row, WarmUpTurns);
        foreach (var row in rows)
            Print(row.Name, TakeTurns(row, Turns));
    }

    private static Turn[] TakeTurns(Row row, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Turn(Time(() => row.Sdk().Wait()), Time(() => row.Dynaloom().Wait()), Time(row.Floor)))];

    /// <summary>The microseconds of one call.</summary>
    private static double Time(Action call)
    {
        const int CallsBetweenLooks = 16;
        var (start, made) = (Stopwatch.GetTimestamp(), 0);
        for (; made % CallsBetweenLooks != 0 || Stopwatch.GetElapsedTime(start) < TurnLength; made++)
            call();
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / made;
    }

    private static void Print(string name, Turn[] turns)
    {
        var (sdk, dynaloom, floor) = (Median(turn => turn.Sdk), Median(turn => turn.Dynaloom), Median(turn => turn.Floor));
        var ratio = Median(turn => turn.Sdk / turn.Dynaloom);
        Console.WriteLine($"{name,-12} SDK {sdk,7:F1} µs  Dynaloom {dynaloom,5:F1} µs  floor {floor,4:F1} µs  {ratio,4:F1}x");

        double Median(Func<Turn, double> figure) => turns.Select(figure).Order().ElementAt(turns.Length / 2);
    }

    private sealed record Row(string Name, Func<Task> Sdk, Func<Task> Dynaloom, Action Floor);

    private sealed record Turn(double Sdk, double Dynaloom, double Floor);
}
