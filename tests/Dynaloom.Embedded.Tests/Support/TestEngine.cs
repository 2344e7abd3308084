using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Time.Testing;

namespace Dynaloom.Embedded.Tests;

/// <summary>An engine under a clock that the test moves, reached through its HTTP handler with no retries in between.</summary>
internal sealed class TestEngine : IDisposable
{
    private static readonly JsonSerializerOptions WithoutNulls = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, MaxDepth = 200 };

    private readonly HttpMessageInvoker _http;

    public TestEngine(string? path = null, EmbeddedOptions? options = null)
    {
        options = (options ?? new EmbeddedOptions()) with { TimeProvider = Clock, FlushToDisk = false };
        Connection = path is null ? EmbeddedDynamo.InMemory(options) : EmbeddedDynamo.Open(path, options);
        _http = new HttpMessageInvoker(Connection.CreateHandler());
    }

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public EmbeddedConnection Connection { get; }

    public EmbeddedFaults Faults => Connection.Faults;

    /// <summary>Creates the table, keyed by pk and sk.</summary>
    public TestEngine WithTable(string attributes = "pk:S sk:S", object[]? global = null, object[]? local = null, string? stream = null)
    {
        Call("CreateTable", new
        {
            TableName,
            BillingMode = "PAY_PER_REQUEST",
            KeySchema = KeyedBy("pk", "sk"),
            AttributeDefinitions = Definitions(attributes),
            GlobalSecondaryIndexes = global,
            LocalSecondaryIndexes = local,
            StreamSpecification = stream is null ? null : new { StreamEnabled = true, StreamViewType = stream },
        });
        return this;
    }

    public (int Status, JsonNode Body) Send(string action, HttpContent body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "http://localhost/") { Content = body };
        request.Headers.Add("X-Amz-Target", $"DynamoDB_20120810.{action}");
        using HttpResponseMessage response = _http.Send(request, CancellationToken.None);
        return ((int)response.StatusCode, JsonNode.Parse(response.Content.ReadAsStream(), documentOptions: new() { MaxDepth = 200 })!);
    }

    public (int Status, JsonNode Body) Send(string action, object request) => Send(action, new StringContent(request as string ?? Serialize(request)));

    public static string Serialize(object request) => JsonSerializer.Serialize(request, WithoutNulls);

    public JsonNode Call(string action, object request) => Send(action, request) switch
    {
        (200, var reply) => reply,
        (_, var error) => throw new RefusedException(error),
    };

    public JsonNode Put(object item) => Call("PutItem", new { TableName, Item = Attributes(item), ReturnConsumedCapacity = "INDEXES" });

    public JsonNode? Get(string pk, string sk = "s", bool consistent = true) =>
        Call("GetItem", new { TableName, Key = KeyOf(pk, sk), ConsistentRead = consistent })["Item"];

    public void Delete(string pk, string sk = "s") => Call("DeleteItem", new { TableName, Key = KeyOf(pk, sk) });

    public JsonNode Update(string pk, string expression, object? values = null, string returning = "ALL_NEW") => Call("UpdateItem", new
    {
        TableName,
        Key = KeyOf(pk),
        UpdateExpression = expression,
        ExpressionAttributeValues = ValueMap(values),
        ReturnValues = returning,
        ReturnConsumedCapacity = "INDEXES",
    });

    public JsonNode Query(
        string condition, object values, string? index = null, bool forward = true, int? limit = null, JsonNode? after = null) => Call("Query", new
        {
            TableName,
            IndexName = index,
            KeyConditionExpression = condition,
            ExpressionAttributeValues = ValueMap(values),
            ScanIndexForward = forward,
            Limit = limit,
            ExclusiveStartKey = after,
        });

    public JsonNode Scan(string? filter = null, object? values = null, string? index = null) =>
        Call("Scan", new { TableName, IndexName = index, FilterExpression = filter, ExpressionAttributeValues = ValueMap(values) });

    public JsonNode Transact(params object[] actions) => Call("TransactWriteItems", new { TransactItems = actions });

    public JsonNode Sql(string statement, params object[] parameters) =>
        Call("ExecuteStatement", new { Statement = statement, Parameters = parameters.Length == 0 ? null : parameters.Select(Typed) });

    public void EnableTimeToLive(bool enabled = true) =>
        Call("UpdateTimeToLive", new { TableName, TimeToLiveSpecification = new { Enabled = enabled, AttributeName = "expires" } });

    public string Iterator(string? arn = null, string type = "TRIM_HORIZON", string? sequence = null)
    {
        arn ??= Call("DescribeTable", new { TableName }).Text("Table.LatestStreamArn");
        string? shard = Call("DescribeStream", new { StreamArn = arn }).Text("StreamDescription.Shards.0.ShardId");
        return Call("GetShardIterator", new { StreamArn = arn, ShardId = shard, ShardIteratorType = type, SequenceNumber = sequence }).Text("ShardIterator")!;
    }

    public JsonArray Records(string? iterator = null) => Call("GetRecords", new { ShardIterator = iterator ?? Iterator() })["Records"]!.AsArray();

    public void Dispose()
    {
        _http.Dispose();
        Connection.Dispose();
    }
}
