namespace Dynaloom.Embedded;

/// <summary>The storage keys from <see cref="Lower"/> up to, and not including, <see cref="Upper"/>.</summary>
internal readonly record struct KeyRange(byte[] Lower, byte[] Upper)
{
    public static KeyRange StartingWith(byte[] prefix)
    {
        // Keys begin with a space's number, whose first byte is never 0xFF.
        byte[] upper = prefix[..(prefix.AsSpan().LastIndexOfAnyExcept((byte)0xFF) + 1)];
        upper[^1]++;
        return new KeyRange(prefix, upper);
    }

    public static KeyRange OfSpace(int space) => Segment(space, 0, 1);

    /// <summary>One of several equal slices of the partition hashes.</summary>
    public static KeyRange Segment(int space, long segment, long total) => new(
        StorageKey.Head(space, (uint)((segment << 32) / total)),
        segment + 1 == total ? StorageKey.Head(space + 1, 0) : StorageKey.Head(space, (uint)(((segment + 1) << 32) / total)));

    public bool Contains(byte[] key) => key.AsSpan().SequenceCompareTo(Lower) >= 0 && key.AsSpan().SequenceCompareTo(Upper) < 0;

    public KeyRange Intersect(KeyRange other) => new(
        Lower.AsSpan().SequenceCompareTo(other.Lower) > 0 ? Lower : other.Lower, Upper.AsSpan().SequenceCompareTo(other.Upper) < 0 ? Upper : other.Upper);

    /// <summary>What is left to read after a key.</summary>
    public KeyRange After(byte[] key, bool descending) => descending ? this with { Upper = key } : this with { Lower = [.. key, 0] };
}
