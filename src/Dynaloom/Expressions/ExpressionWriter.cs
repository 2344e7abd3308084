using System.Text;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Expressions;

/// <summary>Renders the expressions of one request: as text, or straight into its body. Each placeholder is declared once.</summary>
internal sealed class ExpressionWriter
{
    [ThreadStatic]
    private static ExpressionWriter? t_spare;

    private readonly TextBuffer _text = new();
    private readonly ExpressionSyntax _syntax;

    /// <param name="taken">Placeholders that the request already uses, and so are not given out.</param>
    public ExpressionWriter(ISet<string>? taken = null) => _syntax = new ExpressionSyntax(_text) { Taken = taken };

    public ReadOnlySpan<(string Name, Placeholder Placeholder)> Names => _syntax.Names.Given;

    public ReadOnlySpan<(DynamoValue Value, Placeholder Placeholder)> Values => _syntax.Values.Given;

    /// <summary>A writer for one request's body, which <see cref="Finish"/> takes back.</summary>
    public static ExpressionWriter Rent()
    {
        (var writer, t_spare) = (t_spare ?? new ExpressionWriter(), null);
        return writer;
    }

    public static string Describe(Condition condition)
    {
        var text = new TextBuffer();
        new ExpressionSyntax(text) { SpellsOut = true }.Append(condition);
        return text.Written.ToString();
    }

    /// <summary>Renders a condition, or gives null for one that always holds.</summary>
    public string? Render(Condition condition) => condition == Condition.True ? null : Spell(condition).ToString();

    public string? Render(IReadOnlyList<UpdateAction> actions) => actions.Count == 0 ? null : Spell(actions).ToString();

    public string Render(IEnumerable<AttributePath> projection) => Spell(projection).ToString();

    /// <summary>Writes a condition as a member, unless it always holds.</summary>
    public void Write(WireWriter body, ReadOnlySpan<byte> member, Condition condition)
    {
        if (condition != Condition.True)
            WriteMember(body, member, Spell(condition));
    }

    public void Write(WireWriter body, IReadOnlyList<UpdateAction> actions)
    {
        if (actions.Count > 0)
            WriteMember(body, "\"UpdateExpression\":"u8, Spell(actions));
    }

    public void Write(WireWriter body, IEnumerable<AttributePath>? projection)
    {
        if (projection is not null)
            WriteMember(body, "\"ProjectionExpression\":"u8, Spell(projection));
    }

    /// <summary>Writes the placeholder maps, leaving out an empty one, which DynamoDB refuses. The writer must not be used again.</summary>
    public void Finish(WireWriter body)
    {
        if (Names.Length > 0)
        {
            body.WriteRaw("\"ExpressionAttributeNames\":{"u8);
            foreach (var (name, placeholder) in Names)
            {
                body.WriteRaw(placeholder.EncodedName);
                body.WriteString(name);
            }

            body.EndObject();
        }

        if (Values.Length > 0)
        {
            body.WriteRaw("\"ExpressionAttributeValues\":{"u8);
            foreach (var (value, placeholder) in Values)
            {
                body.WriteRaw(placeholder.EncodedName);
                ValueWire.Write(body, value);
            }

            body.EndObject();
        }

        _syntax.Names.Clear();
        _syntax.Values.Clear();
        t_spare = this;
    }

    private static void WriteMember(WireWriter body, ReadOnlySpan<byte> member, ReadOnlySpan<char> text)
    {
        body.WriteRaw(member);
        body.WriteString(text);
    }

    private ReadOnlySpan<char> Spell(Condition condition)
    {
        // DynamoDB has no literal for false, and leaving the condition out would match everything.
        _text.Clear();
        _syntax.Append(condition == Condition.False ? Impossible() : condition);
        return Spelled("condition");

        static Condition Impossible() => Condition.Exists(new AttributePath("_")) & Condition.NotExists(new AttributePath("_"));
    }

    private ReadOnlySpan<char> Spell(IReadOnlyList<UpdateAction> actions)
    {
        _text.Clear();
        _syntax.Append(actions);
        return Spelled("update");
    }

    private ReadOnlySpan<char> Spell(IEnumerable<AttributePath> projection)
    {
        _text.Clear();
        _syntax.Append(projection);
        return Spelled("projection");
    }

    private ReadOnlySpan<char> Spelled(string kind)
    {
        var text = _text.Written.Trim();
        return Encoding.UTF8.GetByteCount(text) <= Limits.ExpressionBytes
            ? text
            : throw new InvalidExpressionException(
                $"The {kind} is longer than DynamoDB's limit of {Limits.ExpressionBytes} bytes for an expression. Split the request.");
    }
}
