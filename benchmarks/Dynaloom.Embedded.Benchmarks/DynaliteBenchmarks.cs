using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Amazon.Runtime;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Dynaloom.Embedded.Benchmarks;

/// <summary>
/// The engine against dynalite on loopback, both in memory and through the same client. The goal is a ratio of at least 10.
/// It needs dynalite on the PATH (npm install --global dynalite).
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class DynaliteBenchmarks
{
    private const int Items = 10_000;

    private static (Orders Embedded, Orders Dynalite)? s_loaded;

    private Orders _embedded = null!;
    private Orders _dynalite = null!;

    [GlobalSetup]
    public async Task LoadAsync() =>
        (_embedded, _dynalite) = s_loaded ??=
            (await Orders.LoadAsync(EmbeddedDynamo.InMemory(), Items), await Orders.LoadAsync(await StartDynaliteAsync(), Items));

    [Benchmark(Baseline = true), BenchmarkCategory("Get")]
    public Task<string> GetEmbedded() => _embedded.GetAsync();

    [Benchmark, BenchmarkCategory("Get")]
    public Task<string> GetDynalite() => _dynalite.GetAsync();

    [Benchmark(Baseline = true), BenchmarkCategory("Put")]
    public Task<string> PutEmbedded() => _embedded.PutAsync();

    [Benchmark, BenchmarkCategory("Put")]
    public Task<string> PutDynalite() => _dynalite.PutAsync();

    private static async Task<DynamoConnection> StartDynaliteAsync()
    {
        int port = FreePort();
        var start = new ProcessStartInfo("dynalite", ["--host", "127.0.0.1", "--port", $"{port}", "--createTableMs", "0"]) { RedirectStandardOutput = true };
        Process server = Process.Start(start)!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => server.Kill();
        if (await server.StandardOutput.ReadLineAsync() is null) throw new InvalidOperationException("dynalite did not start.");
        return DynamoConnection.ToEndpoint(
            new Uri($"http://127.0.0.1:{port}"), new() { Region = "us-east-1", Credentials = new BasicAWSCredentials("any", "any") });
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
