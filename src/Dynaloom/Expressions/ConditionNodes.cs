using Dynaloom.CompilerServices;

namespace Dynaloom.Expressions;

/// <summary>There is no "not equal": C#'s <c>!=</c> is the negation of equality, also for what is absent.</summary>
internal enum Comparator
{
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

internal static class Comparators
{
    /// <summary>Whether it holds for two values whose comparison gave <paramref name="order"/>.</summary>
    public static bool Accepts(this Comparator comparator, int order) => comparator switch
    {
        Comparator.Equal => order == 0,
        Comparator.Less => order < 0,
        Comparator.LessOrEqual => order <= 0,
        Comparator.Greater => order > 0,
        _ => order >= 0,
    };

    public static string Symbol(this Comparator comparator) => comparator switch
    {
        Comparator.Equal => "=",
        Comparator.Less => "<",
        Comparator.LessOrEqual => "<=",
        Comparator.Greater => ">",
        _ => ">=",
    };
}

internal sealed class Constant() : Condition(0, null);

internal sealed class Junction(Condition left, Condition right, bool isAnd)
    : Condition(left.Operators + right.Operators + 1, SameOwner(left.Owner, right.Owner))
{
    public Condition Left => left;

    public Condition Right => right;

    public bool IsAnd => isAnd;
}

internal sealed class Negation(Condition inner) : Condition(inner.Operators + 1, inner.Owner)
{
    public Condition Inner => inner;
}

internal sealed class Comparison(Term left, Comparator comparator, Term right, EntityModel? owner) : Condition(1, owner)
{
    public Term Left => left;

    public Comparator Comparator => comparator;

    public Term Right => right;
}

internal sealed class Interval(Term subject, DynamoValue low, DynamoValue high, EntityModel? owner) : Condition(1, owner)
{
    public Term Subject => subject;

    public DynamoValue Low => low;

    public DynamoValue High => high;
}

internal sealed class Membership(Term subject, DynamoValue[] values, EntityModel? owner) : Condition(1, owner)
{
    public Term Subject => subject;

    public DynamoValue[] Values => values;
}

internal sealed class FunctionCall(string name, AttributePath path, Term? argument, EntityModel? owner) : Condition(1, owner)
{
    public new const string Exists = "attribute_exists";
    public new const string NotExists = "attribute_not_exists";
    public new const string HasType = "attribute_type";
    public const string BeginsWith = "begins_with";
    public const string Contains = "contains";

    public string Name => name;

    public AttributePath Path => path;

    public Term? Argument => argument;
}

internal sealed class RawCondition(RawTerm text, EntityModel? owner) : Condition(1, owner)
{
    public RawTerm Text => text;
}
