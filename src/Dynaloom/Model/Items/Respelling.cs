using Dynaloom.CompilerServices;
using Dynaloom.Mapping;

namespace Dynaloom.Items;

/// <summary>Tells another spelling of a stored value, which a backfill may write, from another value, which it may not.</summary>
internal static class Respelling
{
    /// <param name="stored">The value as it is stored.</param>
    /// <param name="seen">The same once it has been read into its property, and written again.</param>
    public static bool KeepsContent(DynamoValue stored, Traced seen)
    {
        if (seen.Outline?.Codec is not { } codec || codec.Decode(stored) is not { } value)
            return true;

        var wasChangedByItsOwner = !Equals(codec.Encode(value), seen.Value);
        return !wasChangedByItsOwner && !IsReadInPart(stored, seen.Value!, codec);
    }

    /// <summary>A dictionary's stored entries under the names that the model gives their keys. Of two with one name, a read takes the later.</summary>
    public static DynamoItem OfKeys(DynamoItem stored, IDictionaryCodec dictionary)
    {
        var respelled = new DynamoItem();
        foreach (var (name, value) in stored)
            respelled[dictionary.Respell(name)] = value;
        return respelled;
    }

    private static bool IsReadInPart(DynamoValue stored, DynamoValue seen, Codec codec)
    {
        if (stored.Type != DynamoType.Text || seen.Type != DynamoType.Text)
            return false;
        if (codec.Core == Codecs.DateOnly && !codec.HasUserTransform)
            return Iso8601.Parse(stored.AsText()).AsWritten.TimeOfDay != TimeSpan.Zero;

        return NumberType.Of(Nullable.GetUnderlyingType(codec.ValueType) ?? codec.ValueType) is { Rounding: not null }
            && DynamoNumber.TryParse(stored.AsText(), out var exact)
            && DynamoNumber.TryParse(seen.AsText(), out var rounded)
            && exact != rounded;
    }
}
