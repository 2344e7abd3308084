using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Dynaloom.Embedded.Benchmarks;

/// <summary>A get and a 10-item query, among 10,000 items and among 1,000,000. The goal is a ratio of at most 2.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
public class ScaleBenchmarks
{
    private static readonly Dictionary<string, (Orders Small, Orders Large)> Loaded = [];

    private Orders _small = null!;
    private Orders _large = null!;

    [Params("memory", "file")]
    public string Storage { get; set; } = "";

    [GlobalSetup]
    public async Task LoadAsync()
    {
        if (!Loaded.ContainsKey(Storage)) Loaded[Storage] = (await Orders.LoadAsync(Start(), 10_000), await Orders.LoadAsync(Start(), 1_000_000));
        (_small, _large) = Loaded[Storage];
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Get")]
    public Task<string> GetAmongTenThousand() => _small.GetAsync();

    [Benchmark, BenchmarkCategory("Get")]
    public Task<string> GetAmongAMillion() => _large.GetAsync();

    [Benchmark(Baseline = true), BenchmarkCategory("Query")]
    public Task<string> QueryAmongTenThousand() => _small.QueryAsync();

    [Benchmark, BenchmarkCategory("Query")]
    public Task<string> QueryAmongAMillion() => _large.QueryAsync();

    private EmbeddedConnection Start()
    {
        if (Storage == "memory") return EmbeddedDynamo.InMemory();

        // Flushing would only slow the loading; these benchmarks read.
        DirectoryInfo folder = Directory.CreateTempSubdirectory("dynaloom-");
        EmbeddedConnection connection = EmbeddedDynamo.Open(Path.Combine(folder.FullName, "orders.db"), new() { FlushToDisk = false });
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            connection.Dispose();
            folder.Delete(recursive: true);
        };
        return connection;
    }
}
