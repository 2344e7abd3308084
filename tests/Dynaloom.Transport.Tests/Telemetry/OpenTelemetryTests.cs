using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Dynaloom.Embedded;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

[Collection<ProcessWide>]
public sealed class OpenTelemetryTests : IDisposable
{
    private const string Query = """{"TableName":"shop","IndexName":"gsi1"}""";

    private static readonly Answer Page = Ok("""
        {"Count":3,"ScannedCount":50,"Items":[],
         "ConsumedCapacity":{"TableName":"shop","CapacityUnits":2.5,"Table":{"CapacityUnits":0},"GlobalSecondaryIndexes":{"gsi1":{"CapacityUnits":2.5}}}}
        """);

    private readonly ConcurrentQueue<(string Name, double Value, Dictionary<string, object?> Tags)> _measured = new();
    private readonly ConcurrentQueue<Activity> _spans = new();
    private readonly MeterListener _meters = new();
    private readonly ActivityListener _tracer = new();

    public void Dispose()
    {
        _meters.Dispose();
        _tracer.Dispose();
    }

    [Fact]
    public async Task A_request_is_one_client_span_by_the_database_conventions()
    {
        using var server = new ScriptedServer(Fault("500"), Page);
        Trace();
        using Activity parent = new Activity("parent").Start();

        await server.Connect().CallAsync("Query", Query);

        Activity span = Assert.Single(_spans);
        Assert.Equal(
            ("Query shop", ActivityKind.Client, ActivityStatusCode.Unset, parent.Id), (span.DisplayName, span.Kind, span.Status, span.ParentId));
        Assert.Same(parent, Activity.Current);
        Assert.Equal("dynaloom.retry", Assert.Single(span.Events).Name);
        Dictionary<string, object?> expected = new()
        {
            ["db.system.name"] = "aws.dynamodb",
            ["db.operation.name"] = "Query",
            ["db.collection.name"] = "shop",
            ["aws.dynamodb.index_name"] = "gsi1",
            ["aws.dynamodb.count"] = 3,
            ["aws.dynamodb.scanned_count"] = 50,
            ["server.port"] = server.Address.Port,
            ["dynaloom.capacity.consumed"] = 2.5,
            ["dynaloom.retries"] = 1,
        };
        Assert.All(expected, tag => Assert.Equal(tag.Value, span.GetTagItem(tag.Key)));
    }

    [Fact]
    public async Task A_failure_is_recorded_by_its_code_and_without_its_message()
    {
        using var server = new ScriptedServer(Error("ValidationException", message: "private-value is too long"));
        Trace();
        Measure();

        await Assert.ThrowsAsync<DynamoServiceException>(() => server.Connect().GetAsync());

        Activity span = Assert.Single(_spans);
        Assert.Equal((ActivityStatusCode.Error, "ValidationException"), (span.Status, span.GetTagItem("error.type")));
        Assert.DoesNotContain("private-value", $"{span.StatusDescription} {string.Join(' ', span.TagObjects)}");
        Assert.Equal("ValidationException", Only("db.client.operation.duration").Tags["db.response.status_code"]);
    }

    [Theory]
    [InlineData("ThrottlingReasons")]
    [InlineData("throttlingReasons")]
    public async Task Metrics_show_duration_retries_throttles_capacity_and_items(string spelling)
    {
        string throttled = $$"""{"__type":"x#ThrottlingException","{{spelling}}":[{"reason":"IndexReadKeyRangeThroughputExceeded","resource":"arn"}]}""";
        using var server = new ScriptedServer(Raw(400, throttled), Page);
        var time = new SkippingTime();
        Measure();

        await server.Connect(ScriptedServer.Options with { TimeProvider = time }).CallAsync("Query", Query);

        Assert.Equal(time.GetElapsedTime(0).TotalSeconds, Only("db.client.operation.duration").Value);
        Assert.Equal("ThrottlingException", Only("dynaloom.retries").Tags["error.type"]);
        Assert.Equal("IndexReadKeyRangeThroughputExceeded", Only("dynaloom.throttles").Tags["dynaloom.throttle.reason"]);
        Assert.Equal((50, 3), (Only("dynaloom.items.examined").Value, Only("dynaloom.items.returned").Value));
        (double units, Dictionary<string, object?> tags) = Only("dynaloom.capacity.consumed");
        Assert.Equal((2.5, "gsi1", "read"), (units, tags["aws.dynamodb.index_name"], tags["dynaloom.capacity.kind"]));
    }

    [Fact]
    public async Task Capacity_is_measured_for_each_entity()
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory();
        var db = new NotesDb(connection);
        await db.EnsureTablesAsync();
        Measure(only: "dynaloom.capacity.consumed");

        await db.Notes.PutAsync(new Note("1", new string('x', 2500)));

        (double units, Dictionary<string, object?> tags) = Only("dynaloom.capacity.consumed");
        Assert.Equal((3.0, "Note", "notes", "write"), (units, tags["dynaloom.entity"], tags["db.collection.name"], tags["dynaloom.capacity.kind"]));
    }

    [Fact]
    public async Task Capacity_is_not_asked_for_unless_something_listens_for_it()
    {
        using var server = new ScriptedServer(Page);
        Measure(only: "db.client.operation.duration");

        await server.Connect().CallAsync("Query", Query);

        Assert.Single(_measured);
        Assert.Equal(Query, server.Requests[0].Body);
    }

    [Theory]
    [InlineData("ThrottlingError", "None")]
    [InlineData("ThrottlingError", "ConditionalCheckFailed")]
    public async Task Throttling_inside_a_transaction_is_counted(params string[] reasons)
    {
        using var handler = new StubHandler(_ => Front.Cancelled(reasons));
        await using var connection = DynamoConnection.ToAws(ScriptedServer.Options with { Handler = handler, MaxAttempts = 1 });
        Measure();

        await Assert.ThrowsAsync<DynamoServiceException>(() => connection.TransactAsync());

        Assert.Equal("ThrottlingError", Only("dynaloom.throttles").Tags["dynaloom.throttle.reason"]);
    }

    [Fact]
    public async Task A_batch_that_leaves_writes_unprocessed_is_counted_as_throttled()
    {
        const string Left = """{"UnprocessedItems":{"meters":[{"PutRequest":{"Item":{"pk":{"S":"METER#2"},"sk":{"S":"METER"}}}}]}}""";
        var replies = new Queue<string>([Left, "{}"]);
        using var handler = new StubHandler(_ => StubHandler.Reply(replies.Dequeue()));
        await using var connection = DynamoConnection.ToAws(ScriptedServer.Options with { Handler = handler });
        Measure();

        await new MetersDb(connection).Meters.PutManyAsync([new Meter(1), new Meter(2)]);

        Assert.Equal("UnprocessedItems", Only("dynaloom.throttles").Tags["dynaloom.throttle.reason"]);
    }

    [Theory]
    [InlineData("ListTables", "123456789012.ddb.eu-west-1.amazonaws.com")]
    [InlineData("GetRecords", "streams.dynamodb.eu-west-1.amazonaws.com")]
    public async Task Errors_spans_and_metrics_name_the_host_that_was_called(string action, string host)
    {
        using var handler = new StubHandler(_ => throw new HttpRequestException("Unreachable."));
        var credentials = new Amazon.Runtime.BasicAWSCredentials("AKID", "secret", "123456789012");
        await using var connection = DynamoConnection.ToAws(ScriptedServer.Options with { Handler = handler, Credentials = credentials, MaxAttempts = 1 });
        Trace();
        Measure();

        var error = await Assert.ThrowsAsync<DynamoTransportException>(() => connection.CallAsync(action, "{}"));

        Assert.Contains($"https://{host}/", error.Message);
        Assert.Equal((host, host), (Assert.Single(_spans).GetTagItem("server.address"), Only("db.client.operation.duration").Tags["server.address"]));
    }

    private (double Value, Dictionary<string, object?> Tags) Only(string name) =>
        Assert.Single(_measured.Where(measurement => measurement.Name == name).Select(measurement => (measurement.Value, measurement.Tags)));

    private void Trace()
    {
        _tracer.ShouldListenTo = source => source.Name == DynamoTelemetry.Name;
        _tracer.Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded;
        _tracer.ActivityStopped = _spans.Enqueue;
        ActivitySource.AddActivityListener(_tracer);
    }

    private void Measure(string? only = null)
    {
        _meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == DynamoTelemetry.Name && instrument.Name == (only ?? instrument.Name))
                listener.EnableMeasurementEvents(instrument);
        };
        _meters.SetMeasurementEventCallback<double>((instrument, value, tags, _) => _measured.Enqueue((instrument.Name, value, new(tags.ToArray()))));
        _meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) => _measured.Enqueue((instrument.Name, value, new(tags.ToArray()))));
        _meters.Start();
    }
}
