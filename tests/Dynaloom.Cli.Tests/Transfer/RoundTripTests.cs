using System.Text.Json;
using Dynaloom.Cli.Tests.Support;

namespace Dynaloom.Cli.Tests.Transfer;

public sealed class RoundTripTests : ToolTest
{
    private const string Digits38 = "1234567890123456789.0123456789012345678";

    private static readonly string[] AwkwardTexts =
    [
        "", " ", "'", "''", "007", "1,234", "12", "true", "null", "03/04/2026", "=1+1", "'=1+1", " =A1", "+1", "-x", "@home", "\t=1", "'Round Midnight",
        "a,b;c|d", "say \"hi\"", "two\r\nlines\n", "\r", " padded ", "[1]", "{\"$B\":\"\"}", "Zoë 🎵", "\0\u001a", "\uFEFFmark",
    ];

    public static TheoryData<string> Formats => ["csv", "json", "jsonl", "dynamodb-json", "csv.gz", "json.gz", "jsonl.gz", "dynamodb-json.gz"];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Raw_items_come_back_exactly(string format)
    {
        DynamoValue[] values =
        [
            .. AwkwardTexts.Select(text => (DynamoValue)text), DynamoValue.Null, true, -5, DynamoNumber.Parse(Digits38), Array.Empty<byte>(), new byte[] { 0xFB, 0 },
            DynamoValue.Set("a", ""), DynamoValue.List("a", ""), DynamoValue.Set(1, 2.5m), DynamoValue.Set(new byte[] { 1 }), DynamoValue.List(), new DynamoItem(),
            new DynamoItem { ["$SS"] = DynamoValue.List("a") }, Enumerable.Range(0, 31).Aggregate(DynamoValue.Set("deep"), (inner, _) => DynamoValue.List(inner)),
        ];
        await CreateRawAsync(
        [
            .. values.Select((value, index) => new DynamoItem { ["id"] = $"{index}", ["mixed"] = value, [$"alone{index}"] = value }),
            .. AwkwardTexts.Where(text => text.Length > 0).Select(text => new DynamoItem { ["id"] = $"{text}!", [text] = 1.234m, ["ID"] = "other", ["a:json"] = "x" }),
        ]);
        DynamoValue[] before = await StoredAsync("raw");

        (await RunAsync(["export", .. Raw, "--format", format, "-o", PathOf("out")])).Ends(0);
        Db = PathOf("copy.db");
        await CreateRawAsync();
        (await RunAsync(["import", PathOf("out"), .. Raw])).Ends(0);

        Assert.Equal(before, await StoredAsync("raw"));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("jsonl")]
    [InlineData("dynamodb-json")]
    public async Task Entities_come_back_exactly_with_their_stamps_markers_and_counters(string format)
    {
        await WithStoreAsync(async db =>
        {
            await db.Samples.PutManyAsync([Full, .. AwkwardTexts.Select((text, index) => new Sample { Number = index, Code = $"c#{text}", Text = text, Anything = text })]);
            await db.Samples.PutAsync(new Sample { Number = -1, Code = "empty", Bytes = [], Words = [], Blobs = [], Anything = DynamoValue.Null, Length = -TimeSpan.FromHours(1) });
            Member gone = await db.Members.CreateAsync(new Member { Number = 0, Email = "gone@example.com" });
            await db.Members.DeleteAsync(gone);
            Member ada = await db.Members.CreateAsync(new Member { Number = 0, Email = "ada@example.com", Home = new Address("Oslo", null) });
            return await db.Members.UpdateAsync(MemberKey.Of(ada), member => member.Tags.Add("early"));
        });
        DynamoValue[] before = await StoredAsync("store");

        foreach (string entity in new[] { "Sample", "Member" })
            (await RunAsync(["export", .. Entity(entity), "-o", PathOf($"{entity}.{format}")])).Ends(0);
        Db = PathOf("copy.db");
        foreach (string entity in new[] { "Sample", "Member" })
            (await RunAsync(["import", PathOf($"{entity}.{format}"), .. Entity(entity)])).Ends(0);

        Assert.Equal(before, await StoredAsync("store"));
    }

    [Fact]
    public async Task An_export_holds_values_as_the_application_sees_them()
    {
        await WithStoreAsync(db => db.Samples.PutAsync(Full));

        JsonElement line = JsonElement.Parse((await RunAsync(["export", .. Entity("sample")])).Ends(0).Output);

        Assert.Equal(
            ["\"k\"", "\"plain\"", "\"2040-01-02T03:04:05.0000000Z\"", "\"OnHold\"", "true", "42", "\"1.02:03:04\"", Digits38],
            "code secret e level flag count length exact".Split(' ').Select(name => line.GetProperty(name).GetRawText()));
        Assert.False(line.TryGetProperty("pk", out _));
    }

    [Fact]
    public async Task No_exported_cell_starts_a_formula_and_numbers_stay_numbers()
    {
        await CreateRawAsync(new DynamoItem { ["id"] = "=cmd()", ["@name"] = " +1", ["n"] = -5, ["b"] = new byte[] { 0xFB } });

        string csv = (await RunAsync(["export", .. Raw, "--format", "csv"])).Ends(0).Output;

        Assert.Equal(
            ["' +1", "'+w==", "'=cmd()", "'@name", "-5", "b:binary", "id", "n"],
            csv.Split([",", "\r\n"], StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task An_export_through_the_model_says_what_it_left_out()
    {
        await WithStoreAsync(db => db.Connection.CallAsync("PutItem", """
            {"TableName":"store","Item":{"pk":{"S":"MEMBER#1"},"sk":{"S":"SAMPLE#a"},"legacy":{"S":"x"}}}
            """));

        ToolRun run = (await RunAsync(["export", .. Entity("Sample")])).Ends(3);

        Assert.Equal("{\"number\":1,\"code\":\"a\"}\n", run.Output);
        Assert.Contains("left out: legacy", run.Errors);
    }

    [Fact]
    public async Task A_failed_export_leaves_the_older_file_as_it_was()
    {
        await WithStoreAsync(db => db.Connection.CallAsync("PutItem", """{"TableName":"store","Item":{"pk":{"S":"SALE#1"},"sk":{"S":"SALE"}}}"""));
        string older = Save("sales.jsonl", "older");

        Assert.Contains("customerName", (await RunAsync(["export", .. Entity("Sale"), "-o", older])).Ends(1).Errors);

        Assert.Equal("older", await File.ReadAllTextAsync(older));
        Assert.Empty(Directory.GetFiles(PathOf(""), "*.partial"));
        Assert.Contains("would write over", (await RunAsync(["export", .. Entity("Sale"), "-o", Db])).Ends(2).Errors);
    }

    private static Sample Full => new()
    {
        Number = 1000,
        Code = "k",
        Exact = DynamoNumber.Parse(Digits38),
        Ratio = 0.1,
        Bytes = [0xFB, 1],
        Id = Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e"),
        Length = new TimeSpan(1, 2, 3, 4),
        Opens = new TimeOnly(9, 30),
        At = new DateTime(2026, 4, 3, 1, 2, 3, DateTimeKind.Utc).AddTicks(1),
        Epoch = new DateTimeOffset(2040, 1, 2, 3, 4, 5, TimeSpan.Zero),
        Level = SaleStatus.OnHold,
        Flag = true,
        Count = 42,
        Secret = "plain",
        Price = new Cents(199),
        Words = ["", null, "=x"],
        Sizes = [1.5m, 2m],
        Blobs = new() { ["$B"] = [[], [1]] },
        Payments = [new Card("0042", new DateTime(2030, 1, 1, 0, 0, 0, DateTimeKind.Utc))],
        Anything = DynamoValue.List(DynamoValue.Set("a"), new byte[] { 1 }),
        Json = JsonElement.Parse("""{"a":[1,null]}"""),
    };
}
