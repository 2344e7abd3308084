using System.Text.Json;
using System.Text.Json.Nodes;
using Dynaloom.Embedded;
using Dynaloom.Generator.Tests.Models;

namespace Dynaloom.Generator.Tests;

/// <summary>Runs the code that the build generated for the types under Models.</summary>
public sealed class GeneratedCodeTests : IAsyncLifetime
{
    private readonly DynamoConnection _connection = EmbeddedDynamo.InMemory();

    private ModelsDb Db => field ??= new(_connection);

    public async ValueTask InitializeAsync() => await Db.EnsureTablesAsync();

    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    [Fact]
    public async Task Every_scalar_is_read_from_the_item_and_not_from_its_initializer()
    {
        var changed = new Scalars("changed");
        foreach (var property in typeof(Scalars).GetProperties().Where(property => property.PropertyType.IsValueType))
            property.SetValue(changed, null);

        await Db.Scalars.PutManyAsync([new Scalars("initial"), changed]);

        Assert.Equal(new Scalars("initial"), await Db.Scalars.GetAsync(new ScalarsKey("initial")));
        Assert.Equal(changed, await Db.Scalars.GetAsync(new ScalarsKey("changed")));
    }

    [Fact]
    public async Task Formats_converters_and_transforms_decide_what_is_stored()
    {
        var stored = await Db.Forms.CreateAsync(new Forms(
            "1", Access.Write, Colour.Green, true, 1.5m, [DateTimeOffset.UnixEpoch.AddSeconds(1).AddTicks(5)], new DateOnly(2024, 2, 29), " Ada@X ", 2.7,
                [new(1, 2)], new Sku("s")));

        Assert.Equal((DateTimeOffset.UnixEpoch.AddSeconds(1), "ada@x", 3), (stored.Instants.Single(), stored.Email, stored.Score));
        await AssertStoredAsync("FORMS#1", """
            {"id":{"S":"1"},"access":{"N":"2"},"colour":{"S":"g"},"flag":{"N":"1"},"n":{"S":"1.5"},"instants":{"L":[{"N":"1000"}]},"day":{"S":"20240229"},
             "email":{"S":"ada@x"},"score":{"N":"3"},"releases":{"L":[{"S":"1.2"}]},"sku":{"S":"s"}}
            """);
    }

    [Fact]
    public async Task Every_collection_is_built_with_its_contents()
    {
        static string Json(string name) => name switch
        {
            "Bytes" or "Memory" => """{"B":"AQI="}""",
            "BinarySet" => """{"BS":["AQI="]}""",
            "ReadOnlySetContract" => """{"SS":["verde"]}""",
            "Array" => """{"L":[{"N":"1"},{"NULL":true}]}""",
            "List" => """{"L":[{"NULL":true},{"S":""}]}""",
            "Jagged" => """{"L":[{"L":[]},{"L":[{"N":"1"}]}]}""",
            "Deep" => """{"M":{"Red":{"L":[{"M":{"1":{"NULL":true}}}]}}}""",
            "Json" or "Value" or "Item" or "SortedList" => """{"M":{"a":{"N":"1"}}}""",
            _ when name.Contains("Map") => """{"M":{"a":{"N":"1"}}}""",
            _ when name.Contains("Set") => """{"NS":["1"]}""",
            _ => """{"L":[{"N":"2"},{"N":"1"}]}""",
        };
        var attributes = string.Join(",", typeof(Containers).GetProperties().Where(property => property.Name != "Id")
            .Select(property => $"\"{JsonNamingPolicy.CamelCase.ConvertName(property.Name)}\":{Json(property.Name)}"));
        await StoreAsync("COLLECTIONS#in", attributes);

        await Db.Containers.PutAsync((await Db.Containers.GetAsync(new ContainersKey("in")))! with { Id = "out" });

        await AssertStoredAsync("COLLECTIONS#out", $$"""{"id":{"S":"out"},{{attributes}}}""");
    }

    [Fact]
    public async Task Private_constructors_inherited_setters_and_get_only_lists_are_filled()
    {
        var account = Account.Open(7, "Ada");
        account.Notes.Add("first");
        (account.Label, account.Rank) = ("label", "hiding");
        await Db.Accounts.CreateAsync(account);

        var read = (await Db.Accounts.GetAsync(new AccountKey(7)))!;

        Assert.Equal((7, "Ada", 1, "first", "label", "hiding"), (read.Id, read.Owner, read.Version, read.Notes.Single(), read.Label, read.Rank));
    }

    [Fact]
    public async Task An_absent_attribute_takes_its_key_part_its_default_or_its_initializer()
    {
        await StoreAsync("READING#s1", """ "serial":{"N":"9"} """);

        Assert.Equal(new Reading(new Sku("s1"), 9, 2.5) { Retries = 3 }, await Db.Readings.GetAsync(new ReadingKey(new Sku("s1"))));
    }

    [Fact]
    public async Task An_absent_attribute_that_the_constructor_needs_is_an_error_that_names_it()
    {
        await StoreAsync("READING#s1", """ "value":{"N":"9"} """);

        var error = await Assert.ThrowsAnyAsync<DynamoException>(() => Db.Readings.GetAsync(new ReadingKey(new Sku("s1"))));

        Assert.Contains("Reading.Serial", error.Message);
    }

    [Fact]
    public async Task A_struct_entity_is_updated_and_found_by_its_unique_value()
    {
        var reading = await Db.Readings.CreateAsync(new Reading(new Sku("s1"), 9));

        await Db.Readings.Update(ReadingKey.Of(reading), r => r.At = new Point(1, 2)).If(r => r.At == null).ExecuteAsync();

        Assert.Equal(reading with { At = new Point(1, 2) }, await Db.Readings.GetBySerialAsync(9));
        Assert.Null((await Db.Readings.Update(ReadingKey.Of(reading), r => r.At = null).ExecuteAsync()).At);
    }

    [Fact]
    public async Task Polymorphic_generic_and_recursive_objects_come_back_whole()
    {
        var sketch = new Drawing("inner", new Circle("c", 1), new(1) { Spare = 2 }, new(new("a") { Spare = "b" }), []);
        await Db.Drawings.PutAsync(sketch with { Id = "1", Shape = new Square("s", [sketch.Shape]), Sketches = [sketch] });

        await Db.Drawings.Update(new DrawingKey("1"), d => d.Sketches[0].Id = "renamed").If(d => d.Shape.Name == "s" && d.Text.Content.Spare == "b")
            .ExecuteAsync();

        var read = (await Db.Drawings.GetAsync(new DrawingKey("1")))!;
        Assert.Equal(sketch.Shape, Assert.IsType<Square>(read.Shape).Inside.Single());
        Assert.Equal(sketch with { Id = "renamed" }, read.Sketches.Single() with { Sketches = sketch.Sketches });
    }

    [Fact]
    public async Task Rules_fill_validate_and_index_an_entity()
    {
        var ticket = await Db.Tickets.CreateAsync(new Ticket("printer"));
        Assert.Equal((26, 5, "printer queue"), (ticket.Id!.Length, ticket.Priority, ticket.Queue));
        Assert.Empty(await Db.Tickets.Urgent('P').ToListAsync());

        await Db.Tickets.Update(TicketKey.Of(ticket), t => { t.Priority = 9; t.Title = "scanner"; }).ExecuteAsync();

        Assert.Equal(ticket.Id, Assert.Single(await Db.Tickets.Urgent('S').ToListAsync()).Id);
        Assert.Equal(ticket.Id, Assert.Single(await Db.Tickets.List().ToListAsync()).Id);
        Assert.Equal([new TicketTitle("scanner")], await Db.Tickets.ByQueue("printer queue", 9).ToListAsync());
        Assert.Contains("Say \"more\".", (await Assert.ThrowsAsync<EntityValidationException>(() => Db.Tickets.CreateAsync(new Ticket("x")))).Message);
    }

    [Fact]
    public async Task A_strongly_typed_id_is_generated_through_its_converter()
    {
        var part = await Db.Parts.CreateAsync(new Part(default, new DateOnly(2024, 1, 1), "bolt"));

        Assert.Equal(7, Guid.Parse(part.Id.Text).Version);
        Assert.Equal(part, await Db.Parts.GetAsync(new PartKey(2024, part.Id)));
    }

    [Fact]
    public void The_inputs_of_a_computed_primary_key_part_cannot_be_updated() =>
        Assert.Equal(["Name"], typeof(PartUpdate).GetProperties().Where(property => property.CanWrite).Select(property => property.Name));

    [Fact]
    public void An_item_whose_id_is_not_generated_yet_has_no_key() =>
        Assert.Contains("Id is null", Assert.Throws<ArgumentException>(() => TicketKey.Of(new Ticket("new"))).Message);

    [Fact]
    public async Task An_old_item_passes_through_every_migration()
    {
        await StoreAsync("TICKET#t1", """ "subject":{"S":" printer "} """);

        Assert.Equal(new Ticket("printer") { Id = "t1" }, await Db.Tickets.GetAsync(new TicketKey("t1")));
    }

    [Fact]
    public void A_patch_keeps_JSON_names_and_refuses_what_cannot_be_written()
    {
        var patch = JsonSerializer.Deserialize<TicketPatch>("""{"team":null}""")!;

        Assert.Equal((true, false), (patch.IsSupplied("Queue"), patch.IsSupplied("Title")));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<TicketPatch>("""{"Id":"other"}"""));
    }

    [Fact]
    public async Task A_map_class_gives_a_plain_type_its_keys_and_names()
    {
        var plain = await Db.Plain.CreateAsync(new Plain(1, "one", new Version(2, 0)));

        var stored = await _connection.CallAsync("GetItem", """{"TableName":"plain","Key":{"number":{"N":"1"},"n":{"S":"one"}}}""");

        Assert.Equal("2.0", (string?)JsonNode.Parse(stored)!["Item"]!["release"]!["S"]);
        Assert.Equal([plain], await Db.Plain.Query(1).Name(name => name.BeginsWith("o")).ToListAsync());
    }

    private Task<string> StoreAsync(string key, string attributes) =>
        _connection.CallAsync("PutItem", $$$"""{"TableName":"models","Item":{"pk":{"S":"{{{key}}}"},{{{attributes}}} }}""");

    private async Task AssertStoredAsync(string key, string expected)
    {
        var reply = await _connection.CallAsync("GetItem", $$$"""{"TableName":"models","Key":{"pk":{"S":"{{{key}}}"} }}""");
        var item = JsonNode.Parse(reply)!["Item"]!.AsObject();
        Assert.Equal(Lines(JsonNode.Parse(expected)!.AsObject()), Lines(item));

        static IEnumerable<string> Lines(JsonObject item) =>
            item.Where(pair => pair.Key is not ("pk" or "_type")).Select(pair => $"{pair.Key} {pair.Value!.ToJsonString()}").Order();
    }
}
