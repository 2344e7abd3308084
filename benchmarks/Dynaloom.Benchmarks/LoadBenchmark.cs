using Amazon.Runtime;

namespace Dynaloom.Benchmarks;

/// <summary>Gets for each second of the client's CPU, with 64 under way at once over real loopback HTTP.</summary>
internal static class LoadBenchmark
{
    private const int Concurrency = 64;
    private const int CallsEach = 1000;
    private const int Rounds = 5;

    public static async Task RunAsync()
    {
        using var server = await StubServer.StartAsync();
        await using var connection = DynamoConnection.ToEndpoint(
            server.Endpoint, new() { Region = "us-east-1", Credentials = new BasicAWSCredentials("id", "secret") });
        using var client = SdkClients.Create(server.Endpoint);
        using var mapper = SdkClients.Mapper(client);
        var db = new OrderDb(connection);

        // The two take turns, and the first round only warms up.
        List<double> ours = [], theirs = [];
        for (var round = 0; round <= Rounds; round++)
        {
            theirs.Add(await CallsPerCpuSecondAsync(() => mapper.LoadAsync<SdkOrder>(BenchmarkItem.Pk, BenchmarkItem.Sk)));
            ours.Add(await CallsPerCpuSecondAsync(() => db.Orders.GetAsync(new OrderKey(BenchmarkItem.Pk, BenchmarkItem.Sk))));
        }

        var (our, their) = (Median.Of(ours.Skip(1)), Median.Of(theirs.Skip(1)));
        Console.WriteLine($"Calls per CPU-second, median of {Rounds}: SDK {their:N0}, Dynaloom {our:N0} ({our / their:0.0}x)");
    }

    private static async Task<double> CallsPerCpuSecondAsync(Func<Task> call)
    {
        var before = Environment.CpuUsage.TotalTime;
        await Task.WhenAll(Enumerable.Range(0, Concurrency).Select(async _ =>
        {
            for (var done = 0; done < CallsEach; done++)
                await call();
        }));
        return Concurrency * CallsEach / (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}

internal static class Median
{
    public static double Of(IEnumerable<double> values) => values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;
}
