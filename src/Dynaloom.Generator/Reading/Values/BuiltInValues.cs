namespace Dynaloom.Generator.Reading.Values;

/// <summary>The types that the runtime has a codec for.</summary>
internal static class BuiltInValues
{
    public static ValueModel? TryRead(ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol { Rank: 1, ElementType.SpecialType: SpecialType.System_Byte })
            return Shared("Bytes", ValueKind.Binary, ScalarType.B);
        if (type.Is("System.Numerics", "BigInteger"))
            return Shared("BigInteger", ValueKind.Number, ScalarType.N, PartKind.Fraction);
        if (type.Is("System.Text.Json", "JsonElement"))
            return Shared("Json", ValueKind.Opaque);

        return type.IsIn("System") ? OfSystem() : type.IsIn("Dynaloom") ? OfDynaloom() : null;

        ValueModel? OfSystem() => type.Name switch
        {
            "String" => Shared(type.Name, ValueKind.Text, ScalarType.S, PartKind.Text),
            "Char" => Shared(type.Name, ValueKind.Ordered, ScalarType.S, PartKind.Text),
            "Uri" => Shared(type.Name, ValueKind.Opaque, ScalarType.S, PartKind.Text),
            "Boolean" => Shared(type.Name, ValueKind.Boolean, ScalarType.None, PartKind.Text) with { Choices = ["true", "false"] },
            "Guid" => Shared(type.Name, ValueKind.Ordered, ScalarType.S, PartKind.Guid),
            "Ulid" => new(type.Code(), $"Codecs.Parsable<{type.Code()}>()", ValueKind.Ordered, ScalarType.S, PartKind.Ulid),
            "Byte" or "SByte" or "Int16" or "UInt16" or "Int32" or "UInt32" or "Int64" or "UInt64" or "Int128" or "UInt128" or "IntPtr" or "UIntPtr" =>
                Shared(type.Name, ValueKind.Number, ScalarType.N, PartKind.Integer),
            "Half" or "Single" or "Double" or "Decimal" => Shared(type.Name, ValueKind.Number, ScalarType.N, PartKind.Fraction),
            "DateTime" or "DateTimeOffset" or "DateOnly" or "TimeOnly" => Shared(type.Name, ValueKind.Ordered, ScalarType.S, PartKind.Time),
            "TimeSpan" => Shared(type.Name, ValueKind.Ordered, ScalarType.N, PartKind.Integer),
            "ReadOnlyMemory" when type.Components().First().SpecialType == SpecialType.System_Byte => Shared("Memory", ValueKind.Binary, ScalarType.B),
            _ => null,
        };

        ValueModel? OfDynaloom() => type.Name switch
        {
            "DynamoNumber" => Shared("Number", ValueKind.Number, ScalarType.N, PartKind.Fraction),
            "DynamoValue" => Shared("Value", ValueKind.Document),
            "DynamoItem" => Shared("Item", ValueKind.Document),
            _ => null,
        };

        ValueModel Shared(string codec, ValueKind kind, ScalarType scalar = ScalarType.None, PartKind part = PartKind.None) =>
            new(type.Code(), "Codecs." + codec, kind, scalar, part) { IsShared = true };
    }
}
