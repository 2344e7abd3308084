using Amazon.DynamoDBv2;
using Amazon.DynamoDBv2.DataModel;
using Amazon.DynamoDBv2.DocumentModel;
using Amazon.DynamoDBv2.Model;
using Amazon.Runtime;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Dynaloom.Benchmarks;

/// <summary>The client's cost for a whole call (build, sign, HTTP through a stub, check, parse), beside the SDK's mapper.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class CallBenchmarks
{
    private const int QueryItems = 1000;

    private static readonly Uri Endpoint = new("http://127.0.0.1:1");
    private static readonly OrderKey Key = new(BenchmarkItem.Pk, BenchmarkItem.Sk);
    private static readonly string QueryReply = BenchmarkItem.QueryReply(BenchmarkItem.Json, QueryItems);
    private static readonly string UpdateReply = $$"""{"Attributes":{{BenchmarkItem.Json}}}""";

    private readonly OrderDb _query = Ours(QueryReply);
    private readonly OrderDb _get = Ours(BenchmarkItem.GetReply(BenchmarkItem.Json));
    private readonly OrderDb _templatedQuery = Ours(BenchmarkItem.QueryReply(BenchmarkItem.TemplatedJson, QueryItems));
    private readonly OrderDb _templatedGet = Ours(BenchmarkItem.GetReply(BenchmarkItem.TemplatedJson));
    private readonly OrderDb _put = Ours("{}");
    private readonly OrderDb _update = Ours(UpdateReply);
    private readonly OrderDb _batch = Ours("""{"UnprocessedItems":{}}""");

    private readonly DynamoDBContext _sdkQuery = Theirs(QueryReply);
    private readonly DynamoDBContext _sdkGet = Theirs(BenchmarkItem.GetReply(BenchmarkItem.Json));
    private readonly DynamoDBContext _sdkPut = Theirs("{}");
    private readonly DynamoDBContext _sdkBatch = Theirs("""{"UnprocessedItems":{}}""");
    private readonly AmazonDynamoDBClient _sdkUpdate = SdkClients.Create(Endpoint, new StubHandler(UpdateReply));

    private List<Order> _orders = [];
    private Order[] _batchOrders = [];
    private SdkOrder[] _sdkOrders = [];
    private TemplatedOrder _templatedOrder = null!;

    /// <summary>Reads the items that the writes use, and checks that both clients really map them.</summary>
    [GlobalSetup]
    public async Task ReadItemsAsync()
    {
        (_orders, var theirs, var templated) = (await Query(), await SdkQuery(), await TemplatedQuery());
        (_batchOrders, _sdkOrders, _templatedOrder) = ([.. _orders.Take(25)], [.. theirs.Take(25)], templated[0]);
        object[] expected = [QueryItems, "o-00001000", 3.75m, "Wellington", 3];
        object[][] actual =
        [
            [_orders.Count, _orders[^1].OrderId, _orders[^1].Lines[2].Price, _orders[^1].ShipTo.City, _orders[^1].Tags.Count],
            [theirs.Count, theirs[^1].OrderId, theirs[^1].Lines[2].Price, theirs[^1].ShipTo.City, theirs[^1].Tags.Count],
            [templated.Count, templated[^1].OrderId, templated[^1].Lines[2].Price, templated[^1].ShipTo.City, templated[^1].Tags.Count],
        ];
        if (!Array.TrueForAll(actual, values => values.SequenceEqual(expected)))
            throw new InvalidOperationException("A client did not read the benchmark's item.");
    }

    [Benchmark(Baseline = true), BenchmarkCategory("query")]
    public Task<List<SdkOrder>> SdkQuery() => _sdkQuery.QueryAsync<SdkOrder>(BenchmarkItem.Pk).GetRemainingAsync();

    [Benchmark, BenchmarkCategory("query")]
    public Task<List<Order>> Query() => _query.Orders.Query(BenchmarkItem.Pk).ToListAsync();

    [Benchmark, BenchmarkCategory("query")]
    public Task<List<TemplatedOrder>> TemplatedQuery() => _templatedQuery.TemplatedOrders.Query("c-00001").ToListAsync();

    /// <summary>Allocates exactly the objects that the query returns, as the floor for its memory.</summary>
    [Benchmark, BenchmarkCategory("query")]
    public List<Order> ObjectsAlone() => _orders.ConvertAll(order => new Order(
        new(order.Pk), new(order.Sk), new(order.OrderId), new(order.Email), order.Status, order.PlacedAt, order.Total, order.Quantity, order.Version,
        order.Gift, new(order.Note), Copy(order.Tags), new Address(new(order.ShipTo.Street), new(order.ShipTo.City), new(order.ShipTo.Zip)),
        order.Lines.ConvertAll(static line => new Line(new(line.Sku), line.Count, line.Price))));

    [Benchmark(Baseline = true), BenchmarkCategory("get")]
    public Task<SdkOrder?> SdkGet() => _sdkGet.LoadAsync<SdkOrder?>(BenchmarkItem.Pk, BenchmarkItem.Sk);

    [Benchmark, BenchmarkCategory("get")]
    public Task<Order?> Get() => _get.Orders.GetAsync(Key);

    [Benchmark, BenchmarkCategory("get")]
    public Task<TemplatedOrder?> TemplatedGet() => _templatedGet.TemplatedOrders.GetAsync(new TemplatedOrderKey("c-00001", "o-00000001"));

    [Benchmark(Baseline = true), BenchmarkCategory("put")]
    public Task SdkPut() => _sdkPut.SaveAsync(_sdkOrders[0]);

    [Benchmark, BenchmarkCategory("put")]
    public Task Put() => _put.Orders.PutAsync(_orders[0]);

    [Benchmark, BenchmarkCategory("put")]
    public Task TemplatedPut() => _put.TemplatedOrders.PutAsync(_templatedOrder);

    /// <summary>The mapper has no partial update, so this is the SDK's client with a hand-written expression, then the mapper on the result.</summary>
    [Benchmark(Baseline = true), BenchmarkCategory("update")]
    public async Task<SdkOrder> SdkConditionalUpdate()
    {
        var reply = await _sdkUpdate.UpdateItemAsync(new UpdateItemRequest
        {
            TableName = "orders",
            Key = new() { ["pk"] = new(BenchmarkItem.Pk), ["sk"] = new(BenchmarkItem.Sk) },
            UpdateExpression = "SET #s = :paid, #t = #t + :five",
            ConditionExpression = "attribute_exists(pk) AND #s = :open",
            ExpressionAttributeNames = new() { ["#s"] = "status", ["#t"] = "total" },
            ExpressionAttributeValues = new() { [":paid"] = new("Paid"), [":open"] = new("Open"), [":five"] = new() { N = "5" } },
            ReturnValues = ReturnValue.ALL_NEW,
        });
        return _sdkGet.FromDocument<SdkOrder>(Document.FromAttributeMap(reply.Attributes));
    }

    [Benchmark, BenchmarkCategory("update")]
    public Task<Order> ConditionalUpdate() =>
        _update.Orders.Update(Key, o => { o.Status = Status.Paid; o.Total += 5; }).If(o => o.Status == Status.Open).ExecuteAsync();

    [Benchmark(Baseline = true), BenchmarkCategory("batch")]
    public Task SdkBatchOf25()
    {
        var batch = _sdkBatch.CreateBatchWrite<SdkOrder>();
        batch.AddPutItems(_sdkOrders);
        return batch.ExecuteAsync();
    }

    [Benchmark, BenchmarkCategory("batch")]
    public Task BatchOf25() => _batch.Orders.PutManyAsync(_batchOrders);

    private static HashSet<string> Copy(HashSet<string> tags)
    {
        var copy = new HashSet<string>(tags.Count);
        foreach (var tag in tags)
            copy.Add(new string(tag));
        return copy;
    }

    private static OrderDb Ours(string reply) => new(DynamoConnection.ToEndpoint(
        Endpoint,
        new DynamoConnectionOptions { Region = "us-east-1", Credentials = new BasicAWSCredentials("id", "secret"), Handler = new StubHandler(reply) }));

    private static DynamoDBContext Theirs(string reply) => SdkClients.Mapper(SdkClients.Create(Endpoint, new StubHandler(reply)));
}
