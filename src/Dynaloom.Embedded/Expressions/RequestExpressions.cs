namespace Dynaloom.Embedded;

/// <summary>The parts of a request that can be given as an expression.</summary>
[Flags]
internal enum Clauses { Update = 1, Condition = 2, Projection = 4, Filter = 8, Key = 16 }

/// <summary>A request's expressions, or the legacy parameters that stand for them, parsed and checked against its placeholders.</summary>
internal sealed class RequestExpressions
{
    private static readonly (Clauses Clause, string Member)[] ExpressionMembers =
    [
        (Clauses.Update, "UpdateExpression"), (Clauses.Condition, "ConditionExpression"), (Clauses.Projection, "ProjectionExpression"),
        (Clauses.Filter, "FilterExpression"), (Clauses.Key, "KeyConditionExpression"),
    ];

    private static readonly (Clauses Clause, string Member)[] LegacyMembers =
    [
        (Clauses.Update, "AttributeUpdates"), (Clauses.Condition, "Expected"), (Clauses.Projection, "AttributesToGet"), (Clauses.Key, "QueryFilter"),
        (Clauses.Filter, "ScanFilter"), (Clauses.Condition | Clauses.Filter, "ConditionalOperator"), (Clauses.Key, "KeyConditions"),
    ];

    public RequestExpressions(Input input, Clauses clauses)
    {
        string? expressions = Present(input, clauses, ExpressionMembers), legacy = Present(input, clauses, LegacyMembers);
        if (expressions is not null && legacy is not null)
        {
            throw Errors.Validation("Can not use both expression and non-expression parameters in the same request: " +
                $"Non-expression parameters: {{{legacy}}} Expression parameters: {{{expressions}}}");
        }

        if (expressions is null && input.Has(Placeholders.NamesMember))
            throw Errors.Validation($"{Placeholders.NamesMember} can only be specified when using expressions");
        if (expressions is null && clauses != Clauses.Projection && input.Has(Placeholders.ValuesMember))
        {
            string[] absent = [.. ExpressionMembers.Where(entry => (clauses & ~Clauses.Projection).HasFlag(entry.Clause)).Select(entry => entry.Member)];
            throw Errors.Validation($"{Placeholders.ValuesMember} can only be specified when using expressions: " +
                $"{string.Join(" and ", absent)} {(absent.Length == 1 ? "is" : "are")} null");
        }

        if (expressions is not null) ParseExpressions(input, clauses);
        else if (legacy is not null) ParseLegacy(input, clauses);
    }

    public ItemUpdate? Update { get; private set; }
    public Predicate? Condition { get; private set; }
    public PathSet? Projection { get; private set; }
    public Predicate? Filter { get; private set; }
    public Predicate? Key { get; private set; }

    private void ParseExpressions(Input input, Clauses clauses)
    {
        var placeholders = new Placeholders(input);
        foreach ((Clauses clause, string member) in ExpressionMembers)
        {
            if (!clauses.HasFlag(clause) || input.String(member) is not { } text) continue;
            switch (clause)
            {
                case Clauses.Update: Update = new UpdateParser(text, placeholders).Parse(); break;
                case Clauses.Projection: Projection = new ProjectionParser(text, placeholders).Parse(); break;
                case Clauses.Condition: Condition = new ConditionParser(member, text, placeholders).Parse(); break;
                case Clauses.Filter: Filter = new ConditionParser(member, text, placeholders).Parse(); break;
                default: Key = new ConditionParser(member, text, placeholders).Parse(); break;
            }
        }
        placeholders.RequireAllUsed();
    }

    private void ParseLegacy(Input input, Clauses clauses)
    {
        if (clauses.HasFlag(Clauses.Update)) Update = LegacyParameters.ReadUpdates(input);
        if (clauses.HasFlag(Clauses.Condition)) Condition = LegacyParameters.ReadConditions(input, "Expected");
        if (clauses.HasFlag(Clauses.Projection)) Projection = LegacyParameters.ReadProjection(input);
        if (clauses.HasFlag(Clauses.Filter)) Filter = LegacyParameters.ReadConditions(input, clauses.HasFlag(Clauses.Key) ? "QueryFilter" : "ScanFilter");
        if (clauses.HasFlag(Clauses.Key)) Key = LegacyParameters.ReadConditions(input, "KeyConditions");
    }

    private static string? Present(Input input, Clauses clauses, (Clauses Clause, string Member)[] members)
    {
        string? present = null;
        foreach ((Clauses clause, string member) in members)
        {
            if ((clauses & clause) != 0 && input.Has(member)) present = present is null ? member : $"{present}, {member}";
        }
        return present;
    }
}
