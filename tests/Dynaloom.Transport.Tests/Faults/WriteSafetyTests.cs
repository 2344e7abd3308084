using System.Net;
using System.Net.Sockets;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class WriteSafetyTests
{
    private static DynamoConnectionOptions Options => ScriptedServer.Options with { TimeProvider = new SkippingTime() };

    [Theory]
    [MemberData(nameof(FaultsThatLoseTheReply), MemberType = typeof(Answers))]
    public async Task An_increment_is_never_resent_after(string fault)
    {
        // The first call leaves a connection in the pool, which is where an HTTP stack might resend on its own.
        using var server = new ScriptedServer(Ok(), Fault(fault), Ok());
        DynamoConnection connection = server.Connect(Options);
        await connection.GetAsync();

        var error = await Assert.ThrowsAsync<OutcomeUnknownException>(connection.IncrementAsync);

        Assert.Equal(2, server.Requests.Count);
        Assert.Contains("transaction", error.Message);
    }

    [Theory]
    [InlineData("ProvisionedThroughputExceededException", 400)]
    [InlineData("ThrottlingException", 400)]
    [InlineData("RequestLimitExceeded", 400)]
    [InlineData("SlowDown", 429)]
    public async Task An_increment_is_resent_after_throttling(string code, int status)
    {
        using var server = new ScriptedServer(Error(code, status), Ok());
        await server.Connect(Options).IncrementAsync();
        Assert.Equal(2, server.Requests.Count);
    }

    [Fact]
    public async Task An_increment_that_never_connected_is_retried_and_known_not_to_have_been_applied()
    {
        // Bound but not listening: the port is ours, and refuses connections.
        using var port = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        port.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var log = new RecordingLog();
        await using var connection =
            DynamoConnection.ToEndpoint(new Uri($"http://{port.LocalEndPoint}"), Options with { LoggerFactory = log, MaxAttempts = 2 });

        Assert.Equal(TransportFailure.Network, (await Assert.ThrowsAsync<DynamoTransportException>(connection.IncrementAsync)).Failure);
        Assert.Contains("gave up with Network after 2 attempts", log.Text);
    }

    [Theory]
    [InlineData(HttpRequestError.NameResolutionError, true)]
    [InlineData(HttpRequestError.Unknown, false)]
    public async Task Another_handler_is_believed_only_when_it_says_that_it_never_connected(HttpRequestError kind, bool resent)
    {
        int attempts = 0;
        var handler = new StubHandler(_ => ++attempts == 1 ? throw new HttpRequestException(kind) : StubHandler.Reply());
        await using var connection = DynamoConnection.ToAws(Options with { Handler = handler });

        Exception? error = await Record.ExceptionAsync(connection.IncrementAsync);

        Assert.Equal(resent ? (2, null) : (1, typeof(OutcomeUnknownException)), (attempts, error?.GetType()));
    }

    [Theory]
    [MemberData(nameof(FaultsThatLoseTheReply), MemberType = typeof(Answers))]
    public async Task A_conditional_write_is_not_reported_as_a_conflict_with_itself_after(string fault)
    {
        using var server = new ScriptedServer(Fault(fault), Error("ThrottlingException"), Error("ConditionalCheckFailedException"));
        var error = await Assert.ThrowsAsync<OutcomeUnknownException>(server.Connect(Options).CreateAsync);
        Assert.Contains("ConditionalCheckFailedException, which its own first attempt may have caused", error.Message);
    }

    [Fact]
    public async Task A_conditional_write_that_succeeds_when_resent_is_a_success()
    {
        using var server = new ScriptedServer(Fault("reset"), Ok("{}"));
        Assert.Equal("{}", await server.Connect(Options).CreateAsync());
    }

    [Fact]
    public async Task A_conflict_after_mere_throttling_is_a_plain_conflict()
    {
        using var server = new ScriptedServer(Error("ThrottlingException"), Error("ConditionalCheckFailedException"));
        Assert.Equal("ConditionalCheckFailedException", (await Assert.ThrowsAsync<DynamoServiceException>(server.Connect(Options).CreateAsync)).Code);
    }

    [Theory]
    [InlineData("ThrottlingException")]
    [InlineData("ExpiredTokenException")]
    [InlineData("TransactionConflictException")]
    public async Task A_put_that_may_have_been_applied_does_not_end_in_an_error_that_says_it_was_not(string later)
    {
        using var server = new ScriptedServer(Fault("500"), Error(later));
        var error = await Assert.ThrowsAsync<OutcomeUnknownException>(server.Connect(Options).PutAsync);
        Assert.Equal(500, Assert.IsType<DynamoServiceException>(error.InnerException).StatusCode);
    }

    [Fact]
    public async Task A_transaction_is_resent_only_with_a_token_and_then_its_cancellation_is_believed()
    {
        using var server = new ScriptedServer(Fault("reset"), Fault("reset"), Error("TransactionCanceledException"));
        DynamoConnection connection = server.Connect(Options);

        await Assert.ThrowsAsync<OutcomeUnknownException>(() => connection.TransactAsync(withToken: false));
        await Assert.ThrowsAsync<DynamoServiceException>(() => connection.TransactAsync());

        Assert.Equal(3, server.Requests.Count);
        Assert.Equal(server.Requests[1].Body, server.Requests[2].Body);
    }

    [Theory]
    [InlineData("PutItem", """{"Item":{"ConditionExpression":{"S":"only an attribute"}}}""", true)]
    [InlineData("DeleteItem", """{"ReturnValues":"ALL_OLD"}""", false)]
    [InlineData("BatchWriteItem", "{}", true)]
    [InlineData("ExecuteStatement", """{"Statement":" select * from shop"}""", true)]
    [InlineData("ExecuteStatement", """{"Statement":"UPDATE shop SET n = n + 1"}""", false)]
    [InlineData("CreateBackup", "{}", false)]
    [InlineData("SomeFutureAction", "{}", false)]
    [InlineData("PutItem", "not json", false)]
    public async Task A_raw_call_is_resent_only_where_that_is_plainly_safe(string action, string body, bool resent)
    {
        using var server = new ScriptedServer(Fault("500"), Ok());
        Exception? error = await Record.ExceptionAsync(() => server.Connect(Options).CallAsync(action, body));
        Assert.Equal(resent ? (2, null) : (1, typeof(OutcomeUnknownException)), (server.Requests.Count, error?.GetType()));
    }
}
