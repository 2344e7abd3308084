namespace Dynaloom.Embedded;

/// <summary>A member of a map where <see cref="Name"/> is set, otherwise a position in a list.</summary>
internal readonly record struct PathStep(string? Name, int Position = 0)
{
    public Value? From(Value? parent) => (Name, parent?.Kind) switch
    {
        (not null, Kind.M) => parent.Map.Find(Name),
        (null, Kind.L) when Position < parent.Elements.Length => parent.Elements[Position],
        _ => null,
    };

    public override string ToString() => Name ?? $"[{Position}]";
}

/// <summary>The way to an attribute, or to a value nested in one.</summary>
internal sealed record DocumentPath(PathStep[] Steps) : Operand
{
    public static readonly Comparer<DocumentPath> Order = Comparer<DocumentPath>.Create((left, right) =>
    {
        foreach ((PathStep a, PathStep b) in left.Steps.Zip(right.Steps))
        {
            if (a != b) return a.Name == b.Name ? a.Position.CompareTo(b.Position) : string.CompareOrdinal(a.Name, b.Name);
        }
        return left.Steps.Length - right.Steps.Length;
    });

    public string Attribute => Steps[0].Name!;

    public static DocumentPath To(string attribute) => new([new PathStep(attribute)]);

    public override Value? Evaluate(Item item)
    {
        Value? value = item.Find(Attribute);
        foreach (PathStep step in Steps.AsSpan(1)) value = step.From(value);
        return value;
    }

    public override string ToString() => $"[{string.Join(", ", Steps)}]";
}
