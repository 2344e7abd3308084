namespace Dynaloom.Embedded;

/// <summary>Compares byte arrays by content, in the order that SQLite gives blobs.</summary>
internal sealed class ByteStrings : IEqualityComparer<byte[]>, IComparer<byte[]>
{
    public static readonly ByteStrings Comparer = new();

    public int Compare(byte[]? x, byte[]? y) => x.AsSpan().SequenceCompareTo(y);

    public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(byte[] obj)
    {
        var hash = new HashCode();
        hash.AddBytes(obj);
        return hash.ToHashCode();
    }
}
