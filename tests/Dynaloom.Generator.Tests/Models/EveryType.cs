using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Numerics;
using System.Text.Json;

namespace Dynaloom.Generator.Tests.Models;

public enum Colour
{
    Red,
    [StoredAs("verde", Aliases = ["green"])] Green,
}

[Flags]
public enum Access : byte
{
    None = 0,
    Read = 1,
    Write = 2,
}

[Entity(PartitionKey = "SCALARS#{Id}")]
public sealed record Scalars(string Id)
{
    public char Letter { get; init; } = 'é';
    public bool Flag { get; init; } = true;
    public Guid Uuid { get; init; } = Guid.AllBitsSet;
    public Ulid Ulid { get; init; } = Ulid.MaxValue;
    public Uri Link { get; init; } = new("https://example.com/a?b#c");
    public byte Tiny { get; init; } = byte.MaxValue;
    public sbyte SignedTiny { get; init; } = sbyte.MinValue;
    public short Small { get; init; } = short.MinValue;
    public ushort UnsignedSmall { get; init; } = ushort.MaxValue;
    public int Medium { get; init; } = int.MinValue;
    public uint UnsignedMedium { get; init; } = uint.MaxValue;
    public long Large { get; init; } = long.MinValue;
    public ulong UnsignedLarge { get; init; } = ulong.MaxValue;
    public Int128 Huge { get; init; } = -(Int128)ulong.MaxValue;
    public UInt128 UnsignedHuge { get; init; } = ulong.MaxValue;
    public nint Native { get; init; } = -1;
    public nuint UnsignedNative { get; init; } = 1;
    public BigInteger Big { get; init; } = BigInteger.Pow(10, 37);
    public Half Rough { get; init; } = (Half)0.5;
    public float Fine { get; init; } = 0.1f;
    public double Finer { get; init; } = 0.1;
    public decimal Money { get; init; } = 0.1m;
    public DynamoNumber Exact { get; init; } = 7;
    public DateTime Time { get; init; } = DateTime.UnixEpoch;
    public DateTimeOffset Instant { get; init; } = DateTimeOffset.UnixEpoch;
    public DateOnly Day { get; init; } = DateOnly.MaxValue;
    public TimeOnly Hour { get; init; } = TimeOnly.MaxValue;
    public TimeSpan Span { get; init; } = TimeSpan.MinValue;
    public Colour Colour { get; init; } = Colour.Green;
    public Access Access { get; init; } = Access.Read | Access.Write;
    public int? Maybe { get; init; } = 1;
    public Colour? MaybeColour { get; init; } = Colour.Red;
}

[Entity(PartitionKey = "FORMS#{Id}")]
public sealed record Forms(
    string Id,
    [StoredAs(Format = StoredFormat.Number)] Access Access,
    [StoredAs(EnumNames = ["r", "g"])] Colour Colour,
    [StoredAs(Format = StoredFormat.Number, Formerly = StoredFormat.Default)] bool Flag,
    [StoredAs("n", Format = StoredFormat.Text)] decimal Money,
    [StoredAs(Format = StoredFormat.EpochMilliseconds)] List<DateTimeOffset> Instants,
    [StoredAs(TimeFormat = "yyyyMMdd")] DateOnly? Day,
    [Trim, Lowercase] string Email,
    [Transform(typeof(Rounding))] double Score,
    [StoredWith(typeof(VersionAsText))] Version[] Releases,
    Sku Sku);

[Entity(PartitionKey = "COLLECTIONS#{Id}")]
public sealed record Containers(string Id)
{
    public byte[] Bytes { get; init; } = [];
    public ReadOnlyMemory<byte> Memory { get; init; }
    public JsonElement Json { get; init; }
    public DynamoValue? Value { get; init; }
    public DynamoItem? Item { get; init; }
    public int?[] Array { get; init; } = [];
    public int[][] Jagged { get; init; } = [];
    public List<string?> List { get; init; } = [];
    public IList<int> ListContract { get; init; } = [];
    public ICollection<int> CollectionContract { get; init; } = [];
    public IEnumerable<int> Sequence { get; init; } = [];
    public IReadOnlyList<int> ReadOnlyList { get; init; } = [];
    public IReadOnlyCollection<int> ReadOnlyContract { get; init; } = [];
    public Collection<int> Collection { get; init; } = [];
    public ObservableCollection<int> Observable { get; init; } = [];
    public ReadOnlyCollection<int>? ReadOnlyCollection { get; init; }
    public Queue<int>? Waiting { get; init; }
    public LinkedList<int>? Linked { get; init; }
    public ImmutableArray<int> ImmutableArray { get; init; } = [];
    public ImmutableArray<int>? MaybeImmutableArray { get; init; }
    public ImmutableList<int> ImmutableList { get; init; } = [];
    public IImmutableList<int> ImmutableListContract { get; init; } = [];
    public HashSet<byte[]> BinarySet { get; init; } = [];
    public ISet<int>? SetContract { get; init; }
    public IReadOnlySet<Colour>? ReadOnlySetContract { get; init; }
    public ReadOnlySet<int>? ReadOnlySet { get; init; }
    public SortedSet<int> SortedSet { get; init; } = [];
    public ImmutableHashSet<int> ImmutableSet { get; init; } = [];
    public IImmutableSet<int> ImmutableSetContract { get; init; } = [];
    public ImmutableSortedSet<int> ImmutableSortedSet { get; init; } = [];
    public FrozenSet<int> FrozenSet { get; init; } = [];
    public Dictionary<Colour, List<Dictionary<int, string?>>> Deep { get; init; } = [];
    public IDictionary<string, int>? MapContract { get; init; }
    public IReadOnlyDictionary<string, int>? ReadOnlyMapContract { get; init; }
    public ReadOnlyDictionary<string, int>? ReadOnlyMap { get; init; }
    public SortedDictionary<string, int>? SortedMap { get; init; }
    public SortedList<string, int>? SortedList { get; init; }
    public OrderedDictionary<string, int>? OrderedMap { get; init; }
    public ConcurrentDictionary<string, int>? ConcurrentMap { get; init; }
    public ImmutableDictionary<string, int>? ImmutableMap { get; init; }
    public IImmutableDictionary<string, int>? ImmutableMapContract { get; init; }
    public ImmutableSortedDictionary<string, int>? ImmutableSortedMap { get; init; }
    public FrozenDictionary<string, int>? FrozenMap { get; init; }
}

[StoredWith(typeof(Converter))]
public readonly record struct Sku(string Text)
{
    public sealed class Converter : IDynamoConverter<Sku, string>
    {
        public string ToStored(Sku value) => value.Text;

        public Sku FromStored(string stored) => new(stored);
    }
}

internal sealed class VersionAsText : IDynamoConverter<Version, string>
{
    public string ToStored(Version value) => value.ToString();

    public Version FromStored(string stored) => new(stored);
}

internal sealed class Rounding : IValueTransform<double>
{
    public double OnWrite(double value) => Math.Round(value);
}
