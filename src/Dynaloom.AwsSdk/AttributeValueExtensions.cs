using Amazon.DynamoDBv2.Model;

namespace Dynaloom.AwsSdk;

/// <summary>Converts values, items, keys and entities to and from the AWS SDK's <see cref="AttributeValue"/>. Nothing is shared with the result.</summary>
public static class AttributeValueExtensions
{
    // Far past DynamoDB's own limit, and short of the stack's for a value that holds itself.
    private const int DeepestValue = 64;

    /// <summary>The value in the SDK's form.</summary>
    public static AttributeValue ToAttributeValue(this DynamoValue value) => value?.Type switch
    {
        null or DynamoType.Null => new() { NULL = true },
        DynamoType.Text => new() { S = value.AsText() },
        DynamoType.Number => new() { N = value.AsNumber().ToString() },
        DynamoType.Binary => new() { B = Stream(value) },
        DynamoType.Boolean => new() { BOOL = value.AsBoolean() },
        DynamoType.List => new() { L = [.. value.AsList().Select(ToAttributeValue)], IsLSet = true },
        DynamoType.Map => new() { M = Map(value.AsMap()), IsMSet = true },
        DynamoType.TextSet => new() { SS = [.. value.AsList().Select(member => member.AsText())] },
        DynamoType.NumberSet => new() { NS = [.. value.AsList().Select(member => member.AsNumber().ToString())] },
        _ => new() { BS = [.. value.AsList().Select(Stream)] },
    };

    /// <summary>The SDK's value as a <see cref="DynamoValue"/>.</summary>
    /// <exception cref="FormatException">It is not one that DynamoDB could hold.</exception>
    public static DynamoValue ToDynamoValue(this AttributeValue value) => Read(value, depth: 0);

    /// <summary>The item in the SDK's form.</summary>
    public static Dictionary<string, AttributeValue> ToAttributeMap(this DynamoItem item) => Map(item ?? throw new ArgumentNullException(nameof(item)));

    /// <summary>The SDK's item as a <see cref="DynamoItem"/>.</summary>
    /// <exception cref="FormatException">It holds a value that DynamoDB could not.</exception>
    public static DynamoItem ToDynamoItem(this IReadOnlyDictionary<string, AttributeValue> item) =>
        Read(item ?? throw new ArgumentNullException(nameof(item)), depth: 0);

    /// <summary>The item that stores an entity, with its keys and index keys. See <see cref="EntitySet{T, TKey, TFields, TUpdate}.ToItem"/>.</summary>
    public static Dictionary<string, AttributeValue> ToAttributeMap<T, TKey, TFields, TUpdate>(this EntitySet<T, TKey, TFields, TUpdate> set, T entity) =>
        Map(set.ToItem(entity));

    /// <summary>The <c>Key</c> of a request for an entity.</summary>
    public static Dictionary<string, AttributeValue> ToKeyMap<T, TKey, TFields, TUpdate>(this EntitySet<T, TKey, TFields, TUpdate> set, TKey key) =>
        Map(set.KeyToItem(key));

    /// <summary>The entity that an SDK item holds. See <see cref="EntitySet{T, TKey, TFields, TUpdate}.FromItem"/>.</summary>
    public static T FromAttributeMap<T, TKey, TFields, TUpdate>(this EntitySet<T, TKey, TFields, TUpdate> set,
        IReadOnlyDictionary<string, AttributeValue> item) =>
        set.FromItem(item.ToDynamoItem());

    private static MemoryStream Stream(DynamoValue bytes) => new(bytes.AsBinary().ToArray());

    private static Dictionary<string, AttributeValue> Map(IEnumerable<KeyValuePair<string, DynamoValue>> entries) =>
        entries.ToDictionary(entry => entry.Key, entry => entry.Value.ToAttributeValue());

    private static DynamoItem Read(IReadOnlyDictionary<string, AttributeValue> entries, int depth) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, Read(entry.Value, depth + 1))));

    private static DynamoValue Read(AttributeValue? value, int depth) => value switch
    {
        _ when depth > DeepestValue => throw new FormatException("The value is nested too deeply, or holds itself."),
        { S: { } text } => text,
        { N: { } number } => DynamoNumber.Parse(number),
        { B: { } bytes } => bytes.ToArray(),
        { BOOL: { } flag } => flag,
        { NULL: true } => DynamoValue.Null,
        { SS: [_, ..] texts } => Set(texts, text => text),
        { NS: [_, ..] numbers } => Set(numbers, number => DynamoNumber.Parse(number)),
        { BS: [_, ..] streams } => Set(streams, stream => stream.ToArray()),
        { IsLSet: true } => DynamoValue.List(value.L.Select(element => Read(element, depth + 1))),
        { IsMSet: true } => Read(value.M, depth),
        _ => throw new FormatException("The AttributeValue is null, has no type set, or is an empty set."),
    };

    private static DynamoValue Set<T>(List<T> members, Func<T, DynamoValue> convert) =>
        DynamoValue.Set(members.Select(member => member is null ? throw new FormatException("A set cannot hold null.") : convert(member)));
}
