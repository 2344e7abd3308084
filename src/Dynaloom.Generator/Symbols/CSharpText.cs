using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace Dynaloom.Generator.Symbols;

/// <summary>Spells names and constants as C#, so that nothing a user wrote can change the code around it.</summary>
internal static class CSharpText
{
    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Quote(string? text) => text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);

    public static string QuoteAll(IEnumerable<string> texts) => string.Join(", ", texts.Select(Quote));

    /// <summary>An expression of exactly the given type, so that it picks the same overload as the original did.</summary>
    public static string Constant(object? value, ITypeSymbol type) => value switch
    {
        null => $"default({type.Code()})",
        _ when type.NonNullable().SpecialType != SpecialType.System_Object && !IsLiteralOf(value, type) => $"({type.Code()})({Literal(value)})",
        _ => Literal(value),
    };

    public static string Constant(TypedConstant constant) => constant switch
    {
        { Type: null } => "null",
        { IsNull: true } => Constant(null, constant.Type),
        { Kind: TypedConstantKind.Array } => $"new {constant.Type.NonNullable().Code()} {{ {string.Join(", ", constant.Values.Select(Constant))} }}",
        { Value: ITypeSymbol type } => $"typeof({type.NonNullable().Code()})",
        _ => Constant(constant.Value, constant.Type),
    };

    /// <summary>An expression that creates the attribute again.</summary>
    public static string Creation(AttributeData attribute)
    {
        var properties = attribute.NamedArguments.Select(argument => $"{Identifier(argument.Key)} = {Constant(argument.Value)}").ToList();
        return $"new {Application(attribute)}" + (properties.Count == 0 ? "" : $" {{ {string.Join(", ", properties)} }}");
    }

    /// <summary>The attribute's type and constructor arguments.</summary>
    public static string Application(AttributeData attribute) =>
        $"{attribute.AttributeClass!.Code()}({string.Join(", ", attribute.ConstructorArguments.Select(Constant))})";

    private static bool IsLiteralOf(object value, ITypeSymbol type) => type.Is("System", value.GetType().Name);

    private static string Literal(object value) => value switch
    {
        string text => Quote(text),
        char character => SymbolDisplay.FormatLiteral(character, quote: true),
        bool flag => flag ? "true" : "false",
        double number => NonFinite("double", number) ?? number.ToString("R", CultureInfo.InvariantCulture) + "d",
        float number => NonFinite("float", number) ?? number.ToString("R", CultureInfo.InvariantCulture) + "f",
        int => Digits(value),
        uint => Digits(value) + "u",
        long => Digits(value) + "L",
        ulong => Digits(value) + "UL",
        decimal => Digits(value) + "m",
        _ => $"(global::System.{value.GetType().Name})({Digits(value)})",
    };

    private static string Digits(object number) => Convert.ToString(number, CultureInfo.InvariantCulture);

    private static string? NonFinite(string type, double number) =>
        double.IsNaN(number) ? $"{type}.NaN" : double.IsInfinity(number) ? $"{type}.{(number > 0 ? "Positive" : "Negative")}Infinity" : null;
}
