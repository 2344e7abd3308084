namespace Dynaloom.Embedded;

/// <summary>Parses the statements of DynamoDB's subset of PartiQL.</summary>
internal sealed class SqlParser
{
    private readonly SqlTokens _tokens;
    private readonly SqlExpressionParser _expressions;

    private SqlParser(string text, Value[] parameters)
    {
        _tokens = new SqlTokens(text);
        _expressions = new SqlExpressionParser(_tokens, parameters);
    }

    public static SqlStatement Parse(Input input) => new SqlParser(input.String("Statement")!, input.Values("Parameters")).ParseStatement();

    private SqlStatement ParseStatement()
    {
        SqlStatement statement = _tokens.Accept("SELECT") ? ParseSelect()
            : _tokens.Accept("INSERT") ? ParseInsert()
            : _tokens.Accept("UPDATE") ? ParseUpdate()
            : _tokens.Accept("DELETE") ? ParseDelete()
            : _tokens.Accept("EXISTS") ? ParseExists()
            : throw _tokens.Unexpected("SELECT, INSERT, UPDATE, DELETE or EXISTS");
        _tokens.Accept(";");
        if (_tokens.Kind != SqlTokenKind.End) throw _tokens.Unexpected("the end of the statement");
        _expressions.RequireAllParametersUsed();
        return statement;
    }

    private SqlStatement.Select ParseSelect()
    {
        DocumentPath[]? columns = _tokens.Accept("*") ? null : ParseSeveral(_expressions.ParsePath);
        _tokens.Expect("FROM");
        string table = _tokens.TakeName();
        string? index = _tokens.Accept(".") ? _tokens.TakeName() : null;
        Predicate? where = _tokens.Accept("WHERE") ? _expressions.ParseCondition() : null;
        if (!_tokens.Accept("ORDER")) return new SqlStatement.Select(table, index, columns, where, []);
        _tokens.Expect("BY");
        return new SqlStatement.Select(
            table, index, columns, where, ParseSeveral(() => (_tokens.TakeName(), !_tokens.Accept("ASC") && _tokens.Accept("DESC"))));
    }

    private SqlStatement.Insert ParseInsert()
    {
        _tokens.Expect("INTO");
        string table = _tokens.TakeName();
        _tokens.Expect("VALUE");
        Value item = _expressions.ParseValue();
        if (item.Kind != Kind.M) throw Errors.Validation("Unsupported operation: Inserting a value that is not a single item");
        return item.Depth <= Item.MaxDepth + 1 ? new SqlStatement.Insert(table, ItemWrite.CheckItem(item.Map)) : throw Errors.TooDeep();
    }

    private SqlStatement.Change ParseUpdate()
    {
        string table = _tokens.TakeName();
        List<UpdateStep> steps = [];
        do
        {
            steps.AddRange(_tokens.Accept("SET") ? ParseSeveral(ParseAssignment)
                : _tokens.Accept("REMOVE") ? ParseSeveral(() => new UpdateStep(UpdateVerb.Remove, _expressions.ParsePath()))
                : throw _tokens.Unexpected("SET or REMOVE"));
        }
        while (_tokens.At("SET") || _tokens.At("REMOVE"));
        return new SqlStatement.Change(table, WriteKind.Update, ParseWhere(), new ItemUpdate(steps), ParseReturning());
    }

    private UpdateStep ParseAssignment()
    {
        DocumentPath path = _expressions.ParsePath();
        _tokens.Expect("=");
        if (!_tokens.AtCall || !(_tokens.At("set_add") || _tokens.At("set_delete"))) return new UpdateStep(UpdateVerb.Set, path, _expressions.ParseOperand());

        UpdateVerb verb = _tokens.At("set_add") ? UpdateVerb.Add : UpdateVerb.Delete;
        string function = _tokens.Take();
        _tokens.Expect("(");
        if (!_expressions.ParsePath().Steps.SequenceEqual(path.Steps))
            throw Errors.Validation($"The first argument to {function} must equal the assignment value");
        _tokens.Expect(",");
        Value members = _expressions.ParseValue();
        _tokens.Expect(")");
        return members.IsSet
            ? new UpdateStep(verb, path, new Operand.Literal(members))
            : throw Errors.Validation($"The second argument to {function} must be a set");
    }

    private SqlStatement.Change ParseDelete()
    {
        _tokens.Expect("FROM");
        var delete = new SqlStatement.Change(_tokens.TakeName(), WriteKind.Delete, ParseWhere(), null, ParseReturning());
        return delete.Returning is null or "ALL_OLD"
            ? delete
            : throw Errors.Validation("Invalid returning clause: only RETURNING ALL OLD * is allowed in DELETE statements");
    }

    private SqlStatement.Change ParseExists()
    {
        _tokens.Expect("(");
        _tokens.Expect("SELECT");
        SqlStatement.Select select = ParseSelect();
        _tokens.Expect(")");
        return select is { Index: null, Where: { } where }
            ? new SqlStatement.Change(select.Table, WriteKind.ConditionCheck, where)
            : throw Errors.Validation("EXISTS must select one item of a table by its primary key");
    }

    private Predicate ParseWhere()
    {
        _tokens.Expect("WHERE");
        return _expressions.ParseCondition();
    }

    private string? ParseReturning()
    {
        if (!_tokens.Accept("RETURNING")) return null;
        string scope = _tokens.Accept("ALL") ? "ALL" : _tokens.Accept("MODIFIED") ? "UPDATED" : throw _tokens.Unexpected("ALL or MODIFIED");
        string moment = _tokens.Accept("OLD") ? "OLD" : _tokens.Accept("NEW") ? "NEW" : throw _tokens.Unexpected("OLD or NEW");
        _tokens.Expect("*");
        return $"{scope}_{moment}";
    }

    private T[] ParseSeveral<T>(Func<T> parseOne)
    {
        List<T> parsed = [];
        do parsed.Add(parseOne());
        while (_tokens.Accept(","));
        return [.. parsed];
    }
}
