using Dynaloom.Expressions;

namespace Dynaloom.Writes;

/// <summary>An action that adds a constant to a number, which counts as <see cref="Start"/> where it is absent.</summary>
internal sealed record Increment(AttributePath Path, DynamoNumber Start, DynamoNumber Delta)
{
    public static Increment? Of(UpdateAction action)
    {
        if (action.Value is not ArithmeticTerm { Left: IfMissingTerm own } sum || own.Path != action.Path)
            return null;

        return NumberOf(own.Fallback) is { } start && NumberOf(sum.Right) is { } delta
            ? new Increment(action.Path, start, sum.Subtracts ? -delta : delta)
            : null;
    }

    /// <summary>The condition on the stored number under which the result lies between the limits.</summary>
    public Condition Within(DynamoNumber? least, bool aboveLeast, DynamoNumber? most, bool belowMost) =>
        Stays(aboveLeast ? Comparator.Greater : Comparator.GreaterOrEqual, least) & Stays(belowMost ? Comparator.Less : Comparator.LessOrEqual, most);

    /// <summary>Like <see cref="Within"/>, for only the limit that it moves towards.</summary>
    public Condition NotPast(DynamoNumber? least, DynamoNumber? most) => Delta < 0 ? Within(least, false, null, false) : Within(null, false, most, false);

    private static DynamoNumber? NumberOf(Term term) => term is ValueTerm { Value.Type: DynamoType.Number } constant ? constant.Value.AsNumber() : null;

    private Condition Stays(Comparator comparator, DynamoNumber? limit)
    {
        if (limit is not { } bound)
            return true;

        try
        {
            bound -= Delta;
        }
        catch (OverflowException)
        {
            // The step is lost in the limit's 38 digits, so the limit itself is as near as DynamoDB can compare.
        }

        return Condition.Compare(Path, comparator, bound) | (comparator.Accepts(Start.CompareTo(bound)) ? Condition.IsNull(Path) : false);
    }
}
