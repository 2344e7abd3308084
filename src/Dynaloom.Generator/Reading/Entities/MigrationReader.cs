using Dynaloom.Generator.Reading.Shapes;

namespace Dynaloom.Generator.Reading.Entities;

/// <summary>Reads the steps from an entity's first stored shape to its current one, and checks that they join up.</summary>
internal static class MigrationReader
{
    public static EquatableArray<MigrationModel> Read(EntityScope scope, int version)
    {
        var (entity, context, reporter) = (scope.Type, scope.Context, scope.Reporter);
        if (context.Catalog.FindGenerated(scope.Shape.Name.Spec) is not null)
            return [];

        var declared = new HashSet<int>();
        var steps = new SortedDictionary<int, IMethodSymbol>();
        foreach (var method in context.MethodsOf(entity)
            .Where(method => method.ContainingType.SameAs(entity) || method.ContainingType.SameAs(context.MapOf(entity))))
        {
            if (method.GetAttributes().Find("Migration") is not { } attribute)
                continue;

            var from = attribute.Argument(0).AsInt() ?? 0;
            var problem = from < 1 ? "versions start at 1"
                : from >= version ? $"'{entity.Name}' is at version {version}. Write [Entity(SchemaVersion = {from + 1L})]"
                : !declared.Add(from) ? $"another method already migrates version {from}. Keep one"
                : ProblemWith(method, context.Compilation);
            if (problem is null)
                steps[from] = method;
            else
                reporter.Report(Faults.InvalidMigration, attribute.Place(), $"'{method.Name}' cannot migrate version {from}: {problem}.");
        }

        if (version < 1)
            reporter.Report(Faults.InvalidMigration, scope.Attribute.Place("SchemaVersion"),
                "Schema versions start at 1. Remove SchemaVersion, or raise it.");
        else if (Enumerable.Range(1, version - 1).FirstOrDefault(from => !declared.Contains(from)) is > 0 and var missing)
            reporter.Report(Faults.MigrationGap, scope.Attribute.Place("SchemaVersion"),
                $"Nothing migrates '{entity.Name}' from version {missing} to {missing + 1}. "
                + $"Add a public or internal static method marked [Migration({missing})].");

        return [.. steps.Select(step => ReadStep(scope, step.Key, step.Value, step.Key + 1 == version ? entity : NextShape(step.Key)))];

        ITypeSymbol? NextShape(int from) => steps.TryGetValue(from + 1, out var next) ? next.Parameters[0].Type : null;
    }

    private static string? ProblemWith(IMethodSymbol method, Compilation compilation) => method switch
    {
        not { IsStatic: true, IsGenericMethod: false, ReturnsVoid: false, RefKind: RefKind.None, Parameters: [{ RefKind: RefKind.None }] } =>
            "make it a static method that takes the old shape and returns the next",
        _ when !compilation.CanUse(method) => "make it public or internal",
        _ when method.ReturnType.IsUnresolved() || method.ReturnType.IsRefLikeType || !ShapeTypes.IsConcrete(method.Parameters[0].Type) =>
            "its parameter must be a class, a record or a struct of your own, with the properties that version stored",
        _ => null,
    };

    private static MigrationModel ReadStep(EntityScope scope, int from, IMethodSymbol method, ITypeSymbol? expected)
    {
        if (expected is not null && !method.ReturnType.SameAs(expected))
        {
            scope.Reporter.Report(Faults.MigrationGap, method.Place(),
                $"'{method.Name}' returns '{method.ReturnType.Display()}', but version {from + 1} is '{expected.Display()}'. Return that type.");
        }

        // What a codec recovers from keys depends on the entity, so an old shape's codec is the entity's own.
        var type = (INamedTypeSymbol)method.Parameters[0].Type.NonNullable();
        var name = scope.Context.Catalog.Namer.Name(type) with { Id = $"{scope.Shape.Name.Id}_0V{from}", IsPublic = false };
        new ShapeReader(new(type, name, ShapeUse.OldVersion) { Placeholders = scope.Placeholders }, scope.Context, scope.Reporter).Read();
        return new(name, method.ReturnType.Code(), $"{method.ContainingType.Code()}.{CSharpText.Identifier(method.Name)}");
    }
}
