namespace Dynaloom.Transport;

/// <summary>What the transport knows about one action of the API. The actions on items are made once.</summary>
internal sealed class ApiAction
{
    public const int MaxNameLength = 100;

    private static readonly ApiAction GetItem = new("GetItem", movesItems: true);
    private static readonly ApiAction PutItem = new("PutItem", movesItems: true);
    private static readonly ApiAction UpdateItem = new("UpdateItem", movesItems: true);
    private static readonly ApiAction DeleteItem = new("DeleteItem", movesItems: true);
    private static readonly ApiAction Query = new("Query", movesItems: true);
    private static readonly ApiAction Scan = new("Scan", movesItems: true);
    private static readonly ApiAction BatchGetItem = new("BatchGetItem", movesItems: true);
    private static readonly ApiAction BatchWriteItem = new("BatchWriteItem", movesItems: true);
    private static readonly ApiAction TransactGetItems = new("TransactGetItems", movesItems: true);
    private static readonly ApiAction TransactWriteItems = new("TransactWriteItems", movesItems: true);

    private ApiAction(string name, bool movesItems)
    {
        MovesItems = movesItems;
        IsStreams = name is "ListStreams" or "DescribeStream" or "GetShardIterator" or "GetRecords";
        Target = (IsStreams ? "DynamoDBStreams_20120810." : "DynamoDB_20120810.") + name;
        IsRead = name is "Query" or "Scan" or "BatchGetItem" or "TransactGetItems"
            || name.StartsWith("Get", StringComparison.Ordinal)
            || name.StartsWith("List", StringComparison.Ordinal)
            || name.StartsWith("Describe", StringComparison.Ordinal);
    }

    /// <summary>The value of the <c>X-Amz-Target</c> header.</summary>
    public string Target { get; }

    /// <summary>Whether it reads or writes items, and so consumes capacity and always has a reply body.</summary>
    public bool MovesItems { get; }

    public bool IsRead { get; }

    public bool IsStreams { get; }

    public static ApiAction Named(string name) => name switch
    {
        "GetItem" => GetItem,
        "PutItem" => PutItem,
        "UpdateItem" => UpdateItem,
        "DeleteItem" => DeleteItem,
        "Query" => Query,
        "Scan" => Scan,
        "BatchGetItem" => BatchGetItem,
        "BatchWriteItem" => BatchWriteItem,
        "TransactGetItems" => TransactGetItems,
        "TransactWriteItems" => TransactWriteItems,
        _ => new ApiAction(name, movesItems: name is "ExecuteStatement" or "BatchExecuteStatement" or "ExecuteTransaction"),
    };
}
