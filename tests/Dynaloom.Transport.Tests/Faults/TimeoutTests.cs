using Microsoft.Extensions.Time.Testing;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class TimeoutTests
{
    private readonly FakeTimeProvider _time = new();

    private DynamoConnectionOptions Options => ScriptedServer.Options with { TimeProvider = _time };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stalled_attempt_is_abandoned_for_another(bool inBody)
    {
        using var server = new ScriptedServer(inBody ? StallInBody : Stall, Ok());
        Assert.Equal(Found, await AfterStallOfAsync(TimeSpan.FromSeconds(10), server, server.Connect(Options).GetAsync()));
    }

    [Fact]
    public async Task The_overall_timeout_cuts_an_attempt_short_and_allows_no_other()
    {
        using var server = new ScriptedServer(Stall, Ok());
        Task<string> call = server.Connect(Options with { Timeout = TimeSpan.FromSeconds(3) }).GetAsync();

        var error = await Assert.ThrowsAsync<DynamoTransportException>(() => AfterStallOfAsync(TimeSpan.FromSeconds(3), server, call));

        Assert.Equal((TransportFailure.Timeout, 1), (error.Failure, server.Requests.Count));
    }

    [Fact]
    public async Task The_overall_timeout_ends_the_retries()
    {
        using var server = new ScriptedServer(Error("ThrottlingException"));
        var time = new SkippingTime();

        var error = await Assert.ThrowsAsync<DynamoServiceException>(server.Connect(Options with { TimeProvider = time, MaxAttempts = 400 }).PutAsync);

        Assert.True(error.IsThrottling);
        Assert.InRange(time.GetElapsedTime(0).TotalSeconds, 24.9, 30);
    }

    [Fact]
    public async Task An_increment_that_times_out_has_an_unknown_outcome()
    {
        using var server = new ScriptedServer(Stall, Ok());
        Task<string> call = server.Connect(Options).IncrementAsync();

        var error = await Assert.ThrowsAsync<OutcomeUnknownException>(() => AfterStallOfAsync(TimeSpan.FromSeconds(10), server, call));

        Assert.Equal(TransportFailure.Timeout, Assert.IsType<DynamoTransportException>(error.InnerException).Failure);
    }

    [Fact]
    public async Task A_real_timer_ends_a_stall_and_leaves_the_connection_usable()
    {
        using var server = new ScriptedServer(Ok(), StallInBody, Ok());
        DynamoConnection connection = server.Connect(ScriptedServer.Options with { AttemptTimeout = TimeSpan.FromMilliseconds(400) });
        for (int call = 0; call < 3; call++)
            Assert.Equal(Found, await connection.GetAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Cancelling_ends_a_stalled_call_with_the_callers_token_and_spares_the_next_call(bool inBody)
    {
        using var server = new ScriptedServer(inBody ? StallInBody : Stall, Ok());
        using var cancellation = new CancellationTokenSource();
        DynamoConnection connection = server.Connect();
        Task<string> call = connection.GetAsync(cancellation.Token);
        await server.FirstRequest;

        await cancellation.CancelAsync();

        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call)).CancellationToken);
        Assert.Equal(Found, await connection.GetAsync());
    }

    [Fact]
    public async Task Cancelling_ends_a_pause()
    {
        using var server = new ScriptedServer(Error("TransactionInProgressException"), Ok());
        using var log = new RecordingLog();
        using var cancellation = new CancellationTokenSource();
        Task<string> call = server.Connect(Options with { MaxAttempts = 2, LoggerFactory = log }).GetAsync(cancellation.Token);
        while (!log.Text.Contains("retrying in 5000 ms"))
            await Task.Delay(5, TestContext.Current.CancellationToken);

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task A_call_that_is_already_cancelled_sends_nothing()
    {
        var handler = new StubHandler();
        await using var connection = DynamoConnection.ToAws(Options with { Handler = handler });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => connection.GetAsync(new CancellationToken(canceled: true)));
        Assert.Empty(handler.Requests);
    }

    private async Task<string> AfterStallOfAsync(TimeSpan stall, ScriptedServer server, Task<string> call)
    {
        await server.FirstRequest;
        _time.Advance(stall);
        return await call;
    }
}
