namespace Dynaloom.Embedded.Tests;

public sealed class IndexTests
{
    [Fact]
    public void An_index_agrees_with_its_table_after_any_series_of_writes()
    {
        using TestEngine engine = new TestEngine().WithTable("pk:S sk:S g:S n:N", global: [IndexOn("byG", "g", "n")]);
        var random = new Random(3);
        for (int step = 1; step <= 600; step++)
        {
            (string pk, string g, int n) = ($"{random.Next(25)}", $"{random.Next(3)}", random.Next(4));
            switch (random.Next(6))
            {
                case 0: engine.Delete(pk); break;
                case 1: engine.Update(pk, "REMOVE g"); break;
                case 2: engine.Update(pk, "ADD n :n", new { n }); break;
                case 3: engine.Update(pk, "SET padding = :text", new { text = new string('x', step) }); break;
                default: engine.Put(new { pk, sk = "s", g, n }); break;
            }
            if (step % 20 != 0) continue;

            JsonNode expected = engine.Scan("g = :g AND attribute_exists(n)", new { g });
            string[] found = QueryTests.AllPages("pk", after => engine.Query("g = :g", new { g }, "byG", forward: step % 40 == 0, limit: 2, after: after));
            Assert.Equal(expected.Column("pk").Order(), found.Order());
            JsonNode table = engine.Call("DescribeTable", new { TableName });
            Assert.Equal(engine.Scan().Text("Count"), table.Text("Table.ItemCount"));
            Assert.Equal(engine.Scan(index: "byG").Text("Count"), table.Text("Table.GlobalSecondaryIndexes.0.ItemCount"));
        }
    }

    [Fact]
    public void A_multi_attribute_key_is_queried_by_all_of_its_partition_and_a_prefix_of_its_sort()
    {
        using TestEngine engine = new TestEngine().WithTable("pk:S sk:S a:S b:S c:N d:S", global: [IndexOn("multi", "a b", "c d")]);
        engine.Put(new { pk = "1", sk = "s", a = "x", b = "yz", c = 10, d = "k" });
        engine.Put(new { pk = "2", sk = "s", a = "x", b = "yz", c = 9, d = "m" });
        engine.Put(new { pk = "3", sk = "s", a = "x", b = "yz", c = 9, d = "l" });
        engine.Put(new { pk = "other partition", sk = "s", a = "xy", b = "z", c = 9, d = "l" });
        engine.Put(new { pk = "incomplete", sk = "s", a = "x", b = "yz", c = 9 });
        var all = new { a = "x", b = "yz", c = 9, d = "l" };

        Assert.Equal(["3", "2", "1"], QueryTests.AllPages("pk",
            after => engine.Query("b = :b AND a = :a", new { all.a, all.b }, "multi", limit: 1, after: after)));
        Assert.Equal(["1"], engine.Query("a = :a AND b = :b AND c > :c", new { all.a, all.b, all.c }, "multi").Column("pk"));
        Assert.Equal(["2"], engine.Query("a = :a AND b = :b AND c = :c AND d > :d", all, "multi").Column("pk"));
        Refused.AsInvalid("missed key schema element: b", () => engine.Query("a = :a", new { all.a }, "multi"));
        Refused.AsInvalid("missed key schema element: c", () => engine.Query("a = :a AND b = :b AND d = :d", new { all.a, all.b, all.d }, "multi"));
        Refused.AsInvalid("not supported", () => engine.Query("a = :a AND b = :b AND c > :c AND d = :d", all, "multi"));
    }

    [Fact]
    public void A_global_index_sees_only_what_it_projects_and_a_local_one_can_fetch_the_rest()
    {
        using TestEngine engine = new TestEngine()
            .WithTable("pk:S sk:S g:S", global: [IndexOn("global", "g", projection: "KEYS_ONLY")], local: [IndexOn("local", "pk", "g", "KEYS_ONLY")]);
        engine.Put(new { pk = "a", sk = "s", g = "g", extra = 1 });

        AssertItem(new { pk = "a", sk = "s", g = "g" }, engine.Scan(index: "global").At("Items.0"));
        Assert.Empty(engine.Scan("attribute_exists(extra)", index: "global").Column("pk"));
        Refused.AsInvalid("ALL_ATTRIBUTES is not supported", () => engine.Call("Scan", new { TableName, IndexName = "global", Select = "ALL_ATTRIBUTES" }));
        JsonNode fetched = engine.Call("Scan", new { TableName, IndexName = "local", ProjectionExpression = "extra", ReturnConsumedCapacity = "INDEXES" });
        AssertItem(new { extra = 1 }, fetched.At("Items.0"));
        Assert.Equal("0.5", fetched.Text("ConsumedCapacity.Table.CapacityUnits"));
    }

    [Fact]
    public void An_index_key_of_the_wrong_type_or_empty_is_refused()
    {
        using TestEngine engine = new TestEngine().WithTable("pk:S sk:S g:S", global: [IndexOn("byG", "g")]);
        Refused.AsInvalid("Type mismatch for Index Key g", () => engine.Put(new { pk = "a", sk = "s", g = (object?)null }));
        Refused.AsInvalid("empty string", () => engine.Update("a", "SET g = :g", new { g = "" }));
        Assert.Null(engine.Get("a"));
    }

    [Fact]
    public void A_new_index_is_backfilled_with_the_items_that_suit_it_and_a_deleted_one_leaves_nothing()
    {
        using TestEngine engine = new TestEngine().WithTable();
        engine.Put(new { pk = "suits", sk = "s", g = "g" });
        engine.Put(new { pk = "wrong type", sk = "s", g = 1 });
        AddIndex(engine, "byG");
        engine.Update("wrong type", "SET n = :n", new { n = 1 });
        Assert.Equal(["suits"], engine.Scan(index: "byG").Column("pk"));

        engine.Call("UpdateTable", new { TableName, GlobalSecondaryIndexUpdates = new[] { new { Delete = new { IndexName = "byG" } } } });
        Refused.AsInvalid("does not have the specified index", () => engine.Scan(index: "byG"));
        engine.Delete("suits");
        AddIndex(engine, "byG");
        Assert.Empty(engine.Scan(index: "byG").Column("pk"));
    }

    [Fact]
    public void Schema_changes_can_take_time_and_then_come_one_at_a_time()
    {
        using TestEngine engine = new TestEngine(options: new() { SchemaChangeDuration = TimeSpan.FromMinutes(1) }).WithTable();
        Refused.With("ResourceNotFoundException", () => engine.Get("a"));
        Refused.With("ResourceInUseException", () => AddIndex(engine, "first"));
        engine.Clock.Advance(TimeSpan.FromMinutes(1));

        AddIndex(engine, "first");
        engine.Put(new { pk = "a", sk = "s", g = "g" });
        Assert.Equal("CREATING", engine.Call("DescribeTable", new { TableName }).Text("Table.GlobalSecondaryIndexes.0.IndexStatus"));
        Refused.AsInvalid("backfilling", () => engine.Scan(index: "first"));
        Refused.With("LimitExceededException", () => AddIndex(engine, "second"));
        engine.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(["a"], engine.Scan(index: "first").Column("pk"));
    }

    [Fact]
    public void An_index_is_charged_only_for_the_entries_that_change()
    {
        using TestEngine engine = new TestEngine().WithTable("pk:S sk:S g:S", global: [IndexOn("byG", "g", projection: "KEYS_ONLY")]);
        Assert.Equal(("2.0", "1.0"), Units(engine.Put(new { pk = "a", sk = "s", g = "1", padding = new string('x', 1500) })));
        Assert.Equal(("2.0", null), Units(engine.Update("a", "SET n = :n", new { n = 1 })));
        Assert.Equal(("2.0", "2.0"), Units(engine.Update("a", "SET g = :g", new { g = "2" })));
        Assert.Equal(("2.0", "1.0"), Units(engine.Update("a", "REMOVE g, padding")));

        static (string?, string?) Units(JsonNode reply) =>
            (reply.Text("ConsumedCapacity.Table.CapacityUnits"), reply.Text("ConsumedCapacity.GlobalSecondaryIndexes.byG.CapacityUnits"));
    }

    private static void AddIndex(TestEngine engine, string name) => engine.Call("UpdateTable", new
    {
        TableName,
        AttributeDefinitions = Definitions("g:S"),
        GlobalSecondaryIndexUpdates = new[] { new { Create = IndexOn(name, "g") } },
    });
}
