using System.Globalization;

namespace Dynaloom.Expressions;

/// <summary>Spells conditions, updates and projections in DynamoDB's syntax, with a placeholder for every name and value.</summary>
internal sealed class ExpressionSyntax(TextBuffer text)
{
    public Placeholders<string> Names { get; } = new("#n");

    public Placeholders<DynamoValue> Values { get; } = new(":v");

    /// <summary>Placeholders that the request already uses, and so are not given out.</summary>
    public ISet<string>? Taken { get; init; }

    /// <summary>Whether names and values stand in place of their placeholders, for a person to read.</summary>
    public bool SpellsOut { get; init; }

    public void Append(Condition condition) => Append(condition, Precedence.Or);

    public void Append(IReadOnlyList<UpdateAction> actions)
    {
        for (var verb = UpdateVerb.Set; verb <= UpdateVerb.Delete; verb++)
        {
            var isFirst = true;
            for (var index = 0; index < actions.Count; index++)
            {
                if (actions[index].Verb != verb)
                    continue;

                text.Append(isFirst ? Keyword(verb) : ", ");
                Append(actions[index]);
                isFirst = false;
            }
        }
    }

    /// <summary>A path that another covers is left out, since DynamoDB refuses overlaps.</summary>
    public void Append(IEnumerable<AttributePath> projection)
    {
        var paths = projection.Distinct().ToArray();
        foreach (var path in paths.Where(path => !Array.Exists(paths, other => other != path && other.Covers(path))))
        {
            text.Append(text.Length == 0 ? "" : ", ");
            Append(path);
        }
    }

    private static string Keyword(UpdateVerb verb) => verb switch
    {
        UpdateVerb.Set => "SET ",
        UpdateVerb.Remove => " REMOVE ",
        UpdateVerb.Add => " ADD ",
        _ => " DELETE ",
    };

    private static bool IsEnclosed(ReadOnlySpan<char> raw)
    {
        if (raw is not [.. var beforeLast, ')'])
            return false;

        var depth = 0;
        foreach (var next in beforeLast)
        {
            depth += next switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth <= 0)
                return false;
        }

        return true;
    }

    private void Append(UpdateAction action)
    {
        Append(action.Path);
        if (action.Value is null)
            return;

        text.Append(action.Verb == UpdateVerb.Set ? " = " : " ");
        Append(action.Value);
    }

    private void Append(Condition condition, Precedence context)
    {
        switch (condition)
        {
            case Junction { IsAnd: false } when context == Precedence.And:
            case RawCondition when context == Precedence.And:
                AppendEnclosed(condition);
                break;
            case Junction { IsAnd: true } both:
                Append(both.Left, Precedence.And);
                text.Append(" AND ");
                Append(both.Right, Precedence.And);
                break;
            case Junction either:
                Append(either.Left, Precedence.Or);
                text.Append(" OR ");
                Append(either.Right, Precedence.Or);
                break;
            case Negation negation:
                text.Append("NOT ");
                AppendEnclosed(negation.Inner);
                break;
            case FunctionCall call:
                AppendCall(call.Name, call.Path, call.Argument);
                break;
            case RawCondition raw:
                Append(raw.Text);
                break;
            case ValueTest { Rounding: not null } test when !SpellsOut:
                Append(test.OnStoredNumbers(), context);
                break;
            case Comparison comparison:
                AppendComparison(comparison.Left, comparison.Comparator, comparison.Right);
                break;
            case Interval { IsOneValue: true } one:
                AppendComparison(one.Subject, Comparator.Equal, one.Low);
                break;
            case Interval interval:
                AppendInterval(interval);
                break;
            case Membership membership:
                AppendMembership(membership);
                break;
        }
    }

    /// <summary>Puts parentheses around a condition, unless the user's own text has them: DynamoDB refuses doubled ones.</summary>
    private void AppendEnclosed(Condition condition)
    {
        text.Append("(");
        var start = text.Length;
        Append(condition, Precedence.Or);
        if (condition is RawCondition && IsEnclosed(text.Written[start..].Trim()))
            text.RemoveAt(start - 1);
        else
            text.Append(")");
    }

    private void AppendComparison(Term left, Comparator comparator, Term right)
    {
        Append(left);
        text.Append(" ");
        text.Append(comparator.Symbol());
        text.Append(" ");
        Append(right);
    }

    private void AppendInterval(Interval interval)
    {
        Append(interval.Subject);
        text.Append(" BETWEEN ");
        Append(interval.Low);
        text.Append(" AND ");
        Append(interval.High);
    }

    private void AppendMembership(Membership membership)
    {
        Append(membership.Subject);
        foreach (var (index, value) in membership.Values.Index())
        {
            text.Append(index == 0 ? " IN (" : ",");
            Append(value);
        }

        text.Append(")");
    }

    private void AppendCall(string function, Term first, Term? second)
    {
        text.Append(function);
        text.Append("(");
        Append(first);
        if (second is not null)
        {
            text.Append(", ");
            Append(second);
        }

        text.Append(")");
    }

    private void Append(Term term)
    {
        switch (term)
        {
            case PathTerm path:
                Append(path.Path);
                break;
            case ValueTerm constant:
                Append(constant.Value);
                break;
            case SizeTerm size:
                AppendCall("size", size.Path, null);
                break;
            case IfMissingTerm ifMissing:
                AppendCall("if_not_exists", ifMissing.Path, ifMissing.Fallback);
                break;
            case AppendTerm append:
                AppendCall("list_append", append.Left, append.Right);
                break;
            case ArithmeticTerm arithmetic:
                Append(arithmetic.Left);
                text.Append(arithmetic.Subtracts ? " - " : " + ");
                Append(arithmetic.Right);
                break;
            case RawTerm raw:
                AppendRaw(raw);
                break;
        }
    }

    private void AppendRaw(RawTerm raw)
    {
        foreach (var piece in raw.Pieces)
        {
            if (piece is Term hole)
                Append(hole);
            else
                text.Append((string)piece);
        }
    }

    private void Append(DynamoValue value) => text.Append(SpellsOut ? value.ToString() : Values.For(value, Taken).Text);

    private void Append(AttributePath path)
    {
        if (path.Parent is not null)
        {
            Append(path.Parent);
            text.Append(path.Name is null ? string.Create(CultureInfo.InvariantCulture, $"[{path.Index}]") : ".");
        }

        if (path.Name is not null)
            text.Append(SpellsOut ? path.Name : Names.For(path.Name, Taken).Text);
    }

    private enum Precedence
    {
        Or,
        And,
    }
}
