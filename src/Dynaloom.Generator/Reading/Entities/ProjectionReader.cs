using Dynaloom.Generator.Reading.Shapes;
using Dynaloom.Generator.Reading.Values;

namespace Dynaloom.Generator.Reading.Entities;

/// <summary>Reads the types that hold some of an entity's properties.</summary>
internal static class ProjectionReader
{
    public static void ReadAll(EntityScope scope)
    {
        foreach (var marked in scope.Context.Catalog.Projections.Where(marked => EntityOf(marked.GetAttributes()).SameAs(scope.Type)))
            Read(Catalog.TargetOf(marked) ?? marked, scope, marked.Place());
    }

    /// <summary>Reads this compilation's projections of entities that only a referenced assembly has in a database.</summary>
    public static void ReadUnclaimed(List<Source<Unit>> claimed, ReadContext context, Reporter reporter)
    {
        var done = new HashSet<ISymbol?>(claimed.Where(source => source.Model is EntityModel).Select(source => source.Type), SymbolEqualityComparer.Default);
        foreach (var marked in context.Catalog.Projections.Where(context.Catalog.IsLocal))
        {
            var entity = EntityOf(marked.GetAttributes());
            if (entity is INamedTypeSymbol type && context.AttributesOf(type).Find("Entity") is { } attribute)
            {
                if (done.Add(type) && !type.IsUnresolved() && context.Catalog.FindGenerated(context.Catalog.Namer.Name(type).Spec) is not null)
                    EntityReader.Read(type, attribute, context, reporter.Within(marked.Place()));
            }
            else if (entity?.TypeKind != TypeKind.Error)
            {
                reporter.Report(Faults.InvalidProjection, marked.GetAttributes().Find("Projection")!.Place(0),
                    $"'{marked.Name}' cannot be a projection of '{entity?.Display()}', which is not an entity. Name a type that has [Entity].");
            }
        }
    }

    public static ShapeName? Read(ITypeSymbol candidate, EntityScope scope, Location? place)
    {
        var context = scope.Context;
        var problem = !EntityOf(context.AttributesOf(candidate)).SameAs(scope.Type) ? $"mark it [Projection(typeof({scope.Type.Name}))]"
            : !ShapeTypes.IsConcrete(candidate) ? "make it a class, a record or a struct that can be created"
            : context.AttributesOf(candidate).Find("Entity") is not null ? "it is an entity, and could be saved. Declare a separate type"
            : !context.Compilation.CanUse(candidate) ? "make it public or internal"
            : null;
        if (problem is not null)
        {
            scope.Reporter.Report(Faults.InvalidProjection, place, $"'{candidate.Display()}' cannot be a projection of '{scope.Type.Name}': {problem}.");
            return null;
        }

        var type = (INamedTypeSymbol)candidate;
        var name = context.Catalog.Namer.Name(type);
        if (!context.Shapes.ContainsKey(name.Id))
        {
            new ShapeReader(new(type, name, ShapeUse.Projection) { Whole = scope.Shape, Placeholders = scope.Placeholders }, context, scope.Reporter).Read();
            context.Units.Add(new(new ProjectionModel(name, scope.Shape.Name), type, scope.Reporter));
        }

        return name;
    }

    /// <summary>A projection's property is stored as the entity's is, and may only add null to its type.</summary>
    public static PropertyModel ReadProperty(Member member, ShapeModel entity, Reporter reporter)
    {
        var type = member.Symbol.Type;
        var original = entity.Find(member.Name);
        var code = type.NonNullable().Code();
        var problem = original is null or { IsComputed: true, IsStored: false }
            ? $"'{entity.Name.Stem}' stores no such property. Rename it, or mark it [NotStored]"
            : original.Value.Type != code || (original.Value.IsNullable && !type.CanBeNull()) ? $"give it the type of '{entity.Name.Stem}.{member.Name}'"
            : null;
        if (problem is null)
            return new(member.Name, original!.Value with { IsNullable = type.CanBeNull() }) { StoredAs = original.StoredAs, IsStored = original.IsStored };

        reporter.Report(Faults.InvalidProjection, member.Place, $"'{member.Label}' cannot be projected: {problem}.");
        return new(member.Name, ValueReader.Invalid(type));
    }

    private static ITypeSymbol? EntityOf(IEnumerable<AttributeData> attributes) =>
        attributes.Find("Projection")?.Argument(0).AsType() is { } named ? Catalog.TargetOf(named) ?? named : null;
}
