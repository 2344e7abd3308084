using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class InterceptorTests
{
    private readonly List<string> _events = [];

    [Fact]
    public async Task Interceptors_nest_around_the_request_and_see_its_timing_and_capacity()
    {
        using var server = new ScriptedServer(Error("ThrottlingException"), Error("ThrottlingException"), Ok("""
            {"ConsumedCapacity":[
              {"TableName":"shop","CapacityUnits":5,"Table":{"CapacityUnits":2},"GlobalSecondaryIndexes":{"gsi1":{"CapacityUnits":3}}},
              {"TableName":"audit","CapacityUnits":1.5}]}
            """));
        var time = new SkippingTime();
        Recorder outer = new("outer", _events), inner = new("inner", _events);

        await server.Connect(ScriptedServer.Options with { Interceptors = [outer, inner], TimeProvider = time }).TransactAsync();

        Assert.Equal(["outer before TransactWriteItems", "inner before TransactWriteItems", "inner after", "outer after"], _events);
        Assert.Equal([new("shop", "gsi1", 3), new("shop", null, 2), new CapacityUse("audit", null, 1.5)], outer.Outcome!.Capacity);
        Assert.Equal((6.5, 2, time.GetElapsedTime(0)), (outer.Outcome.CapacityUnits, outer.Outcome.Retries, outer.Outcome.Duration));
    }

    [Theory]
    [InlineData("GetItem", Calls.GetBody, "INDEXES")]
    [InlineData("PutItem", """ { "Item": {"ReturnConsumedCapacity":{"S":"an attribute"}} }""", "INDEXES")]
    [InlineData("GetItem", """{"Key":{},"ReturnConsumedCapacity":"TOTAL"}""", "TOTAL")]
    [InlineData("Scan", "{ }", null)]
    [InlineData("DescribeTable", """{"TableName":"shop"}""", null)]
    public async Task Capacity_is_asked_for_without_disturbing_the_request(string action, string body, string? asked)
    {
        using var server = new ScriptedServer(Ok());
        await server.Connect(ScriptedServer.Options with { Interceptors = [new Recorder("only", _events)] }).CallAsync(action, body);

        JsonNode expected = JsonNode.Parse(body)!;
        if (asked is not null)
            expected["ReturnConsumedCapacity"] = asked;
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(server.Requests[0].Body)), server.Requests[0].Body);
    }

    [Theory]
    [InlineData("""{"Items":[{"Count":{"N":"9"},"ConsumedCapacity":{"S":"x"}}],"Count":1,"ScannedCount":40}""", 1, 40)]
    [InlineData("""{"Count":"many","ConsumedCapacity":{"TableName":3}}""", null, null)]
    public async Task Counts_come_from_the_top_of_the_reply_and_odd_ones_do_not_fail_the_call(string reply, int? returned, int? examined)
    {
        using var server = new ScriptedServer(Ok(reply));
        var recorder = new Recorder("only", _events);

        Assert.Equal(reply, await server.Connect(ScriptedServer.Options with { Interceptors = [recorder] }).CallAsync("Query", Calls.GetBody));

        Assert.Equal((returned, examined, 0.0), (recorder.Outcome!.ItemsReturned, recorder.Outcome.ItemsExamined, recorder.Outcome.CapacityUnits));
    }

    [Fact]
    public async Task An_interceptor_can_stop_a_request_and_the_outer_ones_hear_of_it()
    {
        using var server = new ScriptedServer(Ok());
        Recorder outer = new("outer", _events), inner = new("inner", _events) { FailsBefore = true };

        var error =
            await Assert.ThrowsAsync<InvalidOperationException>(server.Connect(ScriptedServer.Options with { Interceptors = [outer, inner] }).PutAsync);

        Assert.Same(error, outer.Outcome!.Error);
        Assert.Null(inner.Outcome);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task An_interceptor_that_fails_afterwards_cannot_hide_a_write()
    {
        using var server = new ScriptedServer(Ok("{}"));
        using var log = new RecordingLog(LogLevel.Error);
        var options = ScriptedServer.Options with { Interceptors = [new Recorder("only", _events) { FailsAfter = true }], LoggerFactory = log };

        Assert.Equal("{}", await server.Connect(options).IncrementAsync());
        Assert.Contains("Recorder failed after UpdateItem", Assert.Single(log.Lines));
    }

    private sealed class Recorder(string name, List<string> events) : RequestInterceptor
    {
        public bool FailsBefore { get; init; }

        public bool FailsAfter { get; init; }

        public RequestOutcome? Outcome { get; private set; }

        public override ValueTask BeforeAsync(RequestInfo request, CancellationToken cancellationToken) => Note($"before {request.Action}", FailsBefore);

        public override ValueTask AfterAsync(RequestInfo request, RequestOutcome outcome, CancellationToken cancellationToken)
        {
            Outcome = outcome;
            return Note("after", FailsAfter);
        }

        private async ValueTask Note(string what, bool fails)
        {
            await Task.Yield();
            events.Add(fails ? throw new InvalidOperationException(what) : $"{name} {what}");
        }
    }
}
