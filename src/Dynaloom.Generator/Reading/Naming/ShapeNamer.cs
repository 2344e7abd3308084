namespace Dynaloom.Generator.Reading.Naming;

/// <summary>Names generated types from the user's type alone, so that every assembly arrives at the same names.</summary>
internal sealed class ShapeNamer
{
    private readonly Dictionary<INamespaceSymbol, ILookup<string, INamedTypeSymbol>> _namesakes = new(SymbolEqualityComparer.Default);
    private readonly List<(INamedTypeSymbol Type, string Name)> _taken = [];

    public static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container, bool deep)
    {
        var types = container.GetTypeMembers().SelectMany(type => TypesIn(type, deep).Prepend(type));
        return deep && container is INamespaceSymbol space ? types.Concat(space.GetNamespaceMembers().SelectMany(inner => TypesIn(inner, deep))) : types;
    }

    public ShapeName Name(INamedTypeSymbol type, string use = "")
    {
        var containers = type.ContainingType is not null && HasNamesake(type)
            ? string.Concat(type.ContainingType.AndContainers().Select(outer => outer.Name))
            : "";
        var id = use.Length == 0 ? Id(type) : $"{Id(type)}_0{use}";
        return new(type.NonNullable().Code(), type.NamespaceCode(), containers + Stem(type) + use, id, type.IsPublic(), type.IsValueType)
        {
            TakenNames = TakenFor(type),
        };
    }

    public void Displace(INamedTypeSymbol type, TypeName name) => _taken.Add((type, name.Name));

    public EquatableArray<string> TakenFor(INamedTypeSymbol type) => [.. _taken.Where(pair => pair.Type.SameAs(type)).Select(pair => pair.Name)];

    /// <summary><c>Box&lt;int&gt;</c> gives <c>BoxOfInt32</c>.</summary>
    public static string Stem(ITypeSymbol type)
    {
        var arguments = type.Components().Select(part => (IsMarkedNullable(part) ? "Nullable" : "") + Stem(part)).ToList();
        return (type is IArrayTypeSymbol ? "Array" : type.Name) + (arguments.Count == 0 ? "" : "Of" + string.Join("And", arguments));
    }

    /// <summary>The full name as one identifier. An underscore and a digit, which no name starts with, mark what is not a dot.</summary>
    private static string Id(ITypeSymbol type)
    {
        var path = type is INamedTypeSymbol named
            ? named.NamespaceCode().Replace("@", "").Split(['.'], StringSplitOptions.RemoveEmptyEntries)
                .Concat(named.AndContainers().Select(part => part.Name))
            : ["Array"];
        var arguments = type.Components().Select(part => $"_2{Id(part)}{(IsMarkedNullable(part) ? "_4" : "")}_3");
        return string.Join("_", path.Select(name => name.Replace("_", "_1"))) + string.Concat(arguments);
    }

    private static bool IsMarkedNullable(ITypeSymbol type) => !type.IsValueType && type.NullableAnnotation == NullableAnnotation.Annotated;

    private bool HasNamesake(INamedTypeSymbol type)
    {
        if (!_namesakes.TryGetValue(type.ContainingNamespace, out var types))
            _namesakes[type.ContainingNamespace] = types = TypesIn(type.ContainingNamespace, deep: false).ToLookup(other => other.Name);
        return types[type.Name].Count() > 1;
    }
}
