using System.ComponentModel;
using Dynaloom.Mapping;
using Dynaloom.Wire;

namespace Dynaloom.CompilerServices;

/// <summary>How one .NET type is stored. A property's one codec serves its items, keys, conditions and updates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Codec
{
    private protected Codec()
    {
    }

    internal abstract Type ValueType { get; }

    /// <summary>The DynamoDB type that it writes, or null where that depends on the value.</summary>
    internal abstract DynamoType? StoredType { get; }

    /// <summary>The codec beneath any nullability and transforms, which knows the value's structure.</summary>
    internal virtual Codec Core => this;

    /// <summary>The codec that this one hands its converted value to.</summary>
    internal virtual Codec? Inner => null;

    /// <summary>Equal for two codecs exactly when they store a value alike, so that one attribute can be copied to the other.</summary>
    internal virtual object Form => GetType();

    /// <summary>Whether a value may be stored in more than one form, which defeats comparing by order.</summary>
    internal virtual bool HasMixedForms => Inner?.HasMixedForms ?? false;

    /// <summary>Whether stored values sort as the values that they read back as.</summary>
    internal virtual bool KeepsOrder => Inner?.KeepsOrder ?? true;

    internal virtual bool Transforms => false;

    /// <summary>Whether it stores a time, and keeps less of it than the type holds.</summary>
    internal virtual bool RoundsTimes => Inner?.RoundsTimes ?? false;

    /// <summary>Whether its value passes through an <see cref="IValueTransform{T}"/>, which may give another result when it runs again.</summary>
    internal virtual bool HasUserTransform => Inner?.HasUserTransform ?? false;

    /// <summary>The limits of the number that it stores; null where it stores none, or any.</summary>
    internal virtual NumberType? NumberType => Inner?.NumberType;

    /// <summary>The codecs of the values inside this one's.</summary>
    internal virtual IEnumerable<Codec> Children => Inner is null ? [] : [Inner];

    /// <summary>What an absent attribute reads as where the type is not nullable: an empty set, and otherwise nothing.</summary>
    internal virtual object? AbsentValue => null;

    /// <summary>Makes it refuse a stored value that it would write as another. An item with such a key could be read, and not be found again.</summary>
    internal virtual void UseForKey() => Inner?.UseForKey();

    internal virtual object ToInner(object value) => value;

    internal virtual object FromInner(object inner) => inner;

    /// <summary>The value as it would be read back after its transforms.</summary>
    internal virtual object Normalize(object value, int depth) => value;

    /// <summary>Forms other than the current one in which older items may hold the value.</summary>
    internal virtual IEnumerable<DynamoValue> FormerForms(object value) => Inner?.FormerForms(ToInner(value)) ?? [];

    internal abstract bool IsAbsentBoxed(object? value);

    internal abstract void WriteBoxed(WireWriter writer, object value);

    internal abstract object? ReadBoxed(ref WireReader reader);

    /// <summary>The stored form of a value, or null where it is stored as no attribute.</summary>
    internal virtual DynamoValue? Encode(object? value)
    {
        if (IsAbsentBoxed(value))
            return null;

        using var writer = new WireWriter();
        try
        {
            WriteBoxed(writer, value!);
        }
        catch (ValueException error)
        {
            error.PathInside = WirePath.AtEnd(writer.Written.Span, isValue: true);
            throw;
        }

        var reader = new WireReader(writer.Written.Span);
        return ValueWire.Read(ref reader);
    }

    /// <summary>The stored form of a piece of text to search for, or of a range's end. Trimming either would change what it matches.</summary>
    internal virtual DynamoValue? EncodeUntrimmed(object? value) => Encode(value);

    /// <summary>Whether the value is stored as an earlier time than it is.</summary>
    internal virtual bool CutsShort(object value) => RoundsTimes && Inner!.CutsShort(ToInner(value));

    internal object? Decode(DynamoValue? stored)
    {
        if (stored is null)
            return null;

        using var writer = new WireWriter();
        ValueWire.Write(writer, stored);
        var reader = new WireReader(writer.Written.Span);
        return ReadBoxed(ref reader);
    }

    /// <summary>This codec and all beneath it, each once, even where types are recursive.</summary>
    internal HashSet<Codec> Reachable()
    {
        var found = new HashSet<Codec> { this };
        for (var pending = new Stack<Codec>(found); pending.TryPop(out var codec);)
        {
            foreach (var child in codec.Children.Where(found.Add))
                pending.Push(child);
        }

        return found;
    }
}

/// <inheritdoc/>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Codec<T> : Codec
{
    private protected Codec()
    {
    }

    internal sealed override Type ValueType => typeof(T);

    /// <summary>Reads one value. For NULL it returns false.</summary>
    public abstract bool TryRead(ref WireReader reader, out T value);

    /// <summary>Writes a value that is not absent.</summary>
    internal abstract void Write(WireWriter writer, T value);

    internal virtual bool IsAbsent(T value) => value is null;

    /// <summary>Reads a set's member or a dictionary's key, which is a bare string with no type tag.</summary>
    internal virtual T ReadBare(ref WireReader reader) => (T)Decode(ValueWire.ReadContent(ref reader, StoredType!.Value))!;

    /// <summary>Reads a list's element or a dictionary's value.</summary>
    internal T ReadElement(ref WireReader reader, bool nullable) =>
        TryRead(ref reader, out var value) || nullable ? value : (T)(AbsentValue ?? throw ValueException.NullNotAllowed());

    /// <summary>Writes a list's element or a dictionary's value, where NULL takes the place of absence.</summary>
    internal void WriteElement(WireWriter writer, T value, bool nullable)
    {
        if (!IsAbsent(value))
            Write(writer, value);
        else if (nullable || value is not null)
            writer.WriteNull();
        else
            throw ValueException.NullNotAllowed();
    }

    internal sealed override bool IsAbsentBoxed(object? value) => value is null || IsAbsent((T)value);

    internal sealed override void WriteBoxed(WireWriter writer, object value) => Write(writer, (T)value);

    internal sealed override object? ReadBoxed(ref WireReader reader) => TryRead(ref reader, out var value) ? value : null;
}
