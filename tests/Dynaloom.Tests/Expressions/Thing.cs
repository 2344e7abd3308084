namespace Dynaloom.Tests.Expressions;

public enum Stage { New, Active, Done }

public sealed record Part(string Name, int Size);

/// <summary>Its property names are DynamoDB's reserved words, and its indexes depend on values in every way.</summary>
[Entity(PartitionKey = "THING", SortKey = "{Id}")]
[GlobalIndex("ByStage", On = "gsi1", PartitionKey = "STAGE#{Status}", SortKey = "{Count}#{Id}")]
[GlobalIndex("ByComment", On = "gsi2", PartitionKey = "COMMENT#{Comment}", SortKey = "{Name}")]
[GlobalIndex("Urgent", On = "gsi3", PartitionKey = "URGENT", SortKey = "{Title}", When = nameof(IsUrgent), Shards = 3)]
public sealed record Thing
{
    public required int Id { get; init; }
    public string Name { get; init; } = "";
    public string? Comment { get; init; }
    public Stage Status { get; init; }
    public int Count { get; init; }
    public int Limit { get; init; }
    public int? Rank { get; init; }
    public int? Level { get; init; }
    public bool Open { get; init; }
    public SortedSet<string> Set { get; init; } = [];
    public List<int> List { get; init; } = [];
    public SortedDictionary<string, int> Map { get; init; } = [];
    public Part? Part { get; init; }

    [Computed]
    public string Title => $"{Name}:{Limit}";

    public bool IsUrgent => Open && Count > Limit;

    public static Thing Create(Random random, int id) => new()
    {
        Id = id,
        Name = Word(random),
        Comment = random.Chance() ? Word(random) : null,
        Status = (Stage)random.Next(3),
        Count = random.Next(-2, 4),
        Limit = random.Next(3),
        Rank = MaybeNumber(random),
        Level = MaybeNumber(random),
        Open = random.Chance(),
        Set = [.. random.Many(() => Word(random))],
        List = [.. random.Many(() => random.Next(4))],
        Map = new(random.Many(() => Word(random)).Distinct().ToDictionary(word => word, _ => random.Next(3))),
        Part = random.Chance(0.7) ? new Part(Word(random), random.Next(3)) : null,
    };

    public static string Word(Random random) => random.OneOf("a", "ab", "b", "a.b", "#n0", ":v0");

    public static int? MaybeNumber(Random random) => random.Chance(0.7) ? random.Next(3) : null;
}

[DynamoTable("things", typeof(Thing))]
public sealed partial class ThingDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options);

public abstract class ThingTest() : DatabaseTest<ThingDb>((connection, options) => new ThingDb(connection, options));
