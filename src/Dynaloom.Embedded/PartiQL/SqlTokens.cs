using System.Text;

namespace Dynaloom.Embedded;

internal enum SqlTokenKind { End, Word, QuotedName, Text, Number, Symbol }

/// <summary>A statement's tokens, read one at a time.</summary>
internal sealed class SqlTokens
{
    private readonly string _text;
    private int _position;

    public SqlTokens(string text)
    {
        _text = text;
        Take();
    }

    public SqlTokenKind Kind { get; private set; }

    public string Current { get; private set; } = "";

    /// <summary>Whether an opening parenthesis follows the current token.</summary>
    public bool AtCall => Kind == SqlTokenKind.Word && _text.AsSpan(_position).TrimStart() is ['(', ..];

    public static ApiError Malformed(string problem) => Errors.Validation($"Statement wasn't well formed, can't be processed: {problem}");

    public ApiError Unexpected(string wanted) => Malformed($"Expected {wanted}, found {(Kind == SqlTokenKind.End ? "the end of the statement" : Current)}");

    public bool At(string token) => Kind is SqlTokenKind.Word or SqlTokenKind.Symbol && Current.Equals(token, StringComparison.OrdinalIgnoreCase);

    public bool Accept(string token)
    {
        bool found = At(token);
        if (found) Take();
        return found;
    }

    public void Expect(string token)
    {
        if (!Accept(token)) throw Unexpected(token);
    }

    public string TakeName() => Kind is SqlTokenKind.Word or SqlTokenKind.QuotedName && Current.Length > 0 ? Take() : throw Unexpected("a name");

    public string Take()
    {
        string taken = Current;
        SkipBlanks();
        ReadOnlySpan<char> rest = _text.AsSpan(_position);
        (Kind, Current) = rest switch
        {
            [] => (SqlTokenKind.End, ""),
            ['\'', ..] => (SqlTokenKind.Text, ReadQuoted()),
            ['"', ..] => (SqlTokenKind.QuotedName, ReadQuoted()),
            [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => (SqlTokenKind.Number, Read(NumberLength(rest))),
            [var first, ..] when IsWordCharacter(first) => (SqlTokenKind.Word, Read(WordLength(rest))),
            ['<', '<' or '=' or '>', ..] or ['>', '>' or '=', ..] or ['!', '=', ..] => (SqlTokenKind.Symbol, Read(2)),
            _ => (SqlTokenKind.Symbol, Read(char.IsHighSurrogate(rest[0]) ? 2 : 1)),
        };
        return taken;
    }

    private string Read(int length) => _text[_position..(_position += length)];

    // A quote inside is written twice.
    private string ReadQuoted()
    {
        char quote = _text[_position++];
        var content = new StringBuilder();
        while (_text.IndexOf(quote, _position) is >= 0 and var end)
        {
            content.Append(_text, _position, end - _position);
            _position = end + 1;
            if (_position == _text.Length || _text[_position] != quote) return content.ToString();
            content.Append(_text[_position++]);
        }
        throw Malformed($"A {quote} is not closed");
    }

    private void SkipBlanks()
    {
        while (_position < _text.Length)
        {
            ReadOnlySpan<char> rest = _text.AsSpan(_position);
            if (char.IsWhiteSpace(rest[0])) _position++;
            else if (rest is ['-', '-', ..]) _position += rest.IndexOf('\n') is >= 0 and var line ? line : rest.Length;
            else if (rest is ['/', '*', .. var comment])
                _position += comment.IndexOf("*/") is >= 0 and var end ? end + 4 : throw Malformed("A comment is not closed");
            else return;
        }
    }

    private static bool IsWordCharacter(char character) => ExpressionParser.IsWordCharacter(character) || character == '$';

    private static int WordLength(ReadOnlySpan<char> text)
    {
        int length = 1;
        while (length < text.Length && IsWordCharacter(text[length])) length++;
        return length;
    }

    private static int NumberLength(ReadOnlySpan<char> text)
    {
        int length = 1;
        while (text[(length - 1)..] is [_, (>= '0' and <= '9') or '.' or 'e' or 'E', ..] or ['e' or 'E', '+' or '-', ..]) length++;
        return length;
    }
}
