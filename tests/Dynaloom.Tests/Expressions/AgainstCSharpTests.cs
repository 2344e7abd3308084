using System.Text.Json;

namespace Dynaloom.Tests.Expressions;

public sealed class AgainstCSharpTests : ThingTest
{
    [Fact]
    public async Task Random_filters_match_what_they_would_in_CSharp()
    {
        var random = new Random(8);
        var things = await StoreAsync(random, 24);
        var conditions = new RandomConditions(random, Db.Things.Fields);
        for (var round = 0; round < TestServer.Cases(2000, 200); round++)
        {
            var (condition, holds) = conditions.Next();

            var found = await Db.Things.Query().Where(condition).Select(t => t.Id).ToListAsync();

            Assert.True(things.Where(holds).Select(thing => thing.Id).SequenceEqual(found), condition.ToString());
        }
    }

    [Fact]
    public async Task Find_gives_the_same_items_whichever_key_it_picks()
    {
        var random = new Random(9);
        var things = await StoreAsync(random, 24);
        var conditions = new RandomConditions(random, Db.Things.Fields);
        for (var round = 0; round < TestServer.Cases(800, 80); round++)
        {
            var (stage, word, tests) = ((Stage)random.Next(3), Thing.Word(random), random.Many(() => conditions.Next(depth: 0)));
            (Condition Condition, Func<Thing, bool> Holds) key =
                random.Chance() ? (Db.Things.Fields.Status == stage, t => t.Status == stage) : (Db.Things.Fields.Comment == word, t => t.Comment == word);
            var condition = tests.Aggregate(key.Condition, (all, test) => all & test.Condition);

            var found = await Db.Things.Find(_ => condition).ToListAsync();

            Assert.True(things.Where(t => key.Holds(t) && tests.All(test => test.Holds(t))).Select(t => t.Id).SequenceEqual(found.Select(t => t.Id).Order()),
                condition.ToString());
        }
    }

    [Fact]
    public async Task Random_conditional_updates_do_what_they_would_in_CSharp()
    {
        var random = new Random(10);
        var things = await StoreAsync(random, 8);
        var conditions = new RandomConditions(random, Db.Things.Fields);
        for (var round = 0; round < TestServer.Cases(2500, 200); round++)
        {
            var was = random.OneOf(things);
            var (update, expected) = RandomUpdates.For(was, random);
            var (condition, holds) = random.Chance() ? conditions.Next(depth: 1) : (Condition.True, _ => true);
            var operation = Db.Things.Update(ThingKey.Of(was), update).If(condition);

            var result = await operation.TryExecuteAsync();

            Assert.True(holds(was) == result.Succeeded, $"{condition}\n{result.Error}");
            things[was.Id] = result.Succeeded ? result.Value : ((ConditionFailedException)result.Error).GetItem<Thing>()!;
            Assert.Equal(JsonSerializer.Serialize(result.Succeeded ? expected : was), JsonSerializer.Serialize(things[was.Id]));
        }

        await AssertKeysAreAsAFreshPutWouldWriteAsync();
    }

    [Fact]
    public async Task After_random_concurrent_updates_every_index_key_is_right()
    {
        TestServer.Needs(Feature.AtomicConcurrentWrites);
        var things = await StoreAsync(new Random(11), 3);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(seed => Task.Run(async () =>
        {
            var random = new Random(seed);
            for (var round = 0; round < TestServer.Cases(150, 15); round++)
            {
                var target = random.OneOf(things) with { Part = null, List = [] };
                var operation = Db.Things.Update(ThingKey.Of(target), RandomUpdates.For(target, random).Update);
                await (TestServer.Has(Feature.Transactions) && random.Chance(0.3) ? Db.TransactAsync(operation) : (Task)operation.ExecuteAsync());
            }
        })));

        await AssertKeysAreAsAFreshPutWouldWriteAsync();
    }

    private async Task<Thing[]> StoreAsync(Random random, int count)
    {
        var things = Enumerable.Range(0, count).Select(id => Thing.Create(random, id)).ToArray();
        await Db.Things.PutManyAsync(things);
        return things;
    }

    private async Task AssertKeysAreAsAFreshPutWouldWriteAsync()
    {
        async Task<string[]> DerivedAsync() =>
            [.. (await RawItemsAsync(Db.Things))
                .SelectMany(item => item.Where(entry => entry.Key is ['g', 's', 'i', ..] or "title").Select(entry => $"{item["sk"]} {entry}")).Order()];

        var updated = await DerivedAsync();
        await Db.Things.PutManyAsync(await Db.Things.Query().Consistent().ToListAsync());
        Assert.Equal(await DerivedAsync(), updated);
    }
}
