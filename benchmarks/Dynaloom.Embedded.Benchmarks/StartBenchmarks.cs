using BenchmarkDotNet.Attributes;

namespace Dynaloom.Embedded.Benchmarks;

/// <summary>What a test pays for an engine of its own.</summary>
public class StartBenchmarks
{
    private readonly EmbeddedOptions _options = new();

    [Benchmark]
    public async Task<string> StartAnswerAndDispose()
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory(_options);
        return await connection.CallAsync("ListTables", "{}");
    }
}
