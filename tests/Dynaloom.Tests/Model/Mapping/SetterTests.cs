namespace Dynaloom.Tests.Mapping;

[Entity(PartitionKey = "VENUE", SortKey = "HALL#{Id}")]
public sealed class Hall
{
    public required string Id { get; init; }

    public int Seats { get; set => (field, Free, Sizes) = (value, value, [value]); }

    public int Free { get; set; }

    public List<int> Sizes { get; set; } = [];

    public int Credit { get; set => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value)); }

    public int Floor { get; set => field = value >= 0 ? value : throw new KeyNotFoundException(); }

    public string? Sign { get; init => field = value!.Trim(); }

    public string? Wing { get; set => field = value ?? "main"; }
}

[Entity(PartitionKey = "VENUE", SortKey = "HALL#{Id}#CELLAR")]
public sealed record Cellar(string Id, int Credit, int Floor);

[DynamoTable("venues", typeof(Hall), typeof(Cellar))]
public sealed partial class VenueDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options);

/// <summary>Setters that do more than store their value.</summary>
public sealed class SetterTests() : DatabaseTest<VenueDb>((connection, options) => new(connection, options))
{
    private static readonly HallKey Key = new("a");

    [Fact]
    public async Task An_update_starts_from_what_another_setter_gave()
    {
        await PutRawAsync(Db.Halls, new DynamoItem { ["pk"] = "VENUE", ["sk"] = "HALL#a", ["seats"] = 10 });

        var updated = await Db.Halls.UpdateAsync(Key, hall =>
        {
            hall.Free -= 1;
            hall.Sizes.Append(7);
        });

        Assert.Equal(9, updated.Free);
        Assert.Equal([10, 7], updated.Sizes);
    }

    [Fact]
    public async Task A_property_that_was_never_set_reads_back_whatever_its_setter_makes_of_null()
    {
        await Db.Halls.PutAsync(new Hall { Id = "a" });

        var read = await Db.Halls.GetAsync(Key);

        Assert.Equal((null, "main"), (read!.Sign, read.Wing));
    }

    [Fact]
    public async Task A_stored_value_that_a_setter_refuses_makes_the_item_unreadable_until_it_is_mended()
    {
        await Db.Halls.PutAsync(new Hall { Id = "a", Credit = 1 });

        await Assert.ThrowsAsync<AfterWriteException>(() => Db.Halls.UpdateAsync(Key, hall => hall.Credit -= 5));
        var error = await Assert.ThrowsAsync<UnreadableItemException>(() => Db.Halls.GetAsync(Key));

        Assert.Contains("HALL#a", error.Message);
        Assert.IsType<ArgumentOutOfRangeException>(error.InnerException);
        Assert.Equal(1, (await Db.Halls.UpdateAsync(Key, hall => hall.Credit += 5)).Credit);
    }

    [Fact]
    public async Task Any_other_error_of_a_setter_is_its_own_but_never_hides_that_a_write_was_applied()
    {
        await Db.Halls.PutAsync(new Hall { Id = "a" });

        await Assert.ThrowsAsync<AfterWriteException>(() => Db.Halls.UpdateAsync(Key, hall => hall.Floor = -1));
        await Assert.ThrowsAsync<KeyNotFoundException>(() => Db.Halls.GetAsync(Key));
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(0, -1)]
    public async Task An_item_of_another_entity_is_passed_over_whatever_a_setter_makes_of_it(int credit, int floor)
    {
        await PutRawAsync(Db.Halls, new DynamoItem { ["pk"] = "VENUE", ["sk"] = "HALL#a#CELLAR", ["id"] = "a", ["credit"] = credit, ["floor"] = floor });

        Assert.Empty(await Db.Halls.Query().ToListAsync());
    }
}
