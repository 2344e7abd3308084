using System.Net;
using Microsoft.Extensions.Time.Testing;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class RetryTests
{
    private readonly SkippingTime _time = new();

    private DynamoConnectionOptions Options => ScriptedServer.Options with { TimeProvider = _time };

    [Theory]
    [MemberData(nameof(FaultsThatLoseTheReply), MemberType = typeof(Answers))]
    public async Task A_read_survives(string fault)
    {
        using var server = new ScriptedServer(Fault(fault), Fault(fault), Ok());
        Assert.Equal(Found, await server.Connect(Options).GetAsync());
        Assert.Equal([Calls.GetBody, Calls.GetBody, Calls.GetBody], server.Requests.Select(request => request.Body));
    }

    [Theory]
    [InlineData("reset", TransportFailure.Network)]
    [InlineData("cut short", TransportFailure.Network)]
    [InlineData("cut short without a length", TransportFailure.DamagedReply)]
    [InlineData("wrong crc", TransportFailure.DamagedReply)]
    [InlineData("cut gzip", TransportFailure.DamagedReply)]
    [InlineData("proxy page with 200", TransportFailure.DamagedReply)]
    public async Task A_fault_that_lasts_ends_in_an_error_that_names_the_call(string fault, TransportFailure expected)
    {
        using var server = new ScriptedServer(Fault(fault));

        var error = await Assert.ThrowsAsync<DynamoTransportException>(() => server.Connect(Options with { MaxAttempts = 3 }).GetAsync());

        Assert.Equal((expected, 3), (error.Failure, server.Requests.Count));
        Assert.StartsWith("GetItem on table 'shop'", error.Message);
    }

    [Theory]
    [InlineData("ValidationException")]
    [InlineData("ConditionalCheckFailedException")]
    [InlineData("TransactionConflictException")]
    [InlineData("TransactionCanceledException")]
    [InlineData("AccessDeniedException")]
    public async Task A_refusal_is_not_retried(string code)
    {
        using var server = new ScriptedServer(Error(code, headers: "x-amzn-RequestId: R1\r\n"));

        var error = await Assert.ThrowsAsync<DynamoServiceException>(server.Connect(Options).CreateAsync);

        Assert.Equal((code, 400, "R1", 1), (error.Code, error.StatusCode, error.RequestId, server.Requests.Count));
    }

    [Fact]
    public async Task Pauses_are_random_and_grow_up_to_a_cap()
    {
        using var server = new ScriptedServer(Fault("500"));
        var options = Options with { MaxAttempts = 41, Timeout = Timeout.InfiniteTimeSpan };

        await Assert.ThrowsAsync<DynamoServiceException>(() => server.Connect(options).GetAsync());

        // A pause of under a millisecond needs no timer, so the list may be short of its first entries.
        TimeSpan[] pauses = [.. _time.Pauses];
        Assert.InRange(pauses.Length, 35, 40);
        Assert.All(pauses.Index(), pause => Assert.InRange(pause.Item.TotalMilliseconds, 0, Math.Min(5000, 25 * Math.Pow(2, pause.Index + 40 - pauses.Length))));
        Assert.True(pauses[^30..].Distinct().Count() > 20);
        Assert.True(pauses.Max() > TimeSpan.FromSeconds(2));
    }

    [Fact]
    public async Task An_outage_uses_up_the_retry_budget_and_successes_restore_it()
    {
        bool down = true;
        var handler = new StubHandler(_ => down ? StubHandler.Reply("{}", HttpStatusCode.ServiceUnavailable) : StubHandler.Reply());
        await using var connection = DynamoConnection.ToAws(Options with { Handler = handler });
        for (int call = 0; call < 100; call++)
            Assert.Equal(6, await AttemptsOfFailingCallAsync());
        Assert.Equal(1, await AttemptsOfFailingCallAsync());

        down = false;
        for (int call = 0; call < 10; call++)
            await connection.GetAsync();
        down = true;
        Assert.Equal(3, await AttemptsOfFailingCallAsync());

        async Task<int> AttemptsOfFailingCallAsync()
        {
            handler.Requests.Clear();
            await Assert.ThrowsAsync<DynamoServiceException>(() => connection.GetAsync());
            return handler.Requests.Count;
        }
    }

    [Fact]
    public async Task A_transaction_in_progress_is_retried_five_seconds_after_its_first_attempt()
    {
        using var server = new ScriptedServer(Fault("reset"), Error("TransactionInProgressException"), Ok("{}"));
        await server.Connect(Options with { MaxAttempts = 3 }).TransactAsync();
        Assert.InRange(_time.GetElapsedTime(0).TotalSeconds, 4.99, 5.01);
    }

    [Fact]
    public async Task A_frozen_clock_does_not_stop_retries()
    {
        using var server = new ScriptedServer(Fault("500"), Fault("500"), Fault("500"), Ok());
        Assert.Equal(Found, await server.Connect(Options with { TimeProvider = new FakeTimeProvider() }).GetAsync());
    }

    [Fact]
    public async Task A_connection_is_reused_until_its_lifetime_ends_so_that_the_name_is_looked_up_again()
    {
        using var server = new ScriptedServer(Ok());
        foreach (TimeSpan lifetime in new[] { TimeSpan.FromMinutes(2), TimeSpan.FromMilliseconds(1) })
        {
            DynamoConnection connection = server.Connect(Options with { ConnectionLifetime = lifetime });
            await connection.GetAsync();
            await Task.Delay(50);
            await connection.GetAsync();
        }

        Assert.Equal([0, 0, 1, 2], server.Requests.Select(request => request.Connection));
    }
}
