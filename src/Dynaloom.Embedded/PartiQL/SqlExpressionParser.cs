using System.Globalization;

namespace Dynaloom.Embedded;

/// <summary>Parses PartiQL's conditions, paths and values into the forms that expressions have.</summary>
internal sealed class SqlExpressionParser(SqlTokens tokens, Value[] parameters)
{
    private const int MaxDepth = 100;
    private const int MaxInOperands = 100;
    private static readonly string[] Keywords =
        ["SELECT", "FROM", "WHERE", "AND", "OR", "NOT", "SET", "REMOVE", "BETWEEN", "IN", "IS", "ORDER", "BY", "RETURNING"];

    private int _parametersUsed;

    public void RequireAllParametersUsed()
    {
        if (_parametersUsed != parameters.Length) throw ParameterCountMismatch();
    }

    public Predicate ParseCondition(int depth = 0)
    {
        List<Predicate> alternatives = [];
        do
        {
            List<Predicate> parts = [];
            do parts.Add(ParseTerm(depth));
            while (tokens.Accept("AND"));
            alternatives.Add(parts is [var part] ? part : new Predicate.All(parts));
        }
        while (tokens.Accept("OR"));
        return alternatives is [var only] ? only : new Predicate.Any(alternatives);
    }

    public DocumentPath ParsePath()
    {
        if (Keywords.Any(tokens.At)) throw tokens.Unexpected("an attribute");
        List<PathStep> steps = [new(tokens.TakeName())];
        while (tokens.At(".") || tokens.At("["))
        {
            if (steps.Count > Item.MaxDepth) throw Errors.TooDeep();
            steps.Add(tokens.Take() == "." ? new PathStep(tokens.TakeName()) : ParseSubscript());
        }
        return new DocumentPath([.. steps]);
    }

    public Operand ParseOperand(int depth = 0)
    {
        Operand operand = ParsePrimary(depth);
        while (tokens.At("+") || tokens.At("-"))
        {
            bool subtract = tokens.Take() == "-";
            operand = new Operand.Sum(operand, ParsePrimary(++depth), subtract);
        }
        return operand;
    }

    public Value ParseValue(int depth = 0)
    {
        if (depth > Item.MaxDepth + 1) throw Errors.TooDeep();
        if (tokens.Kind == SqlTokenKind.Text) return Value.Of(tokens.Take());
        if (tokens.Accept("?")) return _parametersUsed < parameters.Length ? parameters[_parametersUsed++] : throw ParameterCountMismatch();
        if (tokens.Accept("TRUE")) return Value.True;
        if (tokens.Accept("FALSE")) return Value.False;
        if (tokens.Accept("NULL")) return Value.Null;
        if (tokens.Accept("[")) return Value.List([.. ParseList("]", () => ParseValue(depth + 1))]);
        if (tokens.Accept("<<")) return ToSet([.. ParseList(">>", () => ParseValue(depth + 1))]);
        if (tokens.Accept("{")) return ParseMap(depth + 1);
        string sign = tokens.At("-") || tokens.At("+") ? tokens.Take() : "";
        return tokens.Kind == SqlTokenKind.Number ? Value.Of(Number.Parse(sign + tokens.Take())) : throw tokens.Unexpected("a value");
    }

    private Predicate ParseTerm(int depth)
    {
        RequireDepth(depth);
        if (tokens.Accept("NOT")) return new Predicate.Not(ParseTerm(depth + 1));
        if (tokens.Accept("("))
        {
            Predicate inner = ParseCondition(depth + 1);
            tokens.Expect(")");
            return inner;
        }

        if (!tokens.AtCall || tokens.At("size")) return ParseComparison(ParseSimpleOperand(depth), depth);
        string function = tokens.Take().ToLowerInvariant();
        tokens.Expect("(");
        return (function, ParseList(")", () => ParseSimpleOperand(depth + 1))) switch
        {
            ("begins_with", [var subject, var prefix]) => new Predicate.BeginsWith(subject, prefix),
            ("contains", [var subject, var part]) => new Predicate.Contains(subject, part),
            ("attribute_type", [var subject, var type]) => new Predicate.HasType(subject, type),
            ("attribute_exists", [DocumentPath path]) => new Predicate.Exists(path),
            ("attribute_not_exists" or "missing", [DocumentPath path]) => new Predicate.Not(new Predicate.Exists(path)),
            _ => throw UnknownFunction(function),
        };
    }

    private Predicate ParseComparison(Operand left, int depth)
    {
        if (tokens.Accept("IS"))
        {
            bool not = tokens.Accept("NOT");
            if (tokens.Accept("MISSING")) return Negate(new Predicate.Exists(left), !not);
            tokens.Expect("NULL");
            return Negate(new Predicate.Any(
                [new Predicate.Not(new Predicate.Exists(left)), new Predicate.Comparison(left, "=", new Operand.Literal(Value.Null))]), not);
        }

        bool negated = tokens.Accept("NOT");
        if (tokens.Accept("BETWEEN"))
        {
            Operand low = ParseSimpleOperand(depth);
            tokens.Expect("AND");
            return Negate(new Predicate.Between(left, low, ParseSimpleOperand(depth)), negated);
        }

        if (tokens.Accept("IN"))
        {
            string close = tokens.Accept("[") ? "]" : tokens.Accept("(") ? ")" : throw tokens.Unexpected("a list");
            List<Operand> candidates = ParseList(close, () => ParseSimpleOperand(depth));
            if (candidates.Count > MaxInOperands)
                throw Errors.Validation($"The IN operator is provided with too many operands; number of operands: {candidates.Count}");
            return Negate(new Predicate.In(left, candidates), negated);
        }

        if (negated || tokens.Kind != SqlTokenKind.Symbol || tokens.Current is not ("=" or "<>" or "!=" or "<" or "<=" or ">" or ">="))
            throw tokens.Unexpected("a comparison");
        string comparator = tokens.Take();
        return new Predicate.Comparison(left, comparator == "!=" ? "<>" : comparator, ParseSimpleOperand(depth));

        static Predicate Negate(Predicate predicate, bool negate) => negate ? new Predicate.Not(predicate) : predicate;
    }

    // A condition has no arithmetic and no functions that build values.
    private Operand ParseSimpleOperand(int depth) =>
        ParsePrimary(depth) is (DocumentPath or Operand.Literal or Operand.SizeOf(DocumentPath or Operand.Literal)) and var operand
            ? operand
            : throw SqlTokens.Malformed("A condition can compare only attributes, values and sizes");

    private Operand ParsePrimary(int depth)
    {
        RequireDepth(depth);
        if (tokens.Accept("("))
        {
            Operand inner = ParseOperand(depth + 1);
            tokens.Expect(")");
            return inner;
        }

        if (!tokens.AtCall)
        {
            bool isName = tokens.Kind is SqlTokenKind.Word or SqlTokenKind.QuotedName && !tokens.At("TRUE") && !tokens.At("FALSE") && !tokens.At("NULL");
            return isName ? ParsePath() : new Operand.Literal(ParseValue());
        }

        string function = tokens.Take().ToLowerInvariant();
        tokens.Expect("(");
        return (function, ParseList(")", () => ParseOperand(depth + 1))) switch
        {
            ("size", [var subject]) => new Operand.SizeOf(subject),
            ("list_append", [var first, var second]) => new Operand.ListAppend(first, second),
            ("if_not_exists", [DocumentPath path, var fallback]) => new Operand.IfNotExists(path, fallback),
            _ => throw UnknownFunction(function),
        };
    }

    private PathStep ParseSubscript()
    {
        PathStep step = tokens.Kind == SqlTokenKind.Text ? new PathStep(tokens.Current)
            : tokens.Kind == SqlTokenKind.Number && int.TryParse(tokens.Current, NumberStyles.None, CultureInfo.InvariantCulture, out int position)
                ? new PathStep(null, position)
            : throw tokens.Unexpected("a list position or a name");
        tokens.Take();
        tokens.Expect("]");
        return step;
    }

    private Value ParseMap(int depth)
    {
        var map = new Item();
        ParseList("}", () =>
        {
            string name = tokens.Kind == SqlTokenKind.Text ? tokens.Take()
                : tokens.At("?") && ParseValue() is { Kind: Kind.S } given ? given.Text
                : throw tokens.Unexpected("an attribute's name in single quotes");
            tokens.Expect(":");
            return map.TryAdd(name, ParseValue(depth)) ? name : throw SqlTokens.Malformed($"Duplicate attribute name: {Errors.Excerpt(name)}");
        });
        return Value.Of(map);
    }

    private List<T> ParseList<T>(string close, Func<T> parseElement)
    {
        List<T> elements = [];
        if (tokens.Accept(close)) return elements;
        do elements.Add(parseElement());
        while (tokens.Accept(","));
        tokens.Expect(close);
        return elements;
    }

    private static Value ToSet(Value[] members) => members is [{ IsOrdered: true } first, ..] && members.All(member => member.Kind == first.Kind)
        ? ValueReader.SetOf(first.Kind.SetKind(), members)
        : throw Errors.Validation("A set must have at least one member, and all must be strings, all numbers or all binary");

    private static void RequireDepth(int depth)
    {
        if (depth > MaxDepth) throw SqlTokens.Malformed($"The statement is nested more than {MaxDepth} levels deep");
    }

    private static ApiError UnknownFunction(string name) => SqlTokens.Malformed($"Unrecognized function, or wrong arguments: {name}");

    private static ApiError ParameterCountMismatch() => Errors.Validation("Number of parameters in request and statement don't match.");
}
