using System.Runtime.CompilerServices;

namespace Dynaloom.Expressions;

/// <summary>Text in one piece, which grows. Unlike a <c>StringBuilder</c>'s, its appends inline, and that of a literal becomes a store or two.</summary>
internal sealed class TextBuffer
{
    private char[] _chars = new char[512];

    public int Length { get; private set; }

    public ReadOnlySpan<char> Written => _chars.AsSpan(0, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<char> text)
    {
        if (_chars.Length - Length < text.Length)
            Grow(text.Length);
        text.CopyTo(_chars.AsSpan(Length));
        Length += text.Length;
    }

    public void RemoveAt(int index)
    {
        Written[(index + 1)..].CopyTo(_chars.AsSpan(index));
        Length--;
    }

    public void Clear() => Length = 0;

    private void Grow(int needed) => Array.Resize(ref _chars, Math.Max(Length + needed, _chars.Length * 2));
}
