using System.Runtime.CompilerServices;
using Dynaloom.CompilerServices;
using Dynaloom.Wire;

namespace Dynaloom.Mapping;

/// <summary>How a scalar reads and writes what stands inside its type tag.</summary>
internal interface IScalar<T>
{
    static abstract DynamoType Type { get; }

    static abstract T Read(ref WireReader reader);

    static abstract void Write(WireWriter writer, T value);
}

/// <summary>Puts the type tag around a scalar. <typeparamref name="TScalar"/> is a struct so that each pairing compiles to direct calls.</summary>
internal sealed class ScalarCodec<T, TScalar> : Codec<T>
    where TScalar : struct, IScalar<T>
{
    public static readonly ScalarCodec<T, TScalar> Instance = new();

    internal override DynamoType? StoredType => TScalar.Type;

    internal override NumberType? NumberType => TScalar.Type == DynamoType.Number ? field ??= NumberType.Of(typeof(T)) : null;

    public override bool TryRead(ref WireReader reader, out T value)
    {
        if (!reader.BeginValue(TScalar.Type))
        {
            value = default!;
            return false;
        }

        value = TScalar.Read(ref reader);
        reader.EndValue();
        return true;
    }

    internal override void Write(WireWriter writer, T value)
    {
        writer.BeginValue(TScalar.Type);
        TScalar.Write(writer, value);
        writer.EndValue();
    }

    internal override T ReadBare(ref WireReader reader) => TScalar.Read(ref reader);

    // The commonest values of conditions and updates need no trip through JSON.
    internal override DynamoValue? Encode(object? value) => value switch
    {
        int number => number,
        long number => number,
        decimal number => number,
        bool flag => flag,
        _ => base.Encode(value),
    };
}

/// <summary>Strings have a codec of their own: generic code over a reference type is shared, and cannot be inlined.</summary>
internal sealed class StringCodec : Codec<string>
{
    public static readonly StringCodec Instance = new();

    internal override DynamoType? StoredType => DynamoType.Text;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override bool TryRead(ref WireReader reader, out string value)
    {
        if (!reader.BeginValue(DynamoType.Text))
        {
            value = null!;
            return false;
        }

        value = reader.ReadString();
        reader.EndValue();
        return true;
    }

    /// <summary>Refuses a lone surrogate in a string that is checked before it is written.</summary>
    public static string WellFormed(string text)
    {
        for (var rest = text.AsSpan(); rest.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var at; rest = rest[(at + 2)..])
        {
            if (at + 1 == rest.Length || !char.IsSurrogatePair(rest[at], rest[at + 1]))
                throw ValueException.LoneSurrogate();
        }

        return text;
    }

    internal override void Write(WireWriter writer, string value) => writer.WriteText(value);

    internal override string ReadBare(ref WireReader reader) => reader.ReadString();

    internal override DynamoValue? Encode(object? value) => value is string text ? new DynamoValue(DynamoType.Text, WellFormed(text)) : null;
}

internal readonly struct BooleanScalar : IScalar<bool>
{
    public static DynamoType Type => DynamoType.Boolean;

    public static bool Read(ref WireReader reader) => reader.ReadBoolean();

    public static void Write(WireWriter writer, bool value) => writer.WriteRaw(value ? "true"u8 : "false"u8);
}

internal readonly struct BytesScalar : IScalar<byte[]>
{
    public static DynamoType Type => DynamoType.Binary;

    public static byte[] Read(ref WireReader reader) => reader.ReadBase64();

    public static void Write(WireWriter writer, byte[] value) => writer.WriteBase64(value);
}

internal readonly struct GuidScalar : IScalar<Guid>
{
    public static DynamoType Type => DynamoType.Text;

    public static Guid Read(ref WireReader reader) =>
        Guid.TryParse(reader.ReadText(), out var id) ? id : throw new ValueException("The stored string is not a GUID.");

    public static void Write(WireWriter writer, Guid value) => writer.WriteFormatted(value);
}
