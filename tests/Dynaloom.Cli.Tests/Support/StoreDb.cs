using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace Dynaloom.Cli.Tests.Support;

[DynamoTable("store", typeof(Sale), typeof(Member), typeof(Sample))]
[ItemCollection("MemberWithSamples", typeof(Member), typeof(Sample))]
public sealed partial class StoreDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options)
{
    protected override void Configure(DatabaseConfiguration configuration) =>
        configuration.Entity(Members).Validate(member => member.Email == "root@example.com" ? [new ValidationError("Email", "That address is reserved.")] : []);
}

public enum SaleStatus { Open, OnHold, Paid }

[Entity(PartitionKey = "SALE#{SaleId}", SortKey = "SALE")]
[GlobalIndex("ByStatus", On = "gsi1", PartitionKey = "STATUS#{Status}", SortKey = "{SoldOn}#{SaleId}")]
public sealed record Sale(int SaleId, string CustomerName, [property: Range(-10_000, 10_000)] decimal Total, DateOnly SoldOn, SaleStatus Status, bool? Gift, string? Note);

[Entity(PartitionKey = "MEMBER#{Number}", SortKey = "MEMBER")]
public sealed record Member
{
    [Generated(GeneratedValue.Sequence)]
    public required long Number { get; init; }

    [Unique, Lowercase]
    public required string Email { get; init; }

    [Default("basic")]
    public string? Plan { get; init; }

    public Address? Home { get; init; }

    public HashSet<string> Tags { get; init; } = [];

    public DateTimeOffset? LastSeen { get; init; }

    [CreatedAt]
    public DateTimeOffset CreatedAt { get; init; }

    [UpdatedAt]
    public DateTimeOffset UpdatedAt { get; init; }

    [DeletedAt]
    public DateTimeOffset? DeletedAt { get; init; }

    [Version]
    public int Version { get; init; }
}

public sealed record Address(string City, int? Floor);

/// <summary>A property of every kind that is stored in a form of its own.</summary>
[Entity(PartitionKey = "MEMBER#{Number}", SortKey = "SAMPLE#{Code}")]
public sealed record Sample
{
    public required long Number { get; init; }

    [KeyOnly]
    public required string Code { get; init; }

    public string? Text { get; init; }

    public DynamoNumber? Exact { get; init; }

    public double? Ratio { get; init; }

    public byte[]? Bytes { get; init; }

    public Guid? Id { get; init; }

    public TimeSpan? Length { get; init; }

    public TimeOnly? Opens { get; init; }

    public DateTime? At { get; init; }

    [StoredAs("e", Format = StoredFormat.EpochSeconds)]
    public DateTimeOffset? Epoch { get; init; }

    [StoredAs(Format = StoredFormat.Number)]
    public SaleStatus? Level { get; init; }

    [StoredAs(Format = StoredFormat.Number)]
    public bool? Flag { get; init; }

    [StoredAs(Format = StoredFormat.Text)]
    public int? Count { get; init; }

    [Transform(typeof(Reversed))]
    public string? Secret { get; init; }

    [StoredWith(typeof(CentsConverter))]
    public Cents? Price { get; init; }

    public List<string?>? Words { get; init; }

    public HashSet<decimal> Sizes { get; init; } = [];

    public Dictionary<string, List<byte[]>>? Blobs { get; init; }

    public List<Payment>? Payments { get; init; }

    public DynamoValue? Anything { get; init; }

    public JsonElement? Json { get; init; }

    [Computed]
    public int Letters => Text?.Length ?? 0;
}

[DerivedType(typeof(Card), "card")]
public abstract record Payment;

public sealed record Card(string Last4, [property: StoredAs(Format = StoredFormat.EpochSeconds)] DateTime Expires) : Payment;

public readonly record struct Cents(long Amount);

public sealed class CentsConverter : IDynamoConverter<Cents, long>
{
    public long ToStored(Cents value) => value.Amount;

    public Cents FromStored(long stored) => new(stored);
}

/// <summary>Stands for encryption: what is stored is not what the application sees.</summary>
public sealed class Reversed : IValueTransform<string>
{
    public string OnWrite(string value) => string.Concat(value.Reverse());

    public string OnRead(string value) => OnWrite(value);
}
