using Dynaloom.Generator.Reading.Shapes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dynaloom.Generator.Reading.Entities;

/// <summary>A relation property as it is written, before the entities that it names are known.</summary>
internal sealed record RelationDeclaration(Member Member, AttributeData Attribute, RelationKind Kind, INamedTypeSymbol Element)
{
    /// <summary>The foreign key that the attribute names, or null to find it by name.</summary>
    public string[]? ForeignKey => Attribute.Argument(Kind == RelationKind.ManyToMany ? 1 : 0).AsTexts() is { Length: > 0 } names ? names : null;

    public Location? Place => Attribute.Place();

    public static RelationKind? KindOf(AttributeData attribute) => attribute.DynaloomName() switch
    {
        "BelongsTo" => RelationKind.BelongsTo,
        "HasOne" => RelationKind.HasOne,
        "HasMany" => RelationKind.HasMany,
        "ManyToMany" => RelationKind.ManyToMany,
        _ => null,
    };

    public static bool IsWrapper(ITypeSymbol type) => type.Is("Dynaloom", "Related") || type.Is("Dynaloom", "RelatedList");

    /// <summary>The sound declarations among a type's members. The others are reported.</summary>
    public static List<RelationDeclaration> ReadAll(IEnumerable<Member> members, ShapeRequest request, ReadContext context, Reporter reporter)
    {
        var declarations = new List<RelationDeclaration>();
        foreach (var member in members.Where(member => member.IsRelation && !member.Symbol.Type.IsUnresolved()))
        {
            // An entity that is nested in another object leaves its relations behind.
            if (request.Use != ShapeUse.Entity && context.AttributesOf(request.Type).Find("Entity") is not null)
                continue;

            var attributes = member.Attributes.Where(attribute => KindOf(attribute) is not null).ToList();
            if (ProblemWith(member, attributes, request, context.Compilation) is { } problem)
                reporter.Report(Faults.InvalidRelation, member.Place, $"'{member.Label}' cannot be a relation: {problem}.");
            else if (member.Symbol.Type.Components().First() is INamedTypeSymbol element)
                declarations.Add(new(member, attributes[0], KindOf(attributes[0])!.Value, element));
            else
                reporter.Report(Faults.InvalidRelation, member.Place, $"'{member.Label}' cannot be a relation: it must hold an entity or a projection.");
        }

        return declarations;
    }

    private static string? ProblemWith(Member member, List<AttributeData> attributes, ShapeRequest request, Compilation compilation)
    {
        var type = member.Symbol.Type;
        var wrapper = attributes.Select(KindOf).FirstOrDefault() is RelationKind.HasMany or RelationKind.ManyToMany ? "RelatedList" : "Related";
        var other = member.Attributes.FirstOrDefault(attribute => attribute.DynaloomName() is not null && KindOf(attribute) is null);
        return request.Use != ShapeUse.Entity ? "only an entity has relations. Move it to the entity"
            : request.Type.IsValueType ? "a struct cannot have relations. Make the entity a class or a record"
            : attributes.Count != 1 ? "it needs exactly one of [BelongsTo], [HasOne], [HasMany] and [ManyToMany]"
            : !type.Is("Dynaloom", wrapper) || !type.Components().Any() ? $"[{attributes[0].DynaloomName()}] needs the type {wrapper}<T>"
            : other is not null ? $"it is never stored, so [{other.DynaloomName()}] has no effect. Remove it"
            : !member.IsReadable || !member.CanSet || !compilation.CanUse(member.Symbol) || member.Symbol.IsRequired || type.IsDeclaredNullable() || !StartsUnloaded(member)
                ? $"declare it in the type's body as 'public {type.NonNullable().Display()} {member.Name} {{ get; }} = new();'"
            : null;
    }

    /// <summary>The initializer makes it unloaded, and tells it its name. That of a compiled type cannot be seen.</summary>
    private static bool StartsUnloaded(Member member) => member.Symbol.DeclaringSyntaxReferences.All(reference => reference.GetSyntax() is PropertyDeclarationSyntax
    {
        Initializer.Value: BaseObjectCreationExpressionSyntax or CollectionExpressionSyntax { Elements.Count: 0 },
    });
}
