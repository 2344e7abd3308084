namespace Dynaloom.Embedded;

/// <summary>A condition on an item. Expressions, the legacy parameters and PartiQL all compile to these.</summary>
internal abstract record Predicate
{
    public abstract bool Matches(Item item);

    /// <summary>The top-level attributes that the condition reads.</summary>
    public IEnumerable<string> Attributes() => this switch
    {
        All all => all.Parts.SelectMany(part => part.Attributes()),
        Any any => any.Parts.SelectMany(part => part.Attributes()),
        Not not => not.Inner.Attributes(),
        Comparison comparison => AttributesOf(comparison.Left, comparison.Right),
        Between between => AttributesOf(between.Subject, between.Low, between.High),
        In list => AttributesOf([list.Subject, .. list.Candidates]),
        Exists exists => AttributesOf(exists.Subject),
        HasType typed => AttributesOf(typed.Subject, typed.Type),
        BeginsWith begins => AttributesOf(begins.Subject, begins.Prefix),
        Contains contains => AttributesOf(contains.Subject, contains.Part),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    /// <summary>The conditions that AND joins at the top.</summary>
    public IEnumerable<Predicate> Conjuncts() => this is All all ? all.Parts.SelectMany(part => part.Conjuncts()) : [this];

    private static IEnumerable<string> AttributesOf(params Operand[] operands) => operands.SelectMany(operand => operand switch
    {
        DocumentPath path => [path.Attribute],
        Operand.SizeOf size => AttributesOf(size.Subject),
        Operand.Sum sum => AttributesOf(sum.Left, sum.Right),
        _ => [],
    });

    public sealed record All(IReadOnlyList<Predicate> Parts) : Predicate
    {
        public override bool Matches(Item item) => Parts.All(part => part.Matches(item));
    }

    public sealed record Any(IReadOnlyList<Predicate> Parts) : Predicate
    {
        public override bool Matches(Item item) => Parts.Any(part => part.Matches(item));
    }

    public sealed record Not(Predicate Inner) : Predicate
    {
        public override bool Matches(Item item) => !Inner.Matches(item);
    }

    public sealed record Comparison(Operand Left, string Operator, Operand Right) : Predicate
    {
        public override bool Matches(Item item)
        {
            Value? left = Left.Evaluate(item), right = Right.Evaluate(item);
            return Operator switch
            {
                "=" => left?.Equals(right) == true,
                "<>" => left?.Equals(right) != true,
                "<" => Value.Compare(left, right) < 0,
                "<=" => Value.Compare(left, right) <= 0,
                ">" => Value.Compare(left, right) > 0,
                _ => Value.Compare(left, right) >= 0,
            };
        }
    }

    public sealed record Between(Operand Subject, Operand Low, Operand High) : Predicate
    {
        public override bool Matches(Item item) =>
            Subject.Evaluate(item) is { } value && Value.Compare(value, Low.Evaluate(item)) >= 0 && Value.Compare(value, High.Evaluate(item)) <= 0;
    }

    public sealed record In(Operand Subject, IReadOnlyList<Operand> Candidates) : Predicate
    {
        public override bool Matches(Item item) => Subject.Evaluate(item) is { } value && Candidates.Any(candidate => value.Equals(candidate.Evaluate(item)));
    }

    public sealed record Exists(Operand Subject) : Predicate
    {
        public override bool Matches(Item item) => Subject.Evaluate(item) is not null;
    }

    public sealed record HasType(Operand Subject, Operand Type) : Predicate
    {
        public override bool Matches(Item item) => Type.Evaluate(item) is { Kind: Kind.S } type && Subject.Evaluate(item)?.Kind.Name() == type.Text;
    }

    public sealed record BeginsWith(Operand Subject, Operand Prefix) : Predicate
    {
        public override bool Matches(Item item) => (Subject.Evaluate(item), Prefix.Evaluate(item)) switch
        {
            ({ Kind: Kind.S } text, { Kind: Kind.S } prefix) => text.Text.StartsWith(prefix.Text, StringComparison.Ordinal),
            ({ Kind: Kind.B } bytes, { Kind: Kind.B } prefix) => bytes.Bytes.AsSpan().StartsWith(prefix.Bytes),
            _ => false,
        };
    }

    public sealed record Contains(Operand Subject, Operand Part) : Predicate
    {
        public override bool Matches(Item item) => (Subject.Evaluate(item), Part.Evaluate(item)) switch
        {
            ({ Kind: Kind.S } text, { Kind: Kind.S } part) => text.Text.Contains(part.Text, StringComparison.Ordinal),
            ({ Kind: Kind.B } bytes, { Kind: Kind.B } part) => bytes.Bytes.AsSpan().IndexOf(part.Bytes) >= 0,
            ({ Kind: Kind.L or Kind.SS or Kind.NS or Kind.BS } collection, { } part) => Array.IndexOf(collection.Elements, part) >= 0,
            _ => false,
        };
    }
}
