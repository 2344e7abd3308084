using System.Net;
using System.Text;

namespace Dynaloom.Transport.Tests;

public sealed class ConnectionTests : IDisposable
{
    private readonly StubHandler _handler = new();

    private DynamoConnectionOptions Options => ScriptedServer.Options with { Handler = _handler };

    public void Dispose() => _handler.Dispose();

    [Theory]
    [InlineData("localhost:8000", "http://")]
    [InlineData("/tables", "http://")]
    [InlineData("https://user:password@tables.example", "user name")]
    [InlineData("https://tables.example/?key=1", "query")]
    public void An_endpoint_that_cannot_work_is_refused(string endpoint, string fix)
    {
        var error = Assert.Throws<ArgumentException>(() => DynamoConnection.ToEndpoint(new Uri(endpoint, UriKind.RelativeOrAbsolute), Options));
        Assert.Contains(fix, error.Message);
        Assert.DoesNotContain("password", error.Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("EU (Ireland)")]
    [InlineData("elsewhere.example/")]
    public void A_region_cannot_change_the_host(string region) =>
        Assert.Contains("eu-west-1", Assert.Throws<ArgumentException>(() => DynamoConnection.ToAws(Options with { Region = region })).Message);

    [Fact]
    public void Settings_out_of_range_are_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("MaxAttempts", () => DynamoConnection.ToAws(Options with { MaxAttempts = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>("Timeout", () => DynamoConnection.ToAws(Options with { Timeout = TimeSpan.Zero }));
        Assert.Throws<ArgumentOutOfRangeException>("AttemptTimeout", () => DynamoConnection.ToAws(Options with { AttemptTimeout = TimeSpan.MaxValue }));
    }

    [Fact]
    public void A_handler_that_would_break_the_checksum_is_refused()
    {
        using var handler = new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.GZip };
        Assert.Contains("AcceptGzip", Assert.Throws<ArgumentException>(() => DynamoConnection.ToAws(Options with { Handler = handler })).Message);
    }

    [Fact]
    public async Task An_action_or_body_that_cannot_be_sent_as_it_is_is_refused()
    {
        await using var connection = DynamoConnection.ToAws(Options);
        await Assert.ThrowsAsync<ArgumentException>(() => connection.CallAsync("GetItem\r\nX-Other: 1", "{}"));
        await Assert.ThrowsAsync<EncoderFallbackException>(() => connection.CallAsync("PutItem", "{\"a\":\"\ud800\"}"));
        Assert.Empty(_handler.Requests);
    }

    [Fact]
    public async Task A_disposed_connection_refuses_calls_and_leaves_the_callers_handler_open()
    {
        var connection = DynamoConnection.ToAws(Options);
        await connection.GetAsync();
        await connection.DisposeAsync();
        connection.Dispose();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => connection.GetAsync());
        Assert.False(_handler.IsDisposed);
    }

    [Fact]
    public void Another_client_can_share_the_endpoint_credentials_and_handler()
    {
        using var connection = DynamoConnection.ToAws(Options);
        ConnectionSettings settings = connection.GetSettings();
        Assert.Equal((connection.Endpoint, "eu-west-1", Options.Credentials, _handler), (settings.Endpoint, settings.Region, settings.Credentials, settings.Handler));
    }
}
