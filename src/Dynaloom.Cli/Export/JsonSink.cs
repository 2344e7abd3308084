using System.Buffers;
using System.Text;
using System.Text.Json;
using Dynaloom.Cli.Formats;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Export;

/// <summary>Writes items in one format.</summary>
internal abstract class ItemSink : IDisposable
{
    public abstract void Write(DynamoItem item);

    public abstract void Complete(CancellationToken cancellationToken);

    public abstract void Dispose();
}

/// <summary>The three JSON formats, each with one item a line. DynamoDB's is that of its own exports to S3.</summary>
internal sealed class JsonSink : ItemSink
{
    private const int FlushAt = 1 << 16;

    private readonly Stream _stream;
    private readonly DataFormat _format;
    private readonly Func<string, ValueShape?> _shapeOf;
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _writer;
    private bool _hasItems;

    public JsonSink(Stream stream, DataFormat format, Target source)
    {
        (_stream, _format) = (stream, format);
        _shapeOf = source.Transfer.Properties.ToDictionary(property => property.StoredName, property => property.Shape).GetValueOrDefault;
        _writer = new Utf8JsonWriter(_buffer, TaggedJson.Readable);
    }

    public override void Write(DynamoItem item)
    {
        if (_format == DataFormat.Json)
            _buffer.Write(_hasItems ? ",\n"u8 : "[\n"u8);
        if (_format == DataFormat.DynamoJson)
        {
            Encoding.UTF8.GetBytes($"{{\"Item\":{item.ToDynamoJson()}}}", _buffer);
        }
        else
        {
            TaggedJson.WriteItem(_writer, item, _shapeOf);
            _writer.Flush();
            _writer.Reset();
        }

        if (_format != DataFormat.Json)
            _buffer.Write("\n"u8);
        _hasItems = true;
        if (_buffer.WrittenCount >= FlushAt)
            Flush();
    }

    public override void Complete(CancellationToken cancellationToken)
    {
        if (_format == DataFormat.Json)
            _buffer.Write(_hasItems ? "\n]\n"u8 : "[]\n"u8);
        Flush();
    }

    public override void Dispose() => _writer.Dispose();

    private void Flush()
    {
        _stream.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }
}
