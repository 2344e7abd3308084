using System.Net;
using System.Text.RegularExpressions;
using Dynaloom.Cli.Tests.Support;
using Dynaloom.Schema;

namespace Dynaloom.Cli.Tests.Report;

[Entity(PartitionKey = "LOG", SortKey = "{At}")]
public sealed record LogLine(DateTimeOffset At, int SaleId);

[DynamoTable("store", typeof(LogLine), typeof(Sale))]
public sealed partial class LogDb(DynamoConnection connection) : DynamoDatabase(connection)
{
    protected override void Configure(DatabaseConfiguration configuration) => configuration.Table(
        "store", table => table with { Indexes = [.. table.Indexes, new IndexDefinition("old", [new KeyAttributeDefinition("x", KeyAttributeType.Text)], [])] });
}

[Entity(PartitionKey = "TEAM#{Id}", SortKey = "TEAM")]
public sealed record Team(int Id, int? ParentId)
{
    [BelongsTo(nameof(ParentId))]
    public Related<Team> Parent { get; init; } = new();

    [HasMany]
    public RelatedList<Player> Players { get; init; } = new();
}

[Entity(PartitionKey = "TEAM#{TeamId}", SortKey = "PLAYER#{Shirt}")]
public sealed record Player(int TeamId, int Shirt)
{
    [BelongsTo]
    public Related<Team> Team { get; init; } = new();
}

[DynamoTable("club", typeof(Team), typeof(Player))]
public sealed partial class ClubDb(DynamoConnection connection) : DynamoDatabase(connection);

public sealed partial class ReportTests : ToolTest
{
    [Fact]
    public async Task Each_declared_relation_is_drawn_once()
    {
        string html = (await RunAsync(["report", .. Model(nameof(ClubDb)), "-o", "-"])).Ends(0).Output;

        Assert.Equal(
            ["Player refers to Team: TeamId", "Team refers to Team: ParentId"],
            Regex.Matches(html, "<g class=\"link[^>]*><title>([^<]*)").Select(link => link.Groups[1].Value).Order());
        Assert.DoesNotContain("class=\"link guessed", html);
    }

    [Fact]
    public async Task The_design_needs_no_database_and_shows_keys_and_calls()
    {
        string html = (await RunAsync(["report", .. Model(), "-o", "-"])).Ends(0).Output;

        string[] expected =
        [
            "gsi1pk STATUS# {Status}", "db.Sales.GetAsync(new SaleKey(saleId))", "All by Status, in order of SoldOn and SaleId db.Sales.ByStatus(status) gsi1",
            "db.Members.GetByEmailAsync(email)", "db.Samples.Query(number)", "db.MemberWithSamples(number)", "generated Sequence",
        ];
        Assert.All(expected, text => Assert.Contains(text, TextOf(html)));
        Assert.DoesNotContain("Sample items", html);
        Assert.DoesNotMatch(@"<script|\ssrc=|url\(|https?:", html);
    }

    [Fact]
    public async Task Poor_partition_keys_and_an_unused_index_are_warned_of()
    {
        Assert.Contains("with 3 warnings", (await RunAsync(["report", .. Model(nameof(LogDb)), "-o", PathOf("r.html")])).Ends(0).Output);

        string text = TextOf(await File.ReadAllTextAsync(PathOf("r.html")));
        Assert.Contains("Constant partition key LogLine", text);
        Assert.Contains("Low-cardinality partition key Sale.ByStatus The key has at most 3 values.", text);
        Assert.Contains("Index that nothing uses store.old", text);
        Assert.Contains("LogLine refers to Sale: SaleId", text);
    }

    [Fact]
    public async Task A_database_adds_sizes_capacity_partitions_and_samples()
    {
        await WithStoreAsync(async db =>
        {
            await db.Samples.PutManyAsync(Enumerable.Range(0, 5).Select(index => new Sample { Number = 7, Code = $"{index}" }));
            return await db.Sales.PutAsync(new Sale(1, "Ada", 1, default, SaleStatus.Paid, null, new string('x', 5000)));
        });

        string text = TextOf((await RunAsync(["report", .. Model(), "--db", Db, "-o", "-"])).Ends(0).Output);

        // Just over 5 KB: two read blocks at half a unit each, and six write units in the table and again in the index.
        Assert.Contains("Sale 1 5 KB 5 KB 5 KB 1 12", text);
        Assert.Matches(@"Table, 2 partitions Items Size SALE#1 1 5 KB MEMBER#7 5 \d+ B", text);
        Assert.Contains("MEMBER#7 3 of 5 items SAMPLE#0 Sample", text);
        Assert.Contains("first 2 items only", (await RunAsync(["report", .. Model(), "--db", Db, "-o", "-", "--max-items", "2"])).Output);
    }

    [Fact]
    public async Task Stored_text_stays_text()
    {
        const string markup = "\\\"'></td><img src=x onerror=alert(1)>&lt;";
        await WithStoreAsync(db => db.Connection.CallAsync("PutItem", $$"""
            {"TableName":"store","Item":{"pk":{"S":"{{markup}}"},"sk":{"S":"{{markup}}"},"{{markup}}":{"L":[{"S":"{{markup}}"}]} } }
            """));

        string html = (await RunAsync(["report", .. Model(), "--db", Db, "-o", "-"])).Ends(0).Output;

        Assert.DoesNotContain("<img", html);
        Assert.Equal(5, Regex.Count(TextOf(html), Regex.Escape("<img src=x onerror=alert(1)>&lt;")));
        Assert.Contains("Items of no entity", html);
    }

    private static string TextOf(string html) => WebUtility.HtmlDecode(Tags().Replace(html, " "));

    [GeneratedRegex(@"(\s|<[^>]*>)+")]
    private static partial Regex Tags();
}
