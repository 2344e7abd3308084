namespace Dynaloom.Embedded;

/// <summary>A request that an engine has answered. Each attempt of a retried call is one request.</summary>
public sealed class RecordedRequest
{
    internal RecordedRequest() { }

    /// <summary>DynamoDB's name for the action, such as <c>Query</c>.</summary>
    public required string Action { get; init; }

    /// <summary>The request's body.</summary>
    public required string Json { get; init; }

    /// <summary>The read capacity units that it consumed, indexes included, whether or not it asked for them.</summary>
    public double ReadUnits { get; init; }

    /// <summary>The write capacity units that it consumed, indexes included, whether or not it asked for them.</summary>
    public double WriteUnits { get; init; }

    /// <summary>The error that it got, such as <c>ConditionalCheckFailedException</c>; null if it succeeded.</summary>
    public string? ErrorCode { get; init; }

    /// <summary>Whether an injected fault kept the reply from the client.</summary>
    public bool ReplyLost { get; init; }

    /// <summary>The action and the body.</summary>
    public override string ToString() => $"{Action} {Json}";
}
