namespace Dynaloom.Embedded;

/// <summary>Parses a projection expression.</summary>
internal sealed class ProjectionParser(string text, Placeholders placeholders) : ExpressionParser("ProjectionExpression", text, placeholders)
{
    public PathSet Parse()
    {
        List<DocumentPath> paths = [];
        do paths.Add(ParsePath());
        while (Accept(","));
        return PathSet.Of(Finish(paths), Source);
    }

    protected override Operand ParseOperandCall() => throw SyntaxError();
}
