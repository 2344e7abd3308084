namespace Dynaloom.Embedded;

/// <summary>Something with a value for an item; null where the item has none.</summary>
internal abstract record Operand
{
    public abstract Value? Evaluate(Item item);

    /// <summary>The value for an update, which cannot do without one.</summary>
    public Value Require(Item item) =>
        Evaluate(item) ?? throw Errors.Validation("The provided expression refers to an attribute that does not exist in the item");

    public static ApiError WrongType() => Errors.Validation("An operand in the update expression has an incorrect data type");

    protected Value Require(Item item, Kind kind) => Require(item) is var value && value.Kind == kind ? value : throw WrongType();

    public sealed record Literal(Value Value) : Operand
    {
        public override Value Evaluate(Item item) => Value;
    }

    public sealed record SizeOf(Operand Subject) : Operand
    {
        public override Value? Evaluate(Item item)
        {
            Value? value = Subject.Evaluate(item);
            int? size = value?.Kind switch
            {
                Kind.S => value.Text.Length,
                Kind.B => value.Bytes.Length,
                Kind.M => value.Map.Count,
                Kind.L or Kind.SS or Kind.NS or Kind.BS => value.Elements.Length,
                _ => null,
            };
            return size is null ? null : Value.Of(Number.From(size.Value));
        }
    }

    public sealed record IfNotExists(DocumentPath Path, Operand Fallback) : Operand
    {
        public override Value? Evaluate(Item item) => Path.Evaluate(item) ?? Fallback.Evaluate(item);
    }

    public sealed record ListAppend(Operand First, Operand Second) : Operand
    {
        public override Value Evaluate(Item item)
        {
            Value[] first = First.Require(item, Kind.L).Elements, second = Second.Require(item, Kind.L).Elements;
            return first.Length + second.Length <= Item.MaxSize ? Value.List([.. first, .. second]) : throw ItemUpdate.TooLarge();
        }
    }

    public sealed record Sum(Operand Left, Operand Right, bool Subtract) : Operand
    {
        public override Value Evaluate(Item item)
        {
            Number left = Left.Require(item, Kind.N).Number, right = Right.Require(item, Kind.N).Number;
            return Value.Of(left.Add(Subtract ? right.Negate() : right));
        }
    }
}
