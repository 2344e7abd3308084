using Dynaloom.Generator.Tests.Harness;

namespace Dynaloom.Generator.Tests;

public sealed class SnapshotTests
{
    [Fact]
    public void The_code_for_the_shop_is_as_reviewed()
    {
        var sources = Build.Of(Build.Resource("Shop.txt")).Result.GeneratedSources.OrderBy(source => source.HintName, StringComparer.Ordinal);
        var actual = string.Concat(sources.Select(source => $"=== {source.HintName}\n{source.SourceText}"));
        var received = Path.Combine(AppContext.BaseDirectory, "Shop.generated.txt");
        File.WriteAllText(received, actual);

        Assert.True(actual == Build.Resource("Shop.generated.txt"),
            $"The generated code changed. If that is meant, copy {received} into Snapshots and review the diff.");
    }
}
