using Dynaloom.Migrations;

namespace Dynaloom.Tests.Respelling;

public enum Phase { [StoredAs(Aliases = ["New"])] Open, Closed }

public sealed class Caption
{
    public string Text { get; set => field = value.Replace("&", "&amp;", StringComparison.Ordinal); } = "";
}

[Entity(PartitionKey = "BOARD#{Id}")]
public sealed class Board
{
    public required string Id { get; init; }

    public string? Note { get; set; }

    public bool IsPaid { get; set => (field, Note) = (value, value ? "paid" : Note); }

    public Caption? Caption { get; set; }

    public DateOnly? Day { get; set; }

    [StoredAs(Format = StoredFormat.Text)]
    public decimal? Price { get; set; }

    public Dictionary<Phase, int> Counts { get; set; } = [];

    public HashSet<Phase> Phases { get; set; } = [];
}

[Entity]
public sealed record Sighting([PartitionKey] string Place, [SortKey, StoredAs(Format = StoredFormat.EpochSeconds)] DateTime At);

[DynamoTable("boards", typeof(Board))]
[DynamoTable("sightings", typeof(Sighting))]
public sealed partial class BoardDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options);

/// <summary>A stored value may be written in another spelling, and never as another value.</summary>
public sealed class RespellingTests() : DatabaseTest<BoardDb>((connection, options) => new(connection, options))
{
    private static readonly BoardKey Key = new("a");

    [Fact]
    public async Task A_backfill_keeps_what_a_setter_alters_and_what_a_type_reads_in_part()
    {
        var given = new DynamoItem
        {
            ["isPaid"] = true,
            ["note"] = "refunded",
            ["caption"] = new DynamoItem { ["text"] = "a &amp; b" },
            ["day"] = "2024-01-01T23:30:00-05:00",
            ["price"] = "0.123456789012345678901234567890123",
        };
        await StoreAsync(given);

        await new Migrator(Db).BackfillAsync();

        var stored = await OnlyRawItemAsync(Db.Boards);
        Assert.All(given, attribute => Assert.Equal(attribute.Value, stored[attribute.Key]));
        Assert.Equal("refunded", (await Db.Boards.GetAsync(Key))!.Note);
    }

    [Fact]
    public async Task A_backfill_respells_what_says_the_same()
    {
        TestServer.Needs(Feature.ComparingListsAndMaps);
        await StoreAsync(new() { ["day"] = "2024-01-01T00:00:00Z", ["price"] = "10.50", ["counts"] = new DynamoItem { ["New"] = 5 } });

        await new Migrator(Db).BackfillAsync();

        var stored = await OnlyRawItemAsync(Db.Boards);
        Assert.Equal<DynamoValue>(["2024-01-01", "10.5", new DynamoItem { ["Open"] = 5 }], [stored["day"], stored["price"], stored["counts"]]);
    }

    [Fact]
    public async Task An_entry_or_a_member_under_an_alias_can_be_removed()
    {
        TestServer.Needs(Feature.ComparingListsAndMaps);
        await StoreAsync(new() { ["counts"] = new DynamoItem { ["New"] = 5, ["Closed"] = 1 }, ["phases"] = DynamoValue.Set("New", "Closed") });

        await Db.Boards.ModifyAsync(Key, board => board.Counts.Remove(Phase.Open) ? board : throw new KeyNotFoundException());
        var updated = await Db.Boards.UpdateAsync(Key, board => board.Phases.Remove(Phase.Open));

        Assert.Equal((Phase.Closed, Phase.Closed), (Assert.Single(updated.Counts.Keys), Assert.Single(updated.Phases)));
    }

    [Fact]
    public async Task A_key_with_a_fraction_is_not_read_as_a_time_that_would_name_another_item()
    {
        await PutRawAsync(Db.Sightings, new() { ["place"] = "a", ["at"] = 1_700_000_000.75m });

        await Assert.ThrowsAsync<UnreadableItemException>(() => Db.Sightings.Query("a").ToListAsync());
    }

    private Task StoreAsync(DynamoItem attributes) => PutRawAsync(Db.Boards, new(attributes) { ["pk"] = "BOARD#a", ["id"] = "a" });
}
