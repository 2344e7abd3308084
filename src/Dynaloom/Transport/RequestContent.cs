using System.Net;

namespace Dynaloom.Transport;

/// <summary>A request's body, read straight from the caller's pooled buffer.</summary>
internal sealed class RequestContent(ReadOnlyMemory<byte> body) : HttpContent
{
    /// <summary>False proves that the service cannot have the request, provided that the handler reports nothing it did not do.</summary>
    public bool WasRead { get; private set; }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => SerializeToStreamAsync(stream, context, default);

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        WasRead = true;
        return stream.WriteAsync(body, cancellationToken).AsTask();
    }

    protected override void SerializeToStream(Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        WasRead = true;
        stream.Write(body.Span);
    }

    protected override bool TryComputeLength(out long length)
    {
        length = body.Length;
        return true;
    }
}
