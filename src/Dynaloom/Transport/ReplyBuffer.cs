using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;

namespace Dynaloom.Transport;

/// <summary>
/// A reusable sink that gathers a reply in a pooled array, up to a limit. Being copied into costs less than opening the reply's
/// stream.
/// </summary>
internal sealed class ReplyBuffer(int limit) : Stream
{
    private const int SmallestArray = 4096;

    private byte[] _array = [];
    private int _length;

    public ReadOnlySpan<byte> Bytes => _array.AsSpan(0, _length);

    /// <summary>No JSON text begins with gzip's signature.</summary>
    public bool IsGzipped => Bytes is [0x1f, 0x8b, ..];

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => _length;

    public override long Position { get => _length; set => throw new NotSupportedException(); }

    /// <summary>Hands the array over, leaving this buffer empty.</summary>
    public WireReply Detach()
    {
        var reply = new WireReply(_array, _length);
        (_array, _length) = ([], 0);
        return reply;
    }

    public void Clear()
    {
        if (_array.Length > 0)
            Detach().Dispose();
    }

    /// <exception cref="InvalidDataException">The bytes are not a whole gzip stream.</exception>
    public void Decompress()
    {
        using var packed = new MemoryStream(_array, 0, _length, writable: false);
        using WireReply original = Detach();
        using var gzip = new GZipStream(packed, CompressionMode.Decompress);
        gzip.CopyTo(this);

        // GZipStream takes a stream that stops early for a whole one. A whole one ends with its content's length.
        if (original.Body.Length < sizeof(int) || BinaryPrimitives.ReadInt32LittleEndian(original.Body.Span[^sizeof(int)..]) != _length)
            throw new InvalidDataException("The gzip stream is cut short.");
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (buffer.Length > limit - _length)
        {
            throw new DynamoTransportException(
                TransportFailure.ReplyTooLarge,
                $"The reply is larger than {limit} bytes. Ask for less, or raise DynamoConnectionOptions.MaxReplyBytes.");
        }

        if (buffer.Length > _array.Length - _length)
            Grow(_length + buffer.Length);
        buffer.CopyTo(_array.AsSpan(_length));
        _length += buffer.Length;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return default;
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        Write(buffer.AsSpan(offset, count));
        return Task.CompletedTask;
    }

    public override void Flush()
    {
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // The pool's sizes are powers of two, so asking for what is needed at least doubles the array.
    private void Grow(int needed)
    {
        byte[] larger = ArrayPool<byte>.Shared.Rent(Math.Max(needed, SmallestArray));
        int length = _length;
        Bytes.CopyTo(larger);
        Clear();
        (_array, _length) = (larger, length);
    }
}
