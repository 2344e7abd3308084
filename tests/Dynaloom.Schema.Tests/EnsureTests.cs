using static Dynaloom.Schema.Tests.Models;

namespace Dynaloom.Schema.Tests;

public sealed class EnsureTests : SchemaTest
{
    private static readonly TableDefinition Expiring = ShopIndexedBy("gsi1") with { TimeToLiveAttribute = "expiresAt" };

    [Fact]
    public async Task A_table_that_is_active_at_once_costs_few_requests_and_no_pause()
    {
        await Schema(Expiring).EnsureAsync();
        Assert.Equal(["DescribeTable", "CreateTable", "DescribeTable", "DescribeTimeToLive", "UpdateTimeToLive"], Service.Actions);

        Service.Actions.Clear();
        await Schema(ShopIndexedBy("gsi1")).EnsureAsync();
        Assert.Equal(["DescribeTable"], Service.Actions);
        Assert.Equal(0, Pauses);
    }

    [Fact]
    public async Task A_new_table_gets_every_setting()
    {
        await Schema(Elaborate).EnsureAsync();

        TableDefinition live = await LiveAsync();
        Assert.Equal(Elaborate with { Indexes = live.Indexes, Tags = live.Tags }, live);
        Assert.Equal(Elaborate.Tags, live.Tags);
        Assert.Equal(
            ["byHash  ", "byTotal 10 read and 5 write units note,status", "gsi1 3 read and 4 write units all"],
            live.Indexes.Select(index => $"{index.Name} {index.Capacity} {string.Join(',', index.ProjectedAttributes ?? ["all"])}").Order());
        await AssertMatchesAsync(Elaborate);
    }

    [Fact]
    public async Task An_index_of_many_attributes_keeps_their_order()
    {
        await GivenAsync(Shop);
        await Schema(ShopWith(ManyAttributes)).EnsureAsync();

        IndexDefinition live = Assert.Single((await LiveAsync()).Indexes);
        Assert.Equal(ManyAttributes.PartitionKey, live.PartitionKey);
        Assert.Equal(ManyAttributes.SortKey, live.SortKey);
    }

    [Fact]
    public async Task It_waits_for_the_table_before_it_turns_on_TTL()
    {
        Service.Slowness = 4;
        await Schema(Expiring).EnsureAsync();
        Assert.Equal(("expiresAt", 0), ((await LiveAsync()).TimeToLiveAttribute, Service.Refusals));
    }

    [Fact]
    public async Task Processes_that_all_find_the_table_missing_all_succeed()
    {
        const int Processes = 4;
        var allArrived = new TaskCompletionSource();
        int arrived = 0;
        Service.Slowness = 6;
        Service.Script = async action =>
        {
            if (action == "CreateTable" && Interlocked.Increment(ref arrived) == Processes)
                allArrived.SetResult();
            await (action == "CreateTable" ? allArrived.Task : Task.CompletedTask);
            return null;
        };

        await Task.WhenAll(Enumerable.Range(0, Processes).Select(_ => Task.Run(() => Schema(Expiring).EnsureAsync())));

        Assert.Equal(Processes, arrived);
        await AssertMatchesAsync(Expiring);
    }

    [Fact]
    public async Task The_loser_of_a_creation_race_checks_the_winners_table()
    {
        await GivenAsync(Shop with { SortKey = null });
        Service.Script = _ => Task.FromResult(Service.Actions.Count == 0 ? SlowService.Error("ResourceNotFoundException") : null);

        var error = await Assert.ThrowsAsync<SchemaException>(() => Schema(Shop).EnsureAsync());

        Assert.Contains("CreateTable", Service.Actions);
        Assert.Contains("primary key", error.Message);
    }

    [Theory]
    [InlineData("CreateTable")]
    [InlineData("UpdateTimeToLive")]
    public async Task A_change_whose_reply_is_lost_is_found_to_have_been_made(string action)
    {
        Service.LoseReplyTo = action;
        await Schema(Expiring).EnsureAsync();
        await AssertMatchesAsync(Expiring);
    }

    [Fact]
    public async Task Adding_an_index_leaves_the_other_indexes_and_settings()
    {
        await GivenAsync(Elaborate);

        await Schema(ShopIndexedBy("gsi2") with { DeletionProtection = false, Capacity = TableCapacity.OnDemand }).EnsureAsync();

        Assert.Equal(["byHash", "byTotal", "gsi1", "gsi2"], await LiveIndexesAsync());
        await AssertMatchesAsync(Elaborate with { Indexes = [.. Elaborate.Indexes, Global("gsi2")] });
    }

    [Fact]
    public async Task An_index_with_other_keys_is_reported_and_not_replaced()
    {
        await GivenAsync(ShopIndexedBy("gsi1"));

        var error = await Assert.ThrowsAsync<SchemaException>(() => Schema(ShopWith(Global("gsi1") with { SortKey = [] })).EnsureAsync());

        Assert.Equal(["Table 'shop': rebuild index 'gsi1' (gsi1pk:S, all attributes)"], error.Problems);
        AssertNothingChanged();
    }

    [Fact]
    public async Task It_does_not_wait_for_an_index_that_the_model_does_not_use()
    {
        await GivenAsync(Shop);
        await StartBuildingAsync(ShopIndexedBy("other"));

        await Schema(Shop).EnsureAsync();

        Assert.False((await Connection.Tables.DescribeAsync("shop"))!.IsActive);
    }

    [Fact]
    public async Task A_server_without_TTL_will_do()
    {
        Service.Script = action =>
            Task.FromResult(action.EndsWith("TimeToLive", StringComparison.Ordinal) ? SlowService.Error("UnknownOperationException") : null);
        await Schema(Expiring).EnsureAsync();
        Assert.True(await Connection.Tables.ExistsAsync("shop"));
    }

    [Fact]
    public async Task A_server_that_ignores_a_change_is_reported_rather_than_waited_for()
    {
        await GivenAsync(Shop);
        Service.Script = action => Task.FromResult(action == "UpdateTable" ? SlowService.Reply("{}") : null);

        var error = await Assert.ThrowsAsync<SchemaException>(() => Schema(ShopIndexedBy("gsi1")).EnsureAsync());

        Assert.Contains("does not show it", error.Message);
        Assert.Single(Service.Actions, "UpdateTable");
    }

    [Theory]
    [InlineData("ValidationException")]
    [InlineData("AccessDeniedException")]
    [InlineData("ResourceInUseException")]
    public async Task A_refusal_that_is_no_race_reaches_the_caller(string code)
    {
        Service.Script = action => Task.FromResult(action == "CreateTable" ? SlowService.Error(code) : null);
        Assert.Equal(code, (await Assert.ThrowsAsync<DynamoServiceException>(() => Schema(Shop).EnsureAsync())).Code);
    }

    [Fact]
    public async Task Invalid_definitions_are_all_named_before_anything_is_sent()
    {
        TableDefinition twoTypes = ShopWith(new IndexDefinition("byKey", [new("sk", KeyAttributeType.Number)], []));
        TableDefinition mixed = ShopWith(Global("gsi1") with { Capacity = TableCapacity.Provisioned(1, 1) }) with { Name = "a b" };

        var error = await Assert.ThrowsAsync<SchemaException>(() => Schema(Shop, twoTypes, mixed).EnsureAsync());

        Assert.Collection(
            error.Problems,
            problem => Assert.Contains("defined twice", problem),
            problem => Assert.Contains("'sk' has two types", problem),
            problem => Assert.Contains("3 to 255", problem),
            problem => Assert.Contains("both be provisioned", problem));
        Assert.Empty(Service.Actions);
    }
}
