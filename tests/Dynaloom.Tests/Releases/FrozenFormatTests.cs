using System.Numerics;
using System.Text;
using System.Text.Json;
using Dynaloom.Embedded;
using Dynaloom.Tests.Expressions;
using Dynaloom.Tests.Keys;
using Dynaloom.Tests.Mapping;
using Dynaloom.Tests.Rules;
using Microsoft.Extensions.Time.Testing;

namespace Dynaloom.Tests.Releases;

/// <summary>What release 0.1 stored, which every later one must read and go on writing. The fixture and the strings here never change.</summary>
public sealed class FrozenFormatTests : IAsyncLifetime
{
    private const string PlainCursor =
        "AXaLR28oTHD5eyJMIjpbeyJCT09MIjpmYWxzZX0seyJNIjp7ImdzaTNwayI6eyJTIjoiVVJHRU5UIzAifSwiZ3NpM3NrIjp7IlMiOiJuMTowIn0sInBrIjp7IlMiOiJUSE"
        + "lORyJ9LCJzayI6eyJTIjoiMDAwMDAwMDAwMSJ9fX0seyJOVUxMIjp0cnVlfSx7Ik5VTEwiOnRydWV9XX0";

    private const string EncryptedCursor =
        "Aq4KWoMYCbO8HYjX-9zgdQEevSHTZ5UC7l9Aw09ct1jtM8X9qeADj00gGfnFAmklfKVaFRmYo5pDmKSH_g6qZPtIrLa4ZfiR_jeoGDWDBrvKl-MULoskwd-DC5bclmvaia"
        + "GyjQspwRW8Scm7tXUPu56UQU6XlvvXitcCl0ctEVI_WM6hELayUpTqEC3rwZBt4okGoykaa5i6GXIWXs_cDUc8U70xVtuJ-xHgxTcch5tmCw";

    private const string FormId =
        "AdfMkl-DyXtqeyJMIjpbeyJOIjoiLTcifSx7IlMiOiJBZGEjTCJ9LHsiUyI6IjAxOTVhMWIyLWMzZDQtN2U1Zi04YTZiLTdjOGQ5ZTBmMWEyYiJ9LHsiUyI6IjIwMjYtMD"
        + "MtMDFUMTA6MTU6MzAuMTIzNDU2N1oifSx7Ik4iOiI0MiJ9LHsiUyI6InZlcmRlIn0seyJTIjoiYSMkYiJ9LHsiUyI6ImMvZCJ9XX0";

    private static readonly DateTime At = new DateTime(2026, 3, 1, 10, 15, 30, DateTimeKind.Utc).AddTicks(1_234_567);
    private static readonly Guid Id = new("0195a1b2-c3d4-7e5f-8a6b-7c8d9e0f1a2b");
    private static readonly Pair Pair = new("a b#", "$", "a b#", "a b#");
    private static readonly Mix Mix = new("é", -1, -0.5m, At, 12, "y");
    private static readonly Form Form = new(-7, "Ada#L", new UserId(Id), At, 42, Colour.Green, "a#$b", "c/d");
    private static readonly Entry Entry = new("s", 1, "k", 30, "x", "body");

    private static readonly Everything Everything = new()
    {
        Id = "e",
        Text = "\"é😀\n",
        MaybeText = "",
        Letter = '#',
        Flag = true,
        U8 = 255,
        I8 = -128,
        I16 = -3,
        U16 = 4,
        I32 = -5,
        U32 = 6,
        I64 = long.MinValue,
        U64 = ulong.MaxValue,
        I128 = -9,
        U128 = 10,
        Big = BigInteger.Pow(10, 40),
        F16 = (Half)0.5,
        F32 = 0.1f,
        F64 = 1e-7,
        Money = 19.99m,
        Exact = DynamoNumber.Parse("0.12345678901234567890123456789012345678"),
        MaybeNumber = 0,
        Colour = Colour.Green,
        Access = Access.Read | Access.Share,
        ColourNumber = Colour.Blue,
        Token = Id,
        Sortable = new Ulid(Id),
        Owner = new UserId(Id),
        Link = new Uri("https://example.com/a%20b"),
        At = At,
        Instant = At,
        Day = DateOnly.FromDateTime(At),
        Clock = TimeOnly.FromDateTime(At),
        Span = TimeSpan.FromMinutes(-90),
        Seconds = DateTimeOffset.FromUnixTimeSeconds(2_208_988_800),
        Milliseconds = DateTime.UnixEpoch.AddMilliseconds(-1),
        Spelled = new DateOnly(2026, 3, 1),
        Bytes = [0, 255],
        Memory = new byte[] { 1 },
        Json = JsonElement.Parse("""{"a":[1.5,null,true,"x"]}"""),
        Point = new Point(1, null),
        MaybePoint = new Point(2, 3),
        Chain = new Node { Name = "a", Next = new Node() },
        Shape = new Group("g", [new Circle("c", 2)]),
        Numbers = [1],
        Texts = ["a", null],
        Grid = [[1m], []],
        Colours = [Colour.Red],
        NumberSet = [1, 2],
        IdSet = [Id],
        Sets = [[], [1]],
        ByNumber = new() { [-1] = new Point(0, 0) },
        ByName = new Dictionary<string, bool?> { ["a.b"] = null },
    };

    private readonly EmbeddedConnection _engine = EmbeddedDynamo.InMemory(new EmbeddedOptions { TimeProvider = new FakeTimeProvider(At) });
    private readonly MappingDb _mapping;
    private readonly KeyDb _keys;
    private readonly RuleDb _rules;
    private readonly ThingDb _things;

    public FrozenFormatTests() => (_mapping, _keys, _rules, _things) = (new(_engine), new(_engine), new(_engine), new(_engine));

    private DynamoDatabase[] Databases => [_mapping, _keys, _rules, _things];

    public async ValueTask InitializeAsync() => await Task.WhenAll(Databases.Select(database => database.EnsureTablesAsync()));

    public ValueTask DisposeAsync() => _engine.DisposeAsync();

    [Fact]
    public async Task The_same_entities_are_stored_as_the_same_items()
    {
        await _mapping.Everythings.PutAsync(Everything);
        await _keys.WriteManyAsync(
            [_keys.Pairs.Put(Pair), _keys.Mixes.Put(Mix), _keys.Forms.Put(Form), _keys.Entries.Put(Entry), _keys.Scores.Put(new Score("g", 1.5m))]);
        await _rules.Members.CreateAsync(new Member { Org = "acme", Id = "m1", Name = "Ada", Email = "ada#1@example.com", ExpiresAt = At.AddYears(1) });
        await _rules.Requests.CreateAsync(new Request("acme", Token: Id));
        await _rules.Seats.CreateAsync(new Seat(0, new string('h', 1100), 1));
        await _things.Things.PutManyAsync(Enumerable.Range(0, 5).Select(id => new Thing { Id = id, Name = $"n{id}", Count = 1, Open = true }));

        var stored = new List<(string Table, DynamoValue Item)>();
        foreach (var table in Databases.SelectMany(database => database.Schema.Tables))
        {
            var page = JsonElement.Parse(await _engine.CallAsync("Scan", $$"""{"TableName":"{{table.Name}}"}"""));
            stored.AddRange(page.GetProperty("Items").EnumerateArray().Select(item => (table.Name, Parse(item))));
        }

        var frozen = Fixture().Select(put => (put.GetProperty("TableName").GetString()!, Parse(put.GetProperty("Item")))).ToArray();
        Assert.Empty(frozen.Except(stored));
        Assert.Empty(stored.Except(frozen));
    }

    [Fact]
    public async Task Items_markers_and_counters_read_back()
    {
        await LoadAsync();

        var read = (await _mapping.Everythings.GetAsync(new("e")))!;
        Assert.True(JsonElement.DeepEquals(JsonSerializer.SerializeToElement(Everything), JsonSerializer.SerializeToElement(read)));
        Assert.Equal(Everything.Big, read.Big);
        Assert.Equal((Pair, Mix, Form),
            (await _keys.Pairs.GetAsync(PairKey.Of(Pair)), await _keys.Mixes.GetAsync(MixKey.Of(Mix)), await _keys.Forms.GetAsync(FormKey.Of(Form))));
        Assert.Equal(Entry, await _keys.Entries.ByKind("s").Kind("k").FirstOrDefaultAsync());
        Assert.Equal(await _rules.Members.List().FirstOrDefaultAsync(), Assert.IsType<Member>(await _rules.Members.GetByEmailAsync("ADA#1@example.com")));
        Assert.Equal(1, (await _rules.Seats.GetByHallAndRowAsync(new string('h', 1100), 1))!.Id);
        Assert.Equal((2, 2), ((await _rules.Requests.CreateAsync(new Request("acme"))).Number, (await _rules.Seats.CreateAsync(new Seat(0, "h", 1))).Id));
    }

    [Fact]
    public async Task Cursors_and_ids_still_open()
    {
        await LoadAsync();
        var keyed = new ThingDb(_engine, new DynamoDatabaseOptions { CursorKey = Encoding.ASCII.GetBytes("0123456789abcdef0123456789abcdef") });
        static ResultSet<int> Query(ThingDb db) =>
            db.Things.Urgent().Title(title => title > "a" && title < "z").Where(t => t.Count >= 1 && t.Comment == null).Select(t => t.Id);

        Assert.Equal([2, 3], (await Query(_things).PageAsync(2, PlainCursor)).Items);
        Assert.Equal([2, 3], (await Query(keyed).PageAsync(2, EncryptedCursor)).Items);
        Assert.Equal(FormKey.Of(Form), _keys.Forms.DecodeKey(FormId));
        Assert.Equal(FormId, _keys.Forms.EncodeKey(FormKey.Of(Form)));
    }

    private static DynamoValue Parse(JsonElement item) => DynamoItem.FromDynamoJson(Encoding.UTF8.GetBytes(item.GetRawText()));

    /// <summary>One PutItem request on each line.</summary>
    private static IEnumerable<JsonElement> Fixture()
    {
        using var reader = new StreamReader(typeof(FrozenFormatTests).Assembly.GetManifestResourceStream("items-0.1.jsonl")!);
        while (reader.ReadLine() is { } line)
            yield return JsonElement.Parse(line);
    }

    private Task<string[]> LoadAsync() => Task.WhenAll(Fixture().Select(put => _engine.CallAsync("PutItem", put.GetRawText())));
}
