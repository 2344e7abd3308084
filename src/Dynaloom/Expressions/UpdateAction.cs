using Dynaloom.Values;

namespace Dynaloom.Expressions;

/// <summary>The clauses of an update expression, in the order in which they are written.</summary>
internal enum UpdateVerb
{
    Set,
    Remove,
    Add,
    Delete,
}

/// <summary>One change to one path.</summary>
internal record UpdateAction(UpdateVerb Verb, AttributePath Path, Term? Value = null)
{
    /// <summary>How the number at the path is rounded when it is read, if it is.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>Whether a NULL that it copies stands for absence. In a list or a dictionary it is a value.</summary>
    public bool NullMeansAbsent { get; init; }

    /// <summary>Whether the path's new value is known without the item: a constant, or nothing.</summary>
    public bool IsConstant => Verb == UpdateVerb.Set ? Value is ValueTerm : Verb == UpdateVerb.Remove && Path.Name is not null;

    /// <summary>Whether that holds for a whole attribute.</summary>
    public bool IsTopLevelConstant => IsConstant && Path.Depth == 0;

    public DynamoValue? Constant => (Value as ValueTerm)?.Value;

    /// <summary>Whether it adds a constant to its own number.</summary>
    public bool IsIncrement => Value is ArithmeticTerm { Left: IfMissingTerm { Fallback: ValueTerm } own, Right: ValueTerm } && own.Path == Path;

    /// <summary>
    /// For an increment of a type that rounds: that the number reads as just what is taken from it, and is stored with further digits.
    /// The result is then zero, as in C#. The exact one could be a hair below.
    /// </summary>
    public Condition CancelsOnlyAsRead
    {
        get
        {
            if (!IsIncrement || Rounding is not { } rounding)
                return false;
            if (Value is not ArithmeticTerm { Right: ValueTerm { Value.Type: DynamoType.Number } step } sum)
                return false;

            var opposite = sum.Subtracts ? step.Value.AsNumber() : -step.Value.AsNumber();
            return opposite == 0 ? false : new Interval(Path, rounding.Least(opposite), rounding.Most(opposite), null) & !Condition.Is(Path, opposite);
        }
    }

    /// <summary>Whether applying it twice equals applying it once.</summary>
    public bool IsRepeatable =>
        IsConstant || Verb is UpdateVerb.Add or UpdateVerb.Delete || (Value is IfMissingTerm { Fallback: ValueTerm } term && term.Path == Path);

    public static UpdateAction SetOrRemove(AttributePath path, DynamoValue? value) =>
        value is null ? new(UpdateVerb.Remove, path) : new(UpdateVerb.Set, path, value);
}
