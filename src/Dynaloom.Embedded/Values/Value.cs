using System.Text;

namespace Dynaloom.Embedded;

/// <summary>The attribute types, under their names on the wire.</summary>
internal enum Kind { S, N, B, SS, NS, BS, BOOL, NULL, L, M }

/// <summary>An attribute value. Values are never changed once built, so items share them freely.</summary>
internal sealed class Value : IEquatable<Value>
{
    public static readonly Value Null = new(Kind.NULL, "");
    public static readonly Value True = new(Kind.BOOL, true);
    public static readonly Value False = new(Kind.BOOL, false);

    private readonly object _content;

    private Value(Kind kind, object content) => (Kind, _content) = (kind, content);

    public Kind Kind { get; }
    public string Text => (string)_content;
    public Number Number => (Number)_content;
    public byte[] Bytes => (byte[])_content;
    public bool Boolean => (bool)_content;
    public Item Map => (Item)_content;

    /// <summary>The elements of a list, or the members of a set.</summary>
    public Value[] Elements => (Value[])_content;

    public bool IsSet => Kind is Kind.SS or Kind.NS or Kind.BS;
    public bool IsOrdered => Kind is Kind.S or Kind.N or Kind.B;

    /// <summary>The bytes that count towards the item size limit and capacity.</summary>
    public int Size => Kind switch
    {
        Kind.S => Encoding.UTF8.GetByteCount(Text),
        Kind.N => Number.Size,
        Kind.B => Bytes.Length,
        Kind.BOOL or Kind.NULL => 1,
        Kind.L => 3 + Elements.Length + Elements.Sum(element => element.Size),
        Kind.M => 3 + Map.Count + Map.Size,
        _ => Elements.Sum(member => member.Size),
    };

    /// <summary>How many lists and maps surround the most deeply nested value.</summary>
    public int Depth => Kind switch
    {
        Kind.L when Elements.Length > 0 => 1 + Elements.Max(element => element.Depth),
        Kind.M when Map.Count > 0 => 1 + Map.Values.Max(member => member.Depth),
        _ => 0,
    };

    public static Value Of(string text) => new(Kind.S, text);
    public static Value Of(Number number) => new(Kind.N, number);
    public static Value Of(byte[] bytes) => new(Kind.B, bytes);
    public static Value Of(Item map) => new(Kind.M, map);
    public static Value Of(bool boolean) => boolean ? True : False;
    public static Value List(Value[] elements) => new(Kind.L, elements);
    public static Value Set(Kind kind, Value[] members) => new(kind, members);

    /// <summary>The order of two values, or null where DynamoDB has none.</summary>
    public static int? Compare(Value? left, Value? right) => left is null || left.Kind != right?.Kind ? null : left.Kind switch
    {
        Kind.S => CompareAsUtf8(left.Text, right.Text),
        Kind.N => left.Number.CompareTo(right.Number),
        Kind.B => left.Bytes.AsSpan().SequenceCompareTo(right.Bytes),
        _ => null,
    };

    public bool Equals(Value? other) => Kind == other?.Kind && Kind switch
    {
        Kind.B => Bytes.AsSpan().SequenceEqual(other.Bytes),
        Kind.L => Elements.AsSpan().SequenceEqual(other.Elements),
        Kind.M => Map.SameAs(other.Map),
        Kind.SS or Kind.NS or Kind.BS => Elements.Length == other.Elements.Length && Elements.ToHashSet().SetEquals(other.Elements),
        _ => _content.Equals(other._content),
    };

    public override bool Equals(object? obj) => Equals(obj as Value);

    public override int GetHashCode() => Kind switch
    {
        Kind.S or Kind.N => _content.GetHashCode(),
        Kind.B => ByteStrings.Comparer.GetHashCode(Bytes),
        _ => (int)Kind,
    };

    public override string ToString() => Kind switch
    {
        Kind.S or Kind.N => _content.ToString()!,
        Kind.B => Convert.ToBase64String(Bytes),
        _ => Kind.ToString(),
    };

    // UTF-16 order differs from UTF-8 order only in that surrogates belong after U+FFFF.
    private static int CompareAsUtf8(string left, string right)
    {
        int common = left.AsSpan().CommonPrefixLength(right);
        if (common == left.Length || common == right.Length) return left.Length - right.Length;
        return Rank(left[common]) - Rank(right[common]);

        static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
    }
}
