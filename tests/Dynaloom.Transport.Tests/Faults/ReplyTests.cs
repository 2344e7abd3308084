using System.IO.Hashing;
using System.Text;
using static Dynaloom.Transport.Tests.Answers;

namespace Dynaloom.Transport.Tests;

public sealed class ReplyTests
{
    private const string Gzipped = "Content-Encoding: gzip\r\n";

    private static readonly string Large = $$"""{"text":"{{new Random(1).GetString("abcdefgh", 300_000)}}"}""";

    [Fact]
    public async Task A_gzipped_reply_is_checked_as_sent_and_then_unpacked()
    {
        using var server = new ScriptedServer(Checked(200, Gzip(Large), Gzipped));
        Assert.Equal(Large, await server.Connect(ScriptedServer.Options with { AcceptGzip = true }).GetAsync());
        Assert.Equal("gzip", Assert.Single(server.Requests).Headers["Accept-Encoding"]);
    }

    [Fact]
    public async Task A_gzipped_error_is_read()
    {
        using var server = new ScriptedServer(Checked(400, Gzip("""{"__type":"x#ValidationException"}"""), Gzipped));
        Assert.Equal("ValidationException", (await Assert.ThrowsAsync<DynamoServiceException>(() => server.Connect().GetAsync())).Code);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_reply_may_reach_the_limit_but_not_pass_it(bool gzipped)
    {
        using var server = new ScriptedServer(gzipped ? Checked(200, Gzip(Large), Gzipped) : Ok(Large));
        Assert.Equal(Large, await server.Connect(ScriptedServer.Options with { MaxReplyBytes = Large.Length }).GetAsync());

        DynamoConnection strict = server.Connect(ScriptedServer.Options with { MaxReplyBytes = Large.Length - 1 });
        var error = await Assert.ThrowsAsync<DynamoTransportException>(() => strict.GetAsync());

        Assert.Equal((TransportFailure.ReplyTooLarge, 2), (error.Failure, server.Requests.Count));
    }

    [Fact]
    public async Task No_flipped_bit_gets_past_the_checksum()
    {
        byte[] body = Encoding.UTF8.GetBytes(Found);
        string checksum = $"x-amz-crc32: {Crc32.HashToUInt32(body)}\r\n";
        using var server = new ScriptedServer(
            [.. body.Select((_, at) => Raw(200, [.. body[..at], (byte)(body[at] ^ (1 << (at % 8))), .. body[(at + 1)..]], checksum))]);
        DynamoConnection connection = server.Connect(ScriptedServer.Options with { MaxAttempts = 1 });

        foreach (byte _ in body)
            Assert.Contains("checksum", (await Assert.ThrowsAsync<DynamoTransportException>(() => connection.GetAsync())).Message);
    }

    [Theory]
    [InlineData("""{"__type":"com.amazon.coral.validate#ValidationException","message":"lower"}""", "", "ValidationException", "lower")]
    [InlineData("""{ "Message": "upper", "__type": "SerializationException" }""", "", "SerializationException", "upper")]
    [InlineData("""{"message":"in a header"}""", "x-amzn-ErrorType: AccessDeniedException:http://internal/\r\n", "AccessDeniedException", "in a header")]
    [InlineData("<html>Forbidden</html>", "", "Http400", "any proxy")]
    [InlineData("""{"__type":7,"message":[]}""", "", "Http400", "any proxy")]
    [InlineData("""{"__type":"\ud800"}""", "", "Http400", "any proxy")]
    [InlineData("[]", "", "Http400", "any proxy")]
    [InlineData("", "", "Http400", "any proxy")]
    public async Task Errors_are_read_in_all_their_spellings(string body, string headers, string code, string message)
    {
        using var server = new ScriptedServer(Raw(400, body, headers));

        var error = await Assert.ThrowsAsync<DynamoServiceException>(() => server.Connect().GetAsync());

        Assert.Equal(code, error.Code);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public async Task A_redirect_is_not_followed()
    {
        using var elsewhere = new ScriptedServer(Ok());
        using var server = new ScriptedServer(Raw(307, "", $"Location: {elsewhere.Address}\r\n"));
        Assert.Equal("Http307", (await Assert.ThrowsAsync<DynamoServiceException>(() => server.Connect().GetAsync())).Code);
        Assert.Empty(elsewhere.Requests);
    }

    [Fact]
    public async Task An_action_with_nothing_to_say_may_answer_with_nothing()
    {
        using var server = new ScriptedServer(Raw(200, ""));
        Assert.Equal("{}", await server.Connect().CallAsync("TagResource", "{}"));
    }
}
