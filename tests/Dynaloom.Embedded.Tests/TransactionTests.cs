namespace Dynaloom.Embedded.Tests;

public sealed class TransactionTests : IDisposable
{
    private readonly TestEngine _engine = new TestEngine().WithTable();

    public void Dispose() => _engine.Dispose();

    [Fact]
    public async Task Concurrent_transfers_conserve_the_total_at_every_moment()
    {
        string[] accounts = ["a", "b", "c", "d", "e"];
        foreach (string pk in accounts) _engine.Put(new { pk, sk = "s", balance = 100 });
        int[] applied = await Task.WhenAll(Enumerable.Range(0, 6).Select(worker => Task.Factory.StartNew(() =>
        {
            var random = new Random(worker);
            return Enumerable.Range(0, 150).Count(_ =>
            {
                int from = random.Next(5), to = (from + random.Next(1, 5)) % 5, amount = random.Next(1, 80);
                var transfer = new { TransactItems = new[] { Add(accounts[from], -amount), Add(accounts[to], amount) } };
                (int status, JsonNode reply) = _engine.Send("TransactWriteItems", transfer);
                if (status != 200) Assert.Equal("ConditionalCheckFailed", reply.Text("CancellationReasons.0.Code"));
                int[] balances = [.. _engine.Call(
                    "TransactGetItems", new { TransactItems = accounts.Select(pk => new { Get = new { TableName, Key = KeyOf(pk) } }) })
                    ["Responses"]!.AsArray().Select(response => int.Parse(response!["Item"].Scalar("balance"), provider: null))];
                Assert.Equal((500, true), (balances.Sum(), balances.Min() >= 0));
                return status == 200;
            });
        }, TaskCreationOptions.LongRunning)));
        Assert.InRange(applied.Sum(), 100, 899);
    }

    [Fact]
    public void A_cancelled_transaction_gives_a_reason_for_each_action_and_writes_nothing()
    {
        _engine.Put(new { pk = "poor", sk = "s", balance = 1 });
        JsonNode reply = Refused.With("TransactionCanceledException", () => _engine.Transact(
            new { Put = new { TableName, Item = KeyOf("new") } },
            Add("poor", -5),
            new { Update = new { TableName, Key = KeyOf("other"), UpdateExpression = "SET a = absent" } })).Reply;
        Assert.Equal(["None", "ConditionalCheckFailed", "ValidationError"], reply["CancellationReasons"]!.AsArray().Select(reason => reason.Text("Code")));
        Assert.Equal("1", reply.At("CancellationReasons.1.Item").Scalar("balance"));
        Assert.Equal(["poor"], _engine.Scan().Column("pk"));
    }

    [Fact]
    public void A_token_makes_a_repeat_harmless_for_ten_minutes()
    {
        _engine.Put(new { pk = "a", sk = "s", balance = 0 });
        Send(1);
        _engine.Clock.Advance(TimeSpan.FromMinutes(9));
        Assert.Equal("2.0", Send(1).Text("ConsumedCapacity.0.ReadCapacityUnits"));
        Refused.With("IdempotentParameterMismatchException", () => Send(2));
        Assert.Equal("1", _engine.Get("a").Scalar("balance"));

        _engine.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal("2.0", Send(1).Text("ConsumedCapacity.0.WriteCapacityUnits"));
        Assert.Equal("2", _engine.Get("a").Scalar("balance"));
    }

    [Fact]
    public void A_cancelled_transaction_does_not_use_up_its_token()
    {
        Refused.With("TransactionCanceledException", () => Send(1));
        _engine.Put(new { pk = "a", sk = "s", balance = 0 });
        Send(1);
        Assert.Equal("1", _engine.Get("a").Scalar("balance"));
    }

    [Fact]
    public void A_batch_with_one_bad_entry_writes_nothing()
    {
        object[] things = [new { PutRequest = new { Item = KeyOf("good") } }, new { PutRequest = new { Item = KeyOf("") } }];
        Refused.AsInvalid("empty string", () => _engine.Call("BatchWriteItem", new { RequestItems = new { things } }));
        Assert.Empty(_engine.Scan().Column("pk"));
    }

    [Fact]
    public void A_batch_read_past_16_megabytes_returns_the_rest_as_a_request_to_send_again()
    {
        string[] keys = [.. Enumerable.Range(10, 45).Select(i => $"{i}")];
        foreach (string pk in keys) _engine.Put(new { pk, sk = "s", padding = new string('x', 400_000) });
        JsonNode first = _engine.Call(
            "BatchGetItem", new { RequestItems = new { things = new { Keys = keys.Select(pk => KeyOf(pk)), ConsistentRead = true } } });
        Assert.Equal("true", first.Text("UnprocessedKeys.things.ConsistentRead"));
        JsonNode second = _engine.Call("BatchGetItem", new { RequestItems = first["UnprocessedKeys"] });
        Assert.Equal(keys, new[] { first, second }.SelectMany(reply => reply.At("Responses.things")!.AsArray()).Select(item => item.Scalar("pk")));
    }

    private JsonNode Send(int amount) =>
        _engine.Call("TransactWriteItems", new { ClientRequestToken = "token", TransactItems = new[] { Add("a", amount) }, ReturnConsumedCapacity = "TOTAL" });

    private static object Add(string account, int amount) => new
    {
        Update = new
        {
            TableName,
            Key = KeyOf(account),
            UpdateExpression = "ADD balance :amount",
            ConditionExpression = "balance >= :needed",
            ExpressionAttributeValues = ValueMap(new { amount, needed = -amount }),
            ReturnValuesOnConditionCheckFailure = "ALL_OLD",
        },
    };
}
