using System.Text.Json;
using Dynaloom.Cli.Common;

namespace Dynaloom.Cli.Import;

/// <summary>Cuts JSON text into records, holding one at a time: by lines, or by the values at one depth.</summary>
internal sealed class JsonRecords(Stream text)
{
    public static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 128,
    };

    private byte[] _buffer = new byte[1 << 16];
    private (int Start, int End) _held;
    private bool _isAtEnd;
    private long _line = 1;
    private JsonReaderState _state = new(Lenient);
    private bool _inList;

    private ReadOnlySpan<byte> Held => _buffer.AsSpan(_held.Start.._held.End);

    /// <summary>The next line that is neither blank nor a comment.</summary>
    public (long Line, byte[] Json)? NextLine()
    {
        while (true)
        {
            int end = Held.IndexOfAny("\r\n"u8);
            if (!_isAtEnd && (end < 0 || end == Held.Length - 1))
            {
                Fill();
                continue;
            }

            if (Held.IsEmpty)
                return null;

            byte[] json = (end < 0 ? Held : Held[..end]).Trim(" \t\u001a"u8).TrimEnd((byte)',').ToArray();
            _held.Start += end < 0 ? Held.Length : end + (Held[end..].StartsWith("\r\n"u8) ? 2 : 1);
            _line++;
            if (json is not ([] or [(byte)'/', (byte)'/', ..]))
                return (_line - 1, json);
        }
    }

    /// <summary>The next value at a depth: 0 for values one after another, 1 in a list, and 2 in a list in an object.</summary>
    public (long Line, byte[] Json)? NextValue(int depth)
    {
        try
        {
            while (true)
            {
                var reader = new Utf8JsonReader(Held, _isAtEnd, _state);
                bool hasToken = reader.Read();
                int start = (int)reader.TokenStartIndex;
                bool isRecord = hasToken && reader.CurrentDepth == depth && (depth == 0 || _inList);
                if (!hasToken && _isAtEnd)
                    return null;
                if (!hasToken || (isRecord && !reader.TrySkip()))
                {
                    Fill();
                    continue;
                }

                if (reader.CurrentDepth == depth - 1)
                    _inList = reader.TokenType == JsonTokenType.StartArray;
                ReadOnlySpan<byte> consumed = Held[..(int)reader.BytesConsumed];
                long line = _line + consumed[..start].Count((byte)'\n');
                (_line, _state, _held.Start) = (_line + consumed.Count((byte)'\n'), reader.CurrentState, _held.Start + consumed.Length);
                if (isRecord)
                    return (line, consumed[start..].ToArray());
            }
        }
        catch (JsonException error)
        {
            throw new ToolException(
                $"Line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: the file is not valid JSON. {Reason(error)} Nothing was imported.");
        }
    }

    /// <summary>The parser's message without its position, which counts from 0.</summary>
    public static string Reason(JsonException error) => error.Message.Split(" LineNumber:")[0];

    private void Fill()
    {
        if (Held.Length >= ItemSource.LongestRecord)
            throw ItemSource.TooLong(_line);

        byte[] target = Held.Length > _buffer.Length / 2 ? new byte[_buffer.Length * 2] : _buffer;
        Held.CopyTo(target);
        (_held, _buffer) = ((0, Held.Length), target);
        _held.End += text.ReadAtLeast(_buffer.AsSpan(_held.End), _buffer.Length - _held.End, throwOnEndOfStream: false);
        _isAtEnd = _held.End < _buffer.Length;
    }
}
