namespace Dynaloom.Embedded.Tests;

public sealed class PartiQLTests : IDisposable
{
    private readonly TestEngine _engine = new TestEngine().WithTable("pk:S sk:S n:N", global: [IndexOn("byN", "n")]);

    public PartiQLTests()
    {
        foreach ((int n, string id) in "a1 a2 a3 b1 b2 c1".Split(' ').Index()) _engine.Put(new { pk = id[..1], sk = id[1..], id, n });
    }

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData("things WHERE pk = 'a' AND sk > '1'", "a2 a3")]
    [InlineData("things WHERE pk = 'a' AND sk > '2' AND sk < '2'", "")]
    [InlineData("things WHERE pk = 'a' ORDER BY sk DESC", "a3 a2 a1")]
    [InlineData("things WHERE pk IN ['c', 'b', 'c'] ORDER BY pk DESC", "c1 b1 b2")]
    [InlineData("things WHERE (pk = 'a' AND sk = '2') OR (pk = 'b' AND n != 3)", "a2 b2")]
    [InlineData("things WHERE NOT n BETWEEN 0 AND 4 AND absent IS MISSING -- a scan", "c1")]
    [InlineData("things where size(id) = 2 and begins_with(\"id\", 'c');", "c1")]
    [InlineData("\"things\".\"byN\" WHERE n IN (4, 1)", "a2 b2")]
    public void A_select_finds_its_items_page_by_page(string from, string expected)
    {
        List<string> found = [];
        string? token = null;
        do
        {
            JsonNode page = _engine.Call("ExecuteStatement", new { Statement = $"SELECT id FROM {from}", Limit = 2, NextToken = token });
            found.AddRange(page.Column("id"));
            token = page.Text("NextToken");
        }
        while (token is not null);
        Assert.Equal(expected, string.Join(' ', found));
    }

    [Fact]
    public void A_select_by_key_does_not_scan()
    {
        for (int i = 0; i < 10; i++) _engine.Put(new { pk = "a", sk = $"large {i}", padding = new string('x', 5000) });
        using RequestLog log = _engine.Connection.RecordRequests();
        Assert.Equal(["a1"], _engine.Sql("SELECT * FROM things WHERE pk = ? AND sk = ?", "a", "1").Column("id"));
        Assert.Equal(0.5, log.ReadUnits);
    }

    [Fact]
    public void Insert_and_update_take_every_kind_of_literal()
    {
        _engine.Sql("INSERT INTO things VALUE {'pk': 'it''s', 'sk': ?, 'l': [-1.5e1, TRUE], 'm': {'x': NULL}, 'tags': <<'a', 'b'>>, 'n': 1}", "s");
        JsonNode reply = _engine.Sql(
            "UPDATE things SET n = n + 2, l = list_append(l, [?]) SET tags = set_delete(tags, <<'a'>>) " +
            "REMOVE m.x WHERE pk = ? AND sk = 's' RETURNING ALL NEW *",
            "z", "it's");
        AssertItem(new { pk = "it's", sk = "s", l = new object[] { -15, true, "z" }, m = new { }, tags = SS("b"), n = 3 }, reply.At("Items.0"));
    }

    [Fact]
    public void A_write_needs_its_whole_key_and_checks_the_rest_of_its_condition()
    {
        Refused.AsInvalid("equality on all key attributes", () => _engine.Sql("DELETE FROM things WHERE pk = 'a'"));
        Refused.With("ConditionalCheckFailedException", () => _engine.Sql("DELETE FROM things WHERE pk = 'a' AND sk = '1' AND n = 9"));
        Refused.With("ConditionalCheckFailedException", () => _engine.Sql("UPDATE things SET n = 1 WHERE pk = 'z' AND sk = '1'"));
        Refused.With("DuplicateItemException", () => _engine.Sql("INSERT INTO things VALUE {'pk': 'a', 'sk': '1'}"));
        Refused.AsInvalid("Number of parameters", () => _engine.Sql("SELECT * FROM things WHERE pk = ?", "a", "b"));
        Assert.Empty(_engine.Sql("DELETE FROM things WHERE pk = 'z' AND sk = '1' RETURNING ALL OLD *").Column("id"));
        Assert.Equal(["a1"], _engine.Sql("DELETE FROM things WHERE pk = 'a' AND sk = '1' RETURNING ALL OLD *").Column("id"));
    }

    [Fact]
    public void A_transaction_can_check_an_item_that_it_does_not_write()
    {
        Refused.With("TransactionCanceledException", () => DeleteIf("n = 9"));
        Assert.NotNull(_engine.Get("c", "1"));
        DeleteIf("n = 0");
        Assert.Null(_engine.Get("c", "1"));

        void DeleteIf(string condition) => _engine.Call("ExecuteTransaction", new
        {
            TransactStatements = Statements(
                "DELETE FROM things WHERE pk = 'c' AND sk = '1'", $"EXISTS(SELECT * FROM things WHERE pk = 'a' AND sk = '1' AND {condition})"),
        });
    }

    [Fact]
    public void A_batch_answers_each_statement_but_refuses_two_on_one_item()
    {
        const string Insert = "INSERT INTO things VALUE {'pk': 'new', 'sk': 's'}";
        Refused.AsInvalid("duplicates", () => _engine.Call("BatchExecuteStatement", new { Statements = Statements(Insert, Insert) }));
        JsonNode reply = _engine.Call(
            "BatchExecuteStatement", new { Statements = Statements(Insert, "INSERT INTO things VALUE {'pk': 'a', 'sk': '1'}", "DROP") });
        Assert.Equal([null, "DuplicateItem", "ValidationError"], reply["Responses"]!.AsArray().Select(response => response.Text("Error.Code")));
    }

    private static IEnumerable<object> Statements(params string[] texts) => texts.Select(text => new { Statement = text });
}
