using System.Net;
using System.Text;
using Amazon.Runtime;

namespace Dynaloom.Tests.Support;

/// <summary>Answers every request with the same bytes, for replies that no real server would send.</summary>
internal sealed class CannedReplies : HttpMessageHandler
{
    public byte[] Body { get; set; } = [];

    public string Text
    {
        set => Body = Encoding.UTF8.GetBytes(value);
    }

    public DynamoConnection Connect() => DynamoConnection.ToEndpoint(
        new Uri("http://127.0.0.1:1"), new() { Region = "us-east-1", Credentials = new BasicAWSCredentials("id", "secret"), Handler = this, MaxAttempts = 1 });

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
        Task.FromResult(new HttpResponseMessage(HttpStatusCode.OK) { Content = new ByteArrayContent(Body) });
}
