using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Dynaloom.Mapping;

namespace Dynaloom.CompilerServices;

/// <summary>The codecs from which generated code composes a model.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Naming", "CA1720", Justification = "Each codec is named after its type.")]
public static class Codecs
{
#pragma warning disable CS1591 // Each is the default codec of the type that it is named after.
    public static Codec<string> String => StringCodec.Instance;

    public static Codec<bool> Boolean => ScalarCodec<bool, BooleanScalar>.Instance;

    public static Codec<char> Char => field ??= new MappedCodec<char, string>(String, char.ToString, char.Parse);

    public static Codec<Guid> Guid => ScalarCodec<Guid, GuidScalar>.Instance;

    public static Codec<Uri> Uri =>
        field ??= new MappedCodec<Uri, string>(String, static uri => uri.OriginalString, static text => new Uri(text, UriKind.RelativeOrAbsolute));

    public static Codec<byte[]> Bytes => ScalarCodec<byte[], BytesScalar>.Instance;

    public static Codec<ReadOnlyMemory<byte>> Memory =>
        field ??= new MappedCodec<ReadOnlyMemory<byte>, byte[]>(Bytes, static bytes => bytes.ToArray(), static bytes => bytes);

    public static Codec<JsonElement> Json => JsonCodec.Instance;

    public static Codec<DynamoValue> Value => ValueCodec.Instance;

    public static Codec<DynamoItem> Item => ScalarCodec<DynamoItem, ItemScalar>.Instance;

    public static Codec<DynamoNumber> Number => ScalarCodec<DynamoNumber, ExactScalar>.Instance;

    public static Codec<byte> Byte => Integer<byte>();

    public static Codec<sbyte> SByte => Integer<sbyte>();

    public static Codec<short> Int16 => Integer<short>();

    public static Codec<ushort> UInt16 => Integer<ushort>();

    public static Codec<int> Int32 => Integer<int>();

    public static Codec<uint> UInt32 => Integer<uint>();

    public static Codec<long> Int64 => Integer<long>();

    public static Codec<ulong> UInt64 => Integer<ulong>();

    public static Codec<Int128> Int128 => Integer<Int128>();

    public static Codec<UInt128> UInt128 => Integer<UInt128>();

    public static Codec<nint> IntPtr => Integer<nint>();

    public static Codec<nuint> UIntPtr => Integer<nuint>();

    public static Codec<BigInteger> BigInteger => Integer<BigInteger>();

    public static Codec<Half> Half => ScalarCodec<Half, FloatScalar<Half>>.Instance;

    public static Codec<float> Single => ScalarCodec<float, FloatScalar<float>>.Instance;

    public static Codec<double> Double => ScalarCodec<double, FloatScalar<double>>.Instance;

    public static Codec<decimal> Decimal => ScalarCodec<decimal, DecimalScalar>.Instance;

    public static Codec<DateTime> DateTime => ScalarCodec<DateTime, DateTimeScalar>.Instance;

    public static Codec<DateTimeOffset> DateTimeOffset => ScalarCodec<DateTimeOffset, DateTimeOffsetScalar>.Instance;

    public static Codec<DateOnly> DateOnly => ScalarCodec<DateOnly, DateOnlyScalar>.Instance;

    public static Codec<TimeOnly> TimeOnly => ScalarCodec<TimeOnly, TimeOnlyScalar>.Instance;

    public static Codec<TimeSpan> TimeSpan => field ??= new MappedCodec<TimeSpan, long>(Int64, static span => span.Ticks, System.TimeSpan.FromTicks);
#pragma warning restore CS1591

    /// <summary>A boolean as 1 or 0.</summary>
    public static Codec<bool> BooleanAsNumber => field ??= new MappedCodec<bool, int>(
        Int32, static flag => flag ? 1 : 0, static number => number is 0 or 1 ? number == 1 : throw new FormatException("A boolean is stored as 0 or 1."));

    /// <summary>The nullable form of a value type.</summary>
    public static Codec<T?> Nullable<T>(Codec<T> codec)
        where T : struct => new NullableCodec<T>(codec);

    /// <summary>An id of fixed form, such as a ULID, as its text.</summary>
    public static Codec<T> Parsable<T>()
        where T : IParsable<T> =>
        new MappedCodec<T, string>(String, static id => id.ToString()!, static text => T.Parse(text, CultureInfo.InvariantCulture)) { IsFreeText = false };

    /// <summary>An enum by name.</summary>
    public static Codec<T> Enum<T>(params EnumMember<T>[] members)
        where T : struct, Enum => new EnumCodec<T>(members);

    /// <summary>An enum by number.</summary>
    public static Codec<T> EnumAsNumber<T, TUnderlying>(Codec<TUnderlying> number)
        where T : struct, Enum
        where TUnderlying : struct =>
        new MappedCodec<T, TUnderlying>(number, Unsafe.BitCast<T, TUnderlying>, Unsafe.BitCast<TUnderlying, T>);

    /// <summary>A number in a string attribute.</summary>
    public static Codec<T> NumberAsText<T>(Codec<T> number) => new MappedCodec<T, DynamoNumber>(
        ScalarCodec<DynamoNumber, NumberAsTextScalar>.Instance, value => number.Encode(value)!.AsNumber(), stored => (T)number.Decode(stored)!);

    /// <summary>A time as seconds or milliseconds since 1970. <paramref name="time"/> only names the type.</summary>
    public static Codec<T> Epoch<T>(Codec<T> time, bool milliseconds) => TimeFormats.Epoch<T>(milliseconds);

    /// <summary>A time in a custom format. <paramref name="time"/> only names the type.</summary>
    public static Codec<T> Formatted<T>(Codec<T> time, string format) => TimeFormats.Formatted<T>(format);

    /// <summary>A value whose form is changing.</summary>
    public static Codec<T> Either<T>(Codec<T> current, Codec<T> former) => new EitherCodec<T>(current, former);

    /// <summary>A value through a user's converter.</summary>
    public static Codec<TValue> Converted<TValue, TStored>(IDynamoConverter<TValue, TStored> converter, Codec<TStored> stored) =>
        new MappedCodec<TValue, TStored>(stored, converter.ToStored, converter.FromStored, converter.GetType());

    /// <summary>A value through a user's transform.</summary>
    public static Codec<T> Transformed<T>(Codec<T> codec, IValueTransform<T> transform) => new TransformedCodec<T>(codec, transform.OnWrite, transform.OnRead);

    /// <summary>A trimmed string.</summary>
    public static Codec<string> Trimmed(Codec<string> codec, bool onRead) => Transformed(codec, static text => text.Trim(), onRead);

    /// <summary>A lower-cased string.</summary>
    public static Codec<string> Lowercased(Codec<string> codec, bool onRead) => Transformed(codec, static text => text.ToLowerInvariant(), onRead);

    /// <summary>An upper-cased string.</summary>
    public static Codec<string> Uppercased(Codec<string> codec, bool onRead) => Transformed(codec, static text => text.ToUpperInvariant(), onRead);

    /// <summary>An array or a list.</summary>
    public static ListCodec<TList, T> List<TList, T>(Codec<T> element, Func<ReadOnlySpan<T>, TList> create, bool nullableElements = false)
        where TList : IEnumerable<T> => new(element, create, nullableElements);

    /// <summary>A set.</summary>
    public static SetCodec<TSet, T> Set<TSet, T>(Codec<T> element, Func<ReadOnlySpan<T>, TSet> create)
        where TSet : IEnumerable<T> => new(element, create);

    /// <summary>A dictionary.</summary>
    public static DictionaryCodec<TMap, TKey, TValue> Dictionary<TMap, TKey, TValue>(
        Codec<TKey> key, Codec<TValue> value, Func<Dictionary<TKey, TValue>, TMap> create, bool nullableValues = false)
        where TMap : IEnumerable<KeyValuePair<TKey, TValue>>
        where TKey : notnull => new(key, value, create, nullableValues);

    private static ScalarCodec<T, IntegerScalar<T>> Integer<T>()
        where T : struct, IBinaryInteger<T> => ScalarCodec<T, IntegerScalar<T>>.Instance;

    private static TransformedCodec<string> Transformed(Codec<string> codec, Func<string, string> transform, bool onRead) =>
        new(codec, transform, onRead ? transform : static text => text);
}
