using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Unicode;
using Dynaloom.Values;

namespace Dynaloom.Wire;

/// <summary>Writes DynamoDB's JSON straight to a pooled buffer, and puts in the commas itself.</summary>
internal sealed class WireWriter : IDisposable
{
    // An item's JSON is at most about 30 times its stored size, so nothing that DynamoDB would take is refused.
    private const int MaxBytes = 2 * Limits.RequestBytes;

    private static readonly SearchValues<byte> NeedsEscape = SearchValues.Create(
        "\"\\\0\u0001\u0002\u0003\u0004\u0005\u0006\a\b\t\n\v\f\r\u000e\u000f"u8
        + "\u0010\u0011\u0012\u0013\u0014\u0015\u0016\u0017\u0018\u0019\u001a\e\u001c\u001d\u001e\u001f"u8);

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(4096);
    private int _length;
    private int _nesting;

    public ReadOnlyMemory<byte> Written => _buffer.AsMemory(0, _length);

    public int Length => _length;

    private static ReadOnlySpan<byte> TextOpening => "{\"S\":\""u8;

    private static ReadOnlySpan<byte> TextClosing => "\"}"u8;

    /// <summary>Encodes <c>"name":</c> once, for <see cref="WriteRaw"/>.</summary>
    public static byte[] EncodeName(string name)
    {
        using var writer = new WireWriter();
        writer.WriteName(name);
        return writer.Written.ToArray();
    }

    public void BeginObject() => WriteRaw("{"u8);

    public void EndObject() => Append('}');

    public void BeginArray() => WriteRaw("["u8);

    public void EndArray() => Append(']');

    public void WriteName(string name)
    {
        WriteString(name);
        Append(':');
    }

    /// <summary>Writes a member with a string value, unless the value is null.</summary>
    public void WriteMember(ReadOnlySpan<byte> encodedName, string? value)
    {
        if (value is null)
            return;
        WriteRaw(encodedName);
        WriteString(value);
    }

    public void WriteMember(ReadOnlySpan<byte> encodedName, int value)
    {
        WriteRaw(encodedName);
        value.TryFormat(Reserve(11), out var written, default, CultureInfo.InvariantCulture);
        _length += written;
    }

    /// <summary>Writes JSON that is already encoded: a value, a member, or a name with its colon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteRaw(ReadOnlySpan<byte> json)
    {
        json.CopyTo(StartToken(json.Length));
        _length += json.Length;
    }

    /// <summary>Opens <c>{"S":</c> or its like.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginValue(DynamoType type)
    {
        var opening = WireTags.Opening(type);
        BinaryPrimitives.WriteUInt64LittleEndian(StartToken(sizeof(ulong)), opening.Bits);
        _length += opening.Length;
    }

    public void EndValue() => Append('}');

    /// <summary>Opens a list or a map, with its bracket.</summary>
    public void BeginContainer(DynamoType type)
    {
        if (++_nesting > Limits.Nesting)
            throw ValueException.TooDeep();
        BeginValue(type);
        Append(type == DynamoType.Map ? '{' : '[');
    }

    public void EndContainer(DynamoType type)
    {
        _nesting--;
        Append(type == DynamoType.Map ? '}' : ']');
        EndValue();
    }

    public void WriteNull() => WriteRaw("{\"NULL\":true}"u8);

    public void WriteString(ReadOnlySpan<char> text)
    {
        if (text.Length > Limits.ItemBytes)
            throw ValueException.TooLarge();

        var target = StartToken((text.Length * 3) + 2);
        target[0] = (byte)'"';
        if (PlainAscii.TryNarrow(text, target[1..]))
            _length += 1 + text.Length;
        else
            AppendAnyText(text, target[1..]);
        Append('"');
    }

    /// <summary>Writes a string with its type tag.</summary>
    public void WriteText(string text)
    {
        var (opening, closing) = (TextOpening.Length, TextClosing.Length);
        var start = _length;
        if (text.Length <= Limits.ItemBytes && StartToken(opening + text.Length + closing) is var target && PlainAscii.TryNarrow(text, target[opening..]))
        {
            TextOpening.CopyTo(target);
            TextClosing.CopyTo(target[(opening + text.Length)..]);
            _length += opening + text.Length + closing;
            return;
        }

        _length = start;
        BeginValue(DynamoType.Text);
        WriteString(text);
        EndValue();
    }

    public void WriteNumber(ShortNumber number)
    {
        var text = number.WriteBackwards(stackalloc byte[ShortNumber.MaxTextLength]);
        var target = StartToken(text.Length + 2);
        text.CopyTo(target[1..]);
        target[0] = target[text.Length + 1] = (byte)'"';
        _length += text.Length + 2;
    }

    public void WriteNumber(DynamoNumber number)
    {
        var target = StartToken(DynamoNumber.MaxTextLength + 2);
        var length = number.WriteTo(target[1..]);
        target[0] = target[length + 1] = (byte)'"';
        _length += length + 2;
    }

    /// <summary>Writes a number, a time or an id as a string. Its text must need no escapes.</summary>
    public void WriteFormatted<T>(T value, ReadOnlySpan<char> format = default)
        where T : IUtf8SpanFormattable
    {
        var target = StartToken(64);
        target[0] = (byte)'"';
        value.TryFormat(target[1..], out var written, format, CultureInfo.InvariantCulture);
        target[written + 1] = (byte)'"';
        _length += written + 2;
    }

    public void WriteBase64(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > Limits.ItemBytes)
            throw ValueException.TooLarge();

        var target = StartToken(Base64.GetMaxEncodedToUtf8Length(bytes.Length) + 2);
        target[0] = (byte)'"';
        Base64.EncodeToUtf8(bytes, target[1..], out _, out var written);
        target[written + 1] = (byte)'"';
        _length += written + 2;
    }

    /// <summary>Takes back what was written since the buffer had this length, between items.</summary>
    public void Truncate(int length) => (_length, _nesting) = (length, 0);

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = [];
    }

    /// <summary>Goes on after an opening quote that has been written, and not yet counted.</summary>
    private void AppendAnyText(ReadOnlySpan<char> text, Span<byte> target)
    {
        if (Utf8.FromUtf16(text, target, out _, out var written, replaceInvalidSequences: false) != OperationStatus.Done)
            throw ValueException.LoneSurrogate();

        _length++;
        if (target[..written].ContainsAny(NeedsEscape))
            AppendEscaped(target[..written].ToArray());
        else
            _length += written;
    }

    private void AppendEscaped(ReadOnlySpan<byte> utf8)
    {
        foreach (var next in utf8)
        {
            if (next < ' ')
            {
                Utf8.TryWrite(Reserve(6), CultureInfo.InvariantCulture, $"\\u{next:x4}", out var written);
                _length += written;
                continue;
            }

            if (next is (byte)'"' or (byte)'\\')
                Append('\\');
            Append((char)next);
        }
    }

    /// <summary>Writes the comma that a token needs before it, and gives room for the token.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> StartToken(int size)
    {
        if (_length > 0 && _buffer[_length - 1] is not ((byte)':' or (byte)'{' or (byte)'['))
            Append(',');
        return Reserve(size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(char ascii)
    {
        if (_length == _buffer.Length)
            Grow(1);
        _buffer[_length++] = (byte)ascii;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int size)
    {
        if (_buffer.Length - _length < size)
            Grow(size);
        return _buffer.AsSpan(_length);
    }

    private void Grow(int size)
    {
        if (_length > MaxBytes)
            throw ValueException.TooLarge();

        var larger = ArrayPool<byte>.Shared.Rent(Math.Max(_length + size, _buffer.Length * 2));
        Written.CopyTo(larger);
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = larger;
    }
}
