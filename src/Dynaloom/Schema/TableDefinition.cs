namespace Dynaloom.Schema;

/// <summary>The DynamoDB type of a key attribute.</summary>
public enum KeyAttributeType
{
    /// <summary>A string, <c>S</c>.</summary>
    Text,

    /// <summary>A number, <c>N</c>.</summary>
    Number,

    /// <summary>Bytes, <c>B</c>.</summary>
    Binary,
}

/// <summary>One attribute of a table's or index's key.</summary>
/// <param name="Name">The attribute's stored name.</param>
/// <param name="Type">Its DynamoDB type.</param>
public sealed record KeyAttributeDefinition(string Name, KeyAttributeType Type);

/// <summary>A table as the model wants it, or as the service describes it.</summary>
/// <param name="Name">The table's name in the service.</param>
/// <param name="PartitionKey">The partition key.</param>
/// <param name="SortKey">The sort key, if it has one.</param>
public sealed record TableDefinition(string Name, KeyAttributeDefinition PartitionKey, KeyAttributeDefinition? SortKey = null)
{
    /// <summary>The global and local secondary indexes.</summary>
    public IReadOnlyList<IndexDefinition> Indexes { get; init; } = [];

    /// <summary>The attribute that holds each item's expiry time, or null where TTL is off.</summary>
    public string? TimeToLiveAttribute { get; init; }
}
