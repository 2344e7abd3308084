using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using Dynaloom.Values;

namespace Dynaloom;

/// <summary>One immutable DynamoDB value of any type. Strings, numbers, booleans and bytes convert to it implicitly.</summary>
public sealed class DynamoValue : IEquatable<DynamoValue>
{
    private static readonly DynamoValue True = new(DynamoType.Boolean, true);
    private static readonly DynamoValue False = new(DynamoType.Boolean, false);

    // string, DynamoNumber, byte[], bool, DynamoItem for a map, or DynamoValue[] for a list or a set.
    private readonly object _content;

    internal DynamoValue(DynamoType type, object content) => (Type, _content) = (type, content);

    /// <summary>DynamoDB's <c>NULL</c>.</summary>
    public static DynamoValue Null { get; } = new(DynamoType.Null, true);

    /// <summary>The value's DynamoDB type.</summary>
    public DynamoType Type { get; }

    internal static DynamoValue Zero { get; } = 0;

    internal DynamoValue[] Elements => (DynamoValue[])_content;

    internal DynamoItem Entries => (DynamoItem)_content;

    /// <summary>Makes a string, or <see cref="Null"/>.</summary>
    public static implicit operator DynamoValue(string? value) => value is null ? Null : new(DynamoType.Text, value);

    /// <summary>Makes a boolean.</summary>
    public static implicit operator DynamoValue(bool value) => value ? True : False;

    /// <summary>Makes a number.</summary>
    public static implicit operator DynamoValue(long value) => (DynamoNumber)value;

    /// <summary>Makes a number.</summary>
    public static implicit operator DynamoValue(decimal value) => (DynamoNumber)value;

    /// <summary>Makes a number.</summary>
    public static implicit operator DynamoValue(DynamoNumber value) => new(DynamoType.Number, value);

    /// <summary>Makes a string in the default stored form of a time, which is UTC and sorts in order.</summary>
    public static implicit operator DynamoValue(DateTimeOffset value) => value.UtcDateTime.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Makes a binary value from a copy of the bytes, or <see cref="Null"/>.</summary>
    public static implicit operator DynamoValue(byte[]? value) => value is null ? Null : new(DynamoType.Binary, value.Clone());

    /// <summary>Makes a map from a copy of the item, or <see cref="Null"/>.</summary>
    public static implicit operator DynamoValue(DynamoItem? value) => value is null ? Null : new(DynamoType.Map, new DynamoItem(value));

    /// <summary>Makes a list.</summary>
    public static DynamoValue List(params IEnumerable<DynamoValue> elements) => new(DynamoType.List, elements.Select(element => element ?? Null).ToArray());

    /// <summary>Makes a set of strings, numbers or binary values. Repeated members count once.</summary>
    /// <exception cref="ArgumentException">There are no members, or they are not all of one of those types.</exception>
    public static DynamoValue Set(params IEnumerable<DynamoValue> members)
    {
        var distinct = members.Distinct().ToArray();
        return distinct is [{ Type: var type }, ..] && type.IsOrdered() && distinct.All(member => member?.Type == type)
            ? new(type.ToSet(), distinct)
            : throw new ArgumentException("A set needs at least one member, and all must be strings, all numbers or all binary.", nameof(members));
    }

    /// <summary>Converts plain JSON. Numbers keep every digit.</summary>
    /// <exception cref="FormatException">It holds a number that DynamoDB cannot hold, or is nested too deeply.</exception>
    public static DynamoValue FromJson(JsonElement json) => PlainJson.Read(json);

    /// <summary>The string.</summary>
    public string AsText() => As<string>(DynamoType.Text);

    /// <summary>The number.</summary>
    public DynamoNumber AsNumber() => As<DynamoNumber>(DynamoType.Number);

    /// <summary>The boolean.</summary>
    public bool AsBoolean() => As<bool>(DynamoType.Boolean);

    /// <summary>The bytes.</summary>
    public ReadOnlyMemory<byte> AsBinary() => As<byte[]>(DynamoType.Binary);

    /// <summary>The elements of a list, or the members of a set.</summary>
    public IReadOnlyList<DynamoValue> AsList() => As<DynamoValue[]>(Type.IsSet() ? Type : DynamoType.List).AsReadOnly();

    /// <summary>The entries of a map.</summary>
    public IReadOnlyDictionary<string, DynamoValue> AsMap() => As<DynamoItem>(DynamoType.Map).AsReadOnly();

    /// <summary>Writes the value as plain JSON: sets as arrays, bytes as base64.</summary>
    public void WriteJson(Utf8JsonWriter writer) => PlainJson.Write(writer, this);

    /// <summary>Compares as DynamoDB does: numbers by value, sets and maps in any order.</summary>
    public bool Equals([NotNullWhen(true)] DynamoValue? other) => other?.Type == Type && _content switch
    {
        string text => text == (string)other._content,
        DynamoNumber number => number == (DynamoNumber)other._content,
        byte[] bytes => bytes.AsSpan().SequenceEqual((byte[])other._content),
        DynamoItem entries => entries.HasSameAttributes(other.Entries),
        DynamoValue[] elements => Type.IsSet() ? elements.ToHashSet().SetEquals(other.Elements) : elements.SequenceEqual(other.Elements),
        _ => _content.Equals(other._content),
    };

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as DynamoValue);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(Type);
        if (_content is byte[] bytes)
            hash.AddBytes(bytes);
        else
            hash.Add(_content is ICollection container ? container.Count : _content.GetHashCode());
        return hash.ToHashCode();
    }

    /// <summary>The value as plain JSON.</summary>
    public override string ToString() => PlainJson.ToText(this);

    private T As<T>(DynamoType type) => Type == type ? (T)_content : throw IsNot(type);

    private InvalidOperationException IsNot(DynamoType type) => new($"The value is of type {Type}, not {type}.");
}
