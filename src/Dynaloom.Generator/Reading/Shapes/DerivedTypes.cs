using Dynaloom.Generator.Reading.Naming;

namespace Dynaloom.Generator.Reading.Shapes;

/// <summary>Reads the subtypes that a nested type registers, and those that they register in turn.</summary>
internal static class DerivedTypes
{
    public static EquatableArray<DerivedModel> Read(INamedTypeSymbol root, ReadContext context, Reporter reporter)
    {
        var found = new List<DerivedModel>();
        var seen = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default) { root };
        var hasFault = false;
        Visit(root);
        if (root.IsAbstract && found.Count == 0 && !hasFault)
        {
            reporter.Report(Faults.InvalidDerivedType, root.Place(),
                $"'{root.Display()}' is abstract, so a read would not know what to create. Register each subtype on it with [DerivedType(typeof(...))].");
        }

        return [.. found];

        void Visit(INamedTypeSymbol parent)
        {
            var attributes = context.AttributesOf(parent).ToList();
            foreach (var attribute in attributes.All("DerivedType").Concat(attributes.Where(attribute => attribute.IsJson("JsonDerivedType"))))
            {
                var type = attribute.Argument(0).AsType();
                if (type is not null && !seen.Add(type))
                    continue;

                var name = type is null ? "" : attribute.Argument(1).Scalar()?.ToString() ?? ShapeNamer.Stem(type);
                if (ProblemWith(type, parent, name) is { } problem)
                {
                    hasFault = true;
                    reporter.Report(Faults.InvalidDerivedType, attribute.Place(0),
                        $"'{type?.Display()}' cannot be a subtype of '{parent.Display()}': {problem}.");
                    continue;
                }

                if (!type!.IsAbstract)
                    found.Add(new(name, context.Nested((INamedTypeSymbol)type, reporter)));
                Visit((INamedTypeSymbol)type);
            }
        }

        string? ProblemWith(ITypeSymbol? type, INamedTypeSymbol parent, string name) => type switch
        {
            _ when type is not INamedTypeSymbol || type.IsUnresolved() => "name an existing type, with all its type arguments",
            _ when !type.AndBases().Concat(type.AllInterfaces).Any(parent.SameAs) => "it does not derive from it. Remove the attribute",
            _ when !context.Compilation.CanUse(type) => "it must be public or internal",
            _ when name.Length == 0 || found.Exists(other => other.StoredName == name) =>
                $"its stored name '{name}' is empty or taken. Give it another as the second argument",
            _ => null,
        };
    }
}
