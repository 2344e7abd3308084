using Dynaloom.Embedded;
using Dynaloom.Tooling;

namespace Dynaloom.Tests.BulkEdges;

[Entity(PartitionKey = "RUNNER#{Name}")]
[GlobalIndex("ByRank", On = "gsi1", PartitionKey = "RUNNERS", SortKey = "{Rank:3}")]
public sealed record Runner(string Name, int Rank, [Unique] string? Bib = null, [Generated(GeneratedValue.Sequence)] int Number = 0);

/// <summary>A runner's name says which of its hooks fails.</summary>
[DynamoTable("runners", typeof(Runner))]
public sealed partial class RaceDb(DynamoConnection connection) : DynamoDatabase(connection)
{
    protected override void Configure(DatabaseConfiguration configuration) => configuration.Entity(Runners)
        .BeforeDelete(async (key, token) =>
        {
            if (key.Name == "guarded")
                await Runners.UpdateAsync(new RunnerKey("nobody"), runner => runner.Rank = 1, token);
        })
        .AfterWrite((written, _) => written.Item?.Name == "loud" ? throw new NotSupportedException() : default);
}

/// <summary>Where batches and bulk writes meet hooks, lagging indexes and counters.</summary>
public sealed class BulkEdgeTests : IAsyncLifetime
{
    private readonly EmbeddedConnection _engine = EmbeddedDynamo.InMemory();

    private RaceDb Db => field ??= new(_engine);

    public async ValueTask InitializeAsync() => await Db.EnsureTablesAsync();

    public ValueTask DisposeAsync() => _engine.DisposeAsync();

    [Fact]
    public async Task A_hooks_own_failed_write_is_no_item_that_stopped_matching()
    {
        await Db.Runners.PutManyAsync([new("a", 1), new("guarded", 2)]);

        var error = await Assert.ThrowsAsync<BatchWriteException>(() => Db.Runners.DeleteAllAsync(Db.Runners.Scan()));

        Assert.IsType<ItemNotFoundException>(Assert.Single(error.Failures).Error);
    }

    [Theory]
    [InlineData(false, "a", 1)]
    [InlineData(true, "c", 9)]
    public async Task An_item_that_has_moved_before_the_start_is_spared(bool descending, string start, int movedTo)
    {
        var (index, moved) = (Db.Runners.ByRank(), new RunnerKey("b"));
        await Db.Runners.PutManyAsync([new("a", 4), new("b", 7), new("c", 8)]);
        var rest = (descending ? index.Descending() : index).StartAfter((await Db.Runners.GetAsync(new RunnerKey(start)))!);
        (_engine.Faults.StaleIndexRate, _engine.Faults.ReplicationLag) = (1, TimeSpan.FromHours(1));
        await Db.Runners.UpdateAsync(moved, runner => runner.Rank = movedTo);

        Assert.Equal(2, await rest.CountAsync());
        Assert.Equal(1, await Db.Runners.DeleteAllAsync(rest));
        Assert.True(await Db.Runners.ExistsAsync(moved));
    }

    [Fact]
    public async Task A_hooks_error_is_kept_beside_a_batchs_failures()
    {
        await Db.Runners.PutAsync(new("a", 1, Bib: "1"));

        var error = await Assert.ThrowsAsync<BatchWriteException>(() => Db.Runners.PutManyAsync([new("loud", 2), new("b", 3, Bib: "1")]));

        Assert.IsType<NotSupportedException>(error.AfterWriteError);
    }

    [Fact]
    public async Task A_negative_number_leaves_its_sequence_at_the_start()
    {
        await Db.Runners.PutAsync(new("a", 1, Number: -2));

        await Db.Runners.AdvanceSequencesAsync();

        Assert.Equal(1, (await Db.Runners.CreateAsync(new("b", 2))).Number);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Of_two_imported_items_with_one_unique_value_the_later_fails(bool isDryRun)
    {
        DynamoItem[] rows = [new() { ["name"] = "a", ["rank"] = 1, ["bib"] = "1" }, new() { ["name"] = "b", ["rank"] = 2, ["bib"] = "1" }];

        var failures = await ItemTransfer.ForEntity(Db.Runners).ImportAsync(rows, new() { DryRun = isDryRun });

        Assert.Equal(1, Assert.Single(failures).Index);
    }
}
