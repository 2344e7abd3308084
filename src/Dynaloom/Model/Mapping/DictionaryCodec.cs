using System.ComponentModel;
using Dynaloom.Mapping;
using Dynaloom.Wire;

namespace Dynaloom.CompilerServices;

/// <summary>A dictionary, stored as <c>M</c> under the stored text of its keys.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DictionaryCodec<TMap, TKey, TValue> : Codec<TMap>, IDictionaryCodec
    where TMap : IEnumerable<KeyValuePair<TKey, TValue>>
    where TKey : notnull
{
    private readonly Codec<TKey> _key;
    private readonly Codec<TValue> _value;
    private readonly Func<Dictionary<TKey, TValue>, TMap> _create;
    private readonly bool _nullableValues;

    internal DictionaryCodec(Codec<TKey> key, Codec<TValue> value, Func<Dictionary<TKey, TValue>, TMap> create, bool nullableValues) =>
        (_key, _value, _create, _nullableValues) = (key, value, create, nullableValues);

    Codec IDictionaryCodec.Key => _key;

    Codec IContainerCodec.Element => _value;

    bool IContainerCodec.NullableElements => _nullableValues;

    internal override DynamoType? StoredType => DynamoType.Map;

    internal override object Form => (_key.Form, _value.Form);

    internal override IEnumerable<Codec> Children => [_value];

    /// <inheritdoc/>
    public override bool TryRead(ref WireReader reader, out TMap value)
    {
        value = default!;
        if (!reader.BeginValue(DynamoType.Map))
            return false;

        var entries = new Dictionary<TKey, TValue>();
        for (var more = reader.BeginObject(); more; more = reader.NextMember())
        {
            var key = _key.ReadBare(ref reader);
            reader.EndName();
            entries[key] = _value.ReadElement(ref reader, _nullableValues);
        }

        reader.EndValue();
        value = _create(entries);
        return true;
    }

    string IDictionaryCodec.KeyText(object key) => KeyText((TKey)key);

    string IDictionaryCodec.Respell(string name)
    {
        if (_key is StringCodec)
            return name;

        using var writer = new WireWriter();
        writer.WriteString(name);
        var reader = new WireReader(writer.Written.Span);
        return KeyText(_key.ReadBare(ref reader));
    }

    IEnumerable<(string Step, object? Value)> IContainerCodec.Entries(object container) =>
        ((TMap)container).Select(entry => ($"[{KeyText(entry.Key)}]", (object?)entry.Value));

    object IContainerCodec.CreateFrom(object elements) => _create(new((IEnumerable<KeyValuePair<TKey, TValue>>)elements));

    internal override void Write(WireWriter writer, TMap value)
    {
        // Two keys that a converter or a time format stores alike would otherwise lose one entry.
        var seen = _key is StringCodec ? null : new HashSet<string>();
        writer.BeginContainer(DynamoType.Map);
        foreach (var (key, entry) in value)
        {
            var name = KeyText(key);
            ValueWire.WriteAttributeName(writer, name);
            if (seen?.Add(name) == false)
                throw new ValueException("Two keys of the dictionary are stored as this one name.");
            _value.WriteElement(writer, entry, _nullableValues);
        }

        writer.EndContainer(DynamoType.Map);
    }

    internal override object Normalize(object value, int depth) =>
        _create(((TMap)value).ToDictionary(entry => entry.Key, entry => entry.Value is null ? entry.Value : (TValue)_value.Normalize(entry.Value, depth + 1)));

    private string KeyText(TKey key) => _key is StringCodec ? (string)(object)key
        : _key.Encode(key) is { Type: DynamoType.Text } text ? text.AsText()
        : _key.Encode(key)!.AsNumber().ToString();
}
