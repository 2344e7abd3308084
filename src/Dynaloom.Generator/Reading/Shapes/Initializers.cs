using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dynaloom.Generator.Reading.Shapes;

/// <summary>What the source tells of the value that a property has when a read does not set it.</summary>
internal static class Initializers
{
    /// <summary>Whether that is surely zero or an empty collection. Where it is not sure, an update looks at the item instead.</summary>
    public static bool StartsEmpty(Member member, IParameterSymbol? parameter, INamedTypeSymbol owner)
    {
        if (owner.IsAbstract || owner.AndBases().OfType<INamedTypeSymbol>().Any(MayRunConstructorCode))
            return false;

        return member.Symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            ParameterSyntax positional => parameter is not null && member.Symbol.ContainingType.SameAs(owner) && IsEmpty(positional.Default?.Value),
            PropertyDeclarationSyntax property => parameter is null && member.HasBackingField && IsEmpty(property.Initializer?.Value),
            _ => false,
        };
    }

    /// <summary>Whether a new object holds only what its initializers give it, and setting one property changes no other.</summary>
    public static bool RunsNoCode(INamedTypeSymbol owner, IEnumerable<Member> members) =>
        !owner.AndBases().OfType<INamedTypeSymbol>().Any(MayRunConstructorCode)
        && !members.Any(HasSetterWithCode);

    public static bool HasSetterWithCode(Member member) => member.Setter is { } setter && !IsAutomatic(setter);

    /// <summary>Whether it is written out as a property, with no initializer. A positional one may get its value from a derived record.</summary>
    public static bool HasNone(Member member) =>
        member.HasBackingField
        && member.Symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is PropertyDeclarationSyntax { Initializer: null };

    public static bool MayHaveOne(Member member, INamedTypeSymbol owner) => MayBeSetElsewhere(member, owner) || InitializerOf(member) is not null;

    public static bool MayGiveComparer(Member member, INamedTypeSymbol owner) => MayBeSetElsewhere(member, owner) || InitializerOf(member) switch
    {
        null or CollectionExpressionSyntax or LiteralExpressionSyntax => false,
        BaseObjectCreationExpressionSyntax creation => creation.ArgumentList?.Arguments.Count > 0,
        _ => true,
    };

    private static ExpressionSyntax? InitializerOf(Member member) =>
        (member.Symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as PropertyDeclarationSyntax)?.Initializer?.Value;

    private static bool MayBeSetElsewhere(Member member, INamedTypeSymbol owner) =>
        !member.HasBackingField || owner.AndBases().OfType<INamedTypeSymbol>().Any(MayRunConstructorCode);

    private static bool MayRunConstructorCode(INamedTypeSymbol type)
    {
        if (type.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType)
            return false;

        var declarations = type.InstanceConstructors.SelectMany(constructor => constructor.DeclaringSyntaxReferences);
        return type.DeclaringSyntaxReferences.IsEmpty || declarations.Any(reference => reference.GetSyntax() is ConstructorDeclarationSyntax);
    }

    private static bool IsAutomatic(IMethodSymbol setter) => setter.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
    {
        null => setter.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CompilerGeneratedAttribute"),
        ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null } => setter is { IsPartialDefinition: false, IsExtern: false },
        _ => false,
    };

    private static bool IsEmpty(ExpressionSyntax? value) => value switch
    {
        null or CollectionExpressionSyntax { Elements.Count: 0 } => true,
        LiteralExpressionSyntax literal => literal.Token.Text is "0" or "0m" or "0.0" or "default",
        _ => false,
    };
}
