using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using Dynaloom.CompilerServices;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom;

/// <summary>An untyped item: its attributes by stored name.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "DynamoDB calls it an item.")]
public sealed class DynamoItem : Dictionary<string, DynamoValue>
{
    /// <summary>Creates an empty item.</summary>
    public DynamoItem()
    {
    }

    /// <summary>Creates an item with the given attributes.</summary>
    public DynamoItem(IEnumerable<KeyValuePair<string, DynamoValue>> attributes)
        : base(attributes)
    {
    }

    /// <summary>Converts a plain JSON object. Numbers keep every digit.</summary>
    /// <exception cref="FormatException">It is no object, holds a number that DynamoDB cannot hold, or is nested too deeply.</exception>
    public static DynamoItem FromJson(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? PlainJson.Read(json).Entries : throw new FormatException($"An item is a JSON object, not {json.ValueKind}.");

    /// <summary>Parses DynamoDB's own JSON, such as <c>{"id":{"S":"a"}}</c>.</summary>
    /// <exception cref="FormatException">The text is not an item in that form.</exception>
    public static DynamoItem FromDynamoJson(ReadOnlySpan<byte> utf8Json)
    {
        try
        {
            var reader = new WireReader(utf8Json);
            var item = ValueWire.ReadItem(ref reader);
            reader.EndDocument();
            return item;
        }
        catch (Exception error) when (error is MalformedReplyException or ValueException)
        {
            throw new FormatException("The text is not an item in DynamoDB's JSON, such as {\"id\":{\"S\":\"a\"}}.", error);
        }
    }

    /// <summary>The item in DynamoDB's own JSON, such as <c>{"id":{"S":"a"}}</c>.</summary>
    /// <exception cref="InvalidItemException">DynamoDB could not store one of its values.</exception>
    public string ToDynamoJson()
    {
        using var writer = new WireWriter();
        try
        {
            ValueWire.WriteItem(writer, this);
        }
        catch (ValueException error)
        {
            throw new InvalidItemException("item", null, WirePath.AtEnd(writer.Written.Span), error.Message);
        }

        return Encoding.UTF8.GetString(writer.Written.Span);
    }

    /// <summary>The bytes that the item counts for against DynamoDB's limit of 400 KB, and for capacity.</summary>
    public int GetSize() => ItemSize.Of(this);

    /// <summary>The item as plain JSON.</summary>
    public override string ToString() => PlainJson.ToText(new DynamoValue(DynamoType.Map, this));

    /// <summary>The attribute, or null where it is absent or NULL.</summary>
    internal DynamoValue? Find(string? name) => name is not null && TryGetValue(name, out var value) && value is { Type: not DynamoType.Null } ? value : null;

    internal void SetOrRemove(string name, DynamoValue? value)
    {
        if (value is null)
            Remove(name);
        else
            this[name] = value;
    }

    internal bool HasSameAttributes(DynamoItem other) => Count == other.Count && this.All(entry => Equals(entry.Value, other.GetValueOrDefault(entry.Key)));
}
