namespace Dynaloom.Embedded.Tests;

public sealed class FaultTests : IDisposable
{
    private const string Throttled = "ProvisionedThroughputExceededException";

    private readonly TestEngine _engine = new TestEngine().WithTable("pk:S sk:S g:S", global: [IndexOn("byG", "g")]);

    public void Dispose() => _engine.Dispose();

    [Fact]
    public void The_same_seed_gives_the_same_faults()
    {
        Assert.Equal(Outcomes(seed: 1), Outcomes(seed: 1));
        Assert.NotEqual(Outcomes(seed: 1), Outcomes(seed: 2));
        Assert.InRange(Outcomes(seed: 1).Count(status => status == 400), 15, 45);

        static int[] Outcomes(int seed)
        {
            using TestEngine engine = new TestEngine(options: new() { Seed = seed }).WithTable();
            engine.Faults.ThrottleRate = 0.3;
            return [.. Enumerable.Range(0, 100).Select(_ => engine.Send("Scan", new { TableName }).Status)];
        }
    }

    [Fact]
    public void Scripted_faults_meet_their_own_action_in_order_and_only_a_lost_reply_takes_effect()
    {
        _engine.Faults.ThrottleNext(2, "PutItem");
        _engine.Faults.FailNext(action: "PutItem");
        _engine.Faults.LoseNextReply(action: "PutItem");
        Assert.Null(_engine.Get("a"));
        Refused.With(Throttled, () => _engine.Put(KeyOf("a")));
        Refused.With(Throttled, () => _engine.Put(KeyOf("b")));
        Refused.With("InternalServerError", () => _engine.Put(KeyOf("c")));
        Assert.Throws<HttpRequestException>(() => _engine.Put(KeyOf("d")));
        Assert.Equal(["d"], _engine.Scan().Column("pk"));
    }

    [Fact]
    public void Rates_spare_the_table_actions_and_end_when_cleared()
    {
        _engine.Faults.LostReplyRate = 1;
        _engine.Call("DescribeTable", new { TableName });
        Assert.Throws<HttpRequestException>(() => _engine.Put(KeyOf("a")));
        _engine.Faults.Clear();
        Assert.NotNull(_engine.Get("a"));
    }

    [Fact]
    public void Unprocessed_writes_are_exactly_those_not_made()
    {
        _engine.Faults.UnprocessedRate = 0.5;
        object request = new { things = Enumerable.Range(0, 25).Select(i => new { PutRequest = new { Item = KeyOf($"{i}") } }) };
        int rounds = 0;
        for (int left = 25; left > 0; rounds++)
        {
            JsonNode unprocessed = _engine.Call("BatchWriteItem", new { RequestItems = request })["UnprocessedItems"]!;
            (request, left) = (unprocessed, unprocessed[TableName]?.AsArray().Count ?? 0);
            Assert.Equal(25 - left, _engine.Scan().Column("pk").Length);
        }
        Assert.InRange(rounds, 2, 25);
    }

    [Fact]
    public void Small_pages_end_early_with_a_key_to_go_on_from()
    {
        for (int i = 0; i < 3; i++) _engine.Put(KeyOf("p", $"{i}"));
        _engine.Faults.MaxPageItems = 2;
        JsonNode page = _engine.Query("pk = :p", new { p = "p" }, limit: 10);
        Assert.Equal(["0", "1"], page.Column("sk"));
        Assert.Equal(["2"], _engine.Query("pk = :p", new { p = "p" }, after: page["LastEvaluatedKey"]).Column("sk"));
    }

    [Fact]
    public void A_stale_index_shows_the_past_until_the_lag_is_over()
    {
        _engine.Put(new { pk = "moved", sk = "s", g = "old" });
        _engine.Put(new { pk = "deleted", sk = "s", g = "old" });
        _engine.Faults.StaleIndexRate = 1;
        _engine.Update("moved", "SET g = :g", new { g = "between" });
        _engine.Update("moved", "SET g = :g", new { g = "new" });
        _engine.Delete("deleted");
        _engine.Put(new { pk = "added", sk = "s", g = "new" });

        Assert.Equal(["old", "old"], _engine.Scan(index: "byG").Column("g"));
        Assert.Equal(["new", "new"], _engine.Scan().Column("g"));
        _engine.Clock.Advance(_engine.Faults.ReplicationLag);
        Assert.Equal(["new", "new"], _engine.Scan(index: "byG").Column("g"));
    }

    [Fact]
    public void Only_an_eventually_consistent_read_can_be_stale()
    {
        _engine.Put(new { pk = "a", sk = "s", n = 1 });
        _engine.Faults.StaleReadRate = 1;
        _engine.Update("a", "ADD n :n", new { n = 1 });
        Assert.Equal(("1", "1"), (_engine.Get("a", consistent: false).Scalar("n"), _engine.Scan().Column("n")[0]));
        Assert.Equal(("2", "2"), (_engine.Get("a").Scalar("n"), _engine.Call("Scan", new { TableName, ConsistentRead = true }).Column("n")[0]));
    }

    [Fact]
    public void A_hot_partition_is_throttled_for_the_rest_of_its_second_and_others_are_not()
    {
        (_engine.Faults.PartitionWriteUnitsPerSecond, _engine.Faults.PartitionReadUnitsPerSecond) = (2, 1);
        _engine.Put(KeyOf("hot", "1"));
        _engine.Put(KeyOf("hot", "2"));
        Refused.With(Throttled, () => _engine.Put(KeyOf("hot", "3")));
        _engine.Put(KeyOf("cold"));
        Assert.Null(_engine.Get("hot", "3"));
        Refused.With(Throttled, () => _engine.Query("pk = :p", new { p = "hot" }));
        _engine.Clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(["1", "2"], _engine.Query("pk = :p", new { p = "hot" }).Column("sk"));
    }

    [Fact]
    public void A_hot_index_partition_leaves_part_of_a_batch_unprocessed()
    {
        _engine.Faults.PartitionWriteUnitsPerSecond = 3;
        var things = Enumerable.Range(0, 5).Select(i => new { PutRequest = new { Item = Attributes(new { pk = $"{i}", sk = "s", g = "hot" }) } });
        JsonNode left = _engine.Call("BatchWriteItem", new { RequestItems = new { things } })["UnprocessedItems"]!;
        Assert.Equal(2, left[TableName]!.AsArray().Count);
        Refused.With(Throttled, () => _engine.Call("BatchWriteItem", new { RequestItems = left }));
    }

    [Fact]
    public void The_log_keeps_the_latest_requests_with_their_capacity_until_it_is_disposed()
    {
        RequestLog log = _engine.Connection.RecordRequests(limit: 3);
        _engine.Put(new { pk = "a", sk = "s", g = "g", padding = new string('x', 5000) });
        _engine.Get("a");
        _engine.Get("a", consistent: false);
        _engine.Send("DeleteItem", new { TableName, Key = KeyOf("a"), ConditionExpression = "attribute_not_exists(pk)" });
        log.Dispose();
        _engine.Get("a");

        Assert.Equal(
            [("GetItem", 2, 0, null), ("GetItem", 1, 0, null), ("DeleteItem", 0, 5, "ConditionalCheckFailedException")],
            log.Select(request => (request.Action, request.ReadUnits, request.WriteUnits, request.ErrorCode)));
        Assert.Contains("attribute_not_exists", log[2].Json);
        Assert.Equal((3, 15), (log.ReadUnits, log.WriteUnits));
    }

    [Fact]
    public void A_setting_that_cannot_work_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => _engine.Faults.ThrottleRate = double.NaN);
        Assert.Throws<ArgumentOutOfRangeException>(() => _engine.Faults.MaxPageItems = 0);
        Assert.Contains("no action 'Put'", Assert.Throws<ArgumentException>(() => _engine.Faults.ThrottleNext(action: "Put")).Message);
    }
}
