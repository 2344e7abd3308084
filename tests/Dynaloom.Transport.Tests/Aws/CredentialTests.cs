using System.Globalization;
using Amazon.Runtime;
using Microsoft.Extensions.Time.Testing;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class CredentialTests
{
    [Fact]
    public async Task Rotated_credentials_are_used_from_the_next_second()
    {
        using var server = new ScriptedServer(Ok());
        var time = new FakeTimeProvider();
        string key = "FIRST";
        DynamoConnection connection = server.Connect(ScriptedServer.Options with { Credentials = new Provider(() => key), TimeProvider = time });

        await connection.GetAsync();
        key = "SECOND";
        time.Advance(TimeSpan.FromSeconds(1));
        await connection.GetAsync();

        Assert.Equal(["FIRST", "SECOND"], KeysSeenBy(server));
    }

    [Fact]
    public async Task Credentials_that_expire_early_are_fetched_anew_and_even_an_increment_is_resent()
    {
        using var server = new ScriptedServer(Error("ExpiredTokenException"), Ok());
        using var credentials = new CachingProvider();

        await server.Connect(ScriptedServer.Options with { Credentials = credentials }).IncrementAsync();

        Assert.Equal(["KEY1", "KEY2"], KeysSeenBy(server));
    }

    [Theory]
    [InlineData("ExpiredTokenException")]
    [InlineData("UnrecognizedClientException")]
    [InlineData("InvalidSignatureException")]
    public async Task Credentials_that_cannot_change_are_not_tried_twice(string code)
    {
        using var server = new ScriptedServer(Error(code, headers: DateHeader(DateTimeOffset.UtcNow.AddMinutes(2))));
        Assert.Equal(code, (await Assert.ThrowsAsync<DynamoServiceException>(server.Connect().PutAsync)).Code);
        Assert.Single(server.Requests);
    }

    [Theory]
    [InlineData(-90)]
    [InlineData(20)]
    public async Task A_wrong_clock_is_corrected_from_the_Date_header_and_stays_so(int minutes)
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2030, 1, 1, 0, 10, 0, TimeSpan.Zero));
        DateTimeOffset serviceTime = time.GetUtcNow().AddMinutes(minutes);
        using var server = new ScriptedServer(Error("InvalidSignatureException", headers: DateHeader(serviceTime)), Ok());
        DynamoConnection connection = server.Connect(ScriptedServer.Options with { TimeProvider = time });

        await connection.IncrementAsync();
        await connection.GetAsync();

        string corrected = serviceTime.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        Assert.Equal(["20300101T001000Z", corrected, corrected], server.Requests.Select(request => request.Headers["X-Amz-Date"]));
    }

    [Fact]
    public async Task A_provider_that_fails_is_reported_with_its_cause_and_asked_again_by_the_next_call()
    {
        using var server = new ScriptedServer(Ok());
        string? key = null;
        var credentials = new Provider(() => key ?? throw new AmazonClientException("The role is gone."));
        DynamoConnection connection = server.Connect(ScriptedServer.Options with { Credentials = credentials });

        var error = await Assert.ThrowsAsync<DynamoTransportException>(connection.IncrementAsync);
        key = "BACK";
        await connection.GetAsync();

        Assert.Equal((TransportFailure.Credentials, "The role is gone."), (error.Failure, error.InnerException!.Message));
        Assert.Equal(["BACK"], KeysSeenBy(server));
    }

    [Fact]
    public async Task A_provider_that_blocks_is_left_behind_by_the_timeout()
    {
        using var server = new ScriptedServer(Ok());
        var released = new TaskCompletionSource<string>();
        var options = ScriptedServer.Options with { Credentials = new Provider(() => released.Task.Result), Timeout = TimeSpan.FromMilliseconds(100) };

        var error = await Assert.ThrowsAsync<DynamoTransportException>(server.Connect(options).IncrementAsync);
        released.SetResult("LATE");

        Assert.Equal(TransportFailure.Timeout, error.Failure);
        Assert.Contains("for credentials", error.Message);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task A_key_with_a_line_break_is_refused_before_it_reaches_a_header()
    {
        using var server = new ScriptedServer(Ok());
        var options = ScriptedServer.Options with { Credentials = new SessionAWSCredentials("AKID", "secret", "token\r\nX-Other: 1") };

        Assert.Contains("line break", (await Assert.ThrowsAsync<DynamoTransportException>(() => server.Connect(options).GetAsync())).Message);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task Secrets_reach_no_exception_log_or_ToString()
    {
        using var server = new ScriptedServer(
            Raw(502, "<html>x-amz-security-token: session-token</html>"),
            Error("InvalidSignatureException", message: "The canonical string should have been x-amz-security-token:session-token"));
        using var log = new RecordingLog();
        var options = ScriptedServer.Options with
        {
            Credentials = new SessionAWSCredentials("AKID", "top-secret", "session-token"),
            LoggerFactory = log,
            LogItemValues = true,
        };
        DynamoConnection connection = server.Connect(options);

        var error = await Assert.ThrowsAsync<DynamoServiceException>(() => connection.GetAsync());

        string everything = $"{error} {log.Text} {options} {connection} {connection.GetSettings()}";
        Assert.Contains("x-amz-security-token:[redacted]", everything);
        Assert.DoesNotContain("session-token", everything);
        Assert.DoesNotContain("top-secret", everything);
    }

    private static string DateHeader(DateTimeOffset time) => $"Date: {time:R}\r\n";

    private static IEnumerable<string> KeysSeenBy(ScriptedServer server) =>
        server.Requests.Select(request => request.Headers["Authorization"].Split('=', '/')[1]);

    private sealed class Provider(Func<string> key) : AWSCredentials
    {
        public override ImmutableCredentials GetCredentials() => new(key(), "secret", "token");
    }

    private sealed class CachingProvider : RefreshingAWSCredentials
    {
        private int _fetched;

        protected override CredentialsRefreshState GenerateNewCredentials() =>
            new(new ImmutableCredentials($"KEY{++_fetched}", "secret", "token"), DateTime.UtcNow.AddHours(6));
    }
}
