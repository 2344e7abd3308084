using Dynaloom.CompilerServices;
using Dynaloom.Wire;

namespace Dynaloom.Mapping;

/// <summary>Marks a codec whose text may hold any character, and so needs escaping in a key.</summary>
internal interface ITextCodec
{
    bool IsFreeText { get; }
}

/// <summary>Stores a value as another type. <paramref name="form"/> tells apart conversions between the same two types.</summary>
internal class MappedCodec<T, TInner>(Codec<TInner> inner, Func<T, TInner> toInner, Func<TInner, T> fromInner, object? form = null) : Codec<T>, ITextCodec
{
    public bool IsFreeText { get; init; } = true;

    internal override DynamoType? StoredType => inner.StoredType;

    internal override Codec Inner => inner;

    internal override object Form => (typeof(T), form, inner.Form);

    internal override object? AbsentValue => inner.AbsentValue is { } absent ? FromInner(absent) : null;

    public override bool TryRead(ref WireReader reader, out T value)
    {
        var found = inner.TryRead(ref reader, out var stored);
        value = found ? Shown(stored) : default!;
        return found;
    }

    internal override T ReadBare(ref WireReader reader) => Shown(inner.ReadBare(ref reader));

    // Only sets and untyped values can be absent without being null, so no other value is converted twice.
    internal override bool IsAbsent(T value) =>
        value is null || (inner.StoredType is null or >= DynamoType.TextSet && inner.IsAbsent(Stored(value)));

    internal override void Write(WireWriter writer, T value) => inner.Write(writer, ConvertForWrite(value));

    internal override object ToInner(object value) => ConvertForWrite((T)value)!;

    internal override object FromInner(object stored) => Shown((TInner)stored)!;

    private protected virtual T Shown(TInner stored) => Convert(fromInner, stored);

    private protected virtual TInner Stored(T value) => Convert(toInner, value);

    private static TTo Convert<TFrom, TTo>(Func<TFrom, TTo> convert, TFrom value)
    {
        try
        {
            return convert(value);
        }
        catch (Exception error) when (ValueException.IsRefusal(error))
        {
            throw new ValueException($"Converting {typeof(TFrom).Name} to {typeof(TTo).Name} failed: {error.Message}", error);
        }
    }

    private TInner ConvertForWrite(T value) =>
        Stored(value) ?? throw new ValueException($"The {typeof(T).Name} converts to null. Give it a value, or make the property nullable and null.");
}

internal sealed class NullableCodec<T>(Codec<T> inner) : MappedCodec<T?, T>(inner, static value => value!.Value, static value => value)
    where T : struct
{
    internal override Codec Core => Inner.Core;

    internal override object Form => Inner.Form;

    internal override object? AbsentValue => null;

    public override bool TryRead(ref WireReader reader, out T? value)
    {
        // An untyped value could take NULL as a value of its own.
        value = null;
        return !(StoredType is null && reader.TryReadNull()) && base.TryRead(ref reader, out value);
    }

    internal override object Normalize(object value, int depth) => Inner.Normalize(value, depth);
}
