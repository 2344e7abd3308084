using System.Globalization;
using System.IO.Hashing;
using System.Net;
using System.Net.Http.Headers;

namespace Dynaloom.Embedded;

/// <summary>DynamoDB's HTTP protocol in front of an engine. It does not own the engine.</summary>
internal sealed class EngineHandler(Engine engine) : HttpMessageHandler
{
    private const int MaxRequestBytes = 16 * 1024 * 1024;

    private long _requests;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (request.Content is not { } content) return Answer(request, []);
        try
        {
            // Refuses a longer declared length before reading, and an undeclared one as soon as it is passed.
            await content.LoadIntoBufferAsync(MaxRequestBytes, cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            return Answer(request, null);
        }
        return Answer(request, await content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false));
    }

    // In-process content is already in memory, so the task is complete.
    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        SendAsync(request, cancellationToken).GetAwaiter().GetResult();

    private HttpResponseMessage Answer(HttpRequestMessage request, byte[]? body)
    {
        string target = request.Method == HttpMethod.Post && request.Headers.NonValidated.TryGetValues("X-Amz-Target", out HeaderStringValues values)
            ? values.ToString()
            : "";
        Reply reply = body is null || body.Length > MaxRequestBytes
            ? Reply.To(new ApiError("RequestEntityTooLarge", $"Request size exceeded {MaxRequestBytes} bytes") { Status = 413 })
            : engine.Answer(ActionRouter.ActionOf(target), body) ?? throw new HttpRequestException(
                HttpRequestError.ResponseEnded, "The reply was lost (an injected fault).", new IOException("The connection was closed before the reply came."));

        var response = new HttpResponseMessage((HttpStatusCode)reply.Status) { RequestMessage = request, Content = new ByteArrayContent(reply.Body) };
        response.Content.Headers.TryAddWithoutValidation("Content-Type", "application/x-amz-json-1.0");
        response.Content.Headers.ContentLength = reply.Body.Length;
        response.Headers.TryAddWithoutValidation("x-amz-crc32", Crc32.HashToUInt32(reply.Body).ToString(CultureInfo.InvariantCulture));
        response.Headers.TryAddWithoutValidation("x-amzn-RequestId", Interlocked.Increment(ref _requests).ToString("D20", CultureInfo.InvariantCulture));
        return response;
    }
}
