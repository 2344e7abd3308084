using Microsoft.Extensions.Logging;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class LoggingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Item_values_are_logged_only_on_request(bool asked)
    {
        using var server =
            new ScriptedServer(Error("InternalServerError", 500, "while reading quoted-value"), Ok("""{"Item":{"id":{"S":"stored-value"}}}"""));
        using var log = new RecordingLog();

        await server.Connect(ScriptedServer.Options with { LoggerFactory = log, LogItemValues = asked }).GetAsync();

        Assert.Contains("Information: GetItem on shop failed with InternalServerError on attempt 1", log.Text);
        Assert.Matches("Debug: GetItem on shop ended with success after [0-9.]+ ms and 1 retries", log.Text);
        Assert.All(["private-value", "quoted-value", "stored-value"], (string value) => Assert.Equal(asked, log.Text.Contains(value)));
    }

    [Fact]
    public async Task Only_faults_are_warnings_and_logging_does_not_change_the_request()
    {
        using var server = new ScriptedServer(Ok(), Error("ConditionalCheckFailedException"), Fault("reset"));
        using var log = new RecordingLog(LogLevel.Information);
        DynamoConnection connection = server.Connect(ScriptedServer.Options with { LoggerFactory = log });

        await connection.GetAsync();
        await Assert.ThrowsAsync<DynamoServiceException>(connection.CreateAsync);
        await Assert.ThrowsAsync<OutcomeUnknownException>(connection.IncrementAsync);

        Assert.StartsWith("Warning: UpdateItem on shop gave up with Dynaloom.OutcomeUnknownException", Assert.Single(log.Lines));
        Assert.Equal(Calls.GetBody, server.Requests[0].Body);
    }
}
