using System.Diagnostics;

namespace Dynaloom.Benchmarks;

/// <summary>The time from starting a process to its printing the first item that it read, over loopback HTTP.</summary>
internal static class StartupBenchmark
{
    private const int Rounds = 15;

    /// <param name="programs">Pairs of a build of Dynaloom.Startup and the client that it should use. The first is the baseline.</param>
    public static async Task RunAsync(string[] programs)
    {
        using var server = await StubServer.StartAsync();
        var runs = programs.Chunk(2).Select(pair => (Path: pair[0], Client: pair[1], Times: new List<double>())).ToArray();
        for (var round = 0; round <= Rounds; round++)
        {
            foreach (var (path, client, times) in runs)
            {
                var clock = Stopwatch.StartNew();
                using var process = Process.Start(new ProcessStartInfo(path, [client, server.Endpoint.ToString()]) { RedirectStandardOutput = true })!;
                var answer = await process.StandardOutput.ReadLineAsync();
                times.Add(answer == "Wellington" ? clock.Elapsed.TotalMilliseconds : throw new InvalidOperationException($"{path} did not read the item."));
                await process.WaitForExitAsync();
            }
        }

        var baseline = Median.Of(runs[0].Times.Skip(1));
        foreach (var (path, client, times) in runs)
            Console.WriteLine($"{client,-9} {Median.Of(times.Skip(1)),6:0.0} ms {baseline / Median.Of(times.Skip(1)),5:0.0}x  {path}");
    }
}
