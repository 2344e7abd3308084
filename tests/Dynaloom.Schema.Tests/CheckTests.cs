using static Dynaloom.Schema.Tests.Models;

namespace Dynaloom.Schema.Tests;

public sealed class CheckTests : SchemaTest
{
    [Fact]
    public async Task A_table_with_more_than_the_model_needs_passes()
    {
        await GivenAsync(Elaborate);
        await Schema(ShopWith(Global("gsi1") with { ProjectedAttributes = ["note"] }) with { Capacity = TableCapacity.OnDemand }).CheckAsync();
        Assert.Equal(["DescribeTable"], Service.Actions);
    }

    [Fact]
    public async Task Every_problem_is_listed_and_nothing_is_changed()
    {
        await GivenAsync(ShopWith(Global("gsi1") with { ProjectedAttributes = [] }));
        DatabaseSchema schema = Schema(ShopIndexedBy("gsi1", "gsi2") with { TimeToLiveAttribute = "expiresAt" }, Shop with { Name = "audit" });

        var error = await Assert.ThrowsAsync<SchemaException>(() => schema.CheckAsync());

        Assert.Collection(
            error.Problems,
            problem => Assert.Contains("create index 'gsi2'", problem),
            problem => Assert.Contains("rebuild index 'gsi1'", problem),
            problem => Assert.Contains("turn on TTL", problem),
            problem => Assert.Equal("Table 'audit' does not exist.", problem));
        AssertNothingChanged();
    }

    [Fact]
    public async Task An_index_that_is_still_being_built_fails_only_the_models_that_use_it()
    {
        await GivenAsync(Shop);
        await StartBuildingAsync(ShopIndexedBy("gsi1"));

        await Schema(Shop).CheckAsync();
        Assert.Contains("still being built", (await Assert.ThrowsAsync<SchemaException>(() => Schema(ShopIndexedBy("gsi1")).CheckAsync())).Message);
    }
}
