using Dynaloom.Generator.Reading.Values;

namespace Dynaloom.Generator.Reading;

/// <summary>The state of reading one database: its converters and maps, and the units found so far.</summary>
internal sealed class ReadContext(Catalog catalog, IReadOnlyList<Converter> converters, CancellationToken cancellationToken)
{
    private readonly Dictionary<ITypeSymbol, INamedTypeSymbol> _listedMaps = new(SymbolEqualityComparer.Default);
    private readonly HashSet<string> _requested = [];

    public Catalog Catalog => catalog;

    public Compilation Compilation => catalog.Compilation;

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>The converters of the database, then those of its assembly.</summary>
    public IReadOnlyList<Converter> Converters => converters;

    /// <summary>Nested types that are named but not read yet. Reading them later lets types refer to each other.</summary>
    public Queue<(INamedTypeSymbol Type, ShapeName Name, Reporter Reporter)> Pending { get; } = [];

    public Dictionary<string, Source<ShapeModel>> Shapes { get; } = [];

    public List<Source<Unit>> Units { get; } = [];

    /// <summary>Makes a map class that a table lists win over any other for its type.</summary>
    public void Prefer(ITypeSymbol type, INamedTypeSymbol map) => _listedMaps[type] = map;

    public INamedTypeSymbol? MapOf(ITypeSymbol type) => _listedMaps.TryGetValue(type, out var map) ? map : catalog.MapsOf(type).FirstOrDefault();

    public bool HasListedMap(ITypeSymbol type) => _listedMaps.ContainsKey(type);

    /// <summary>The attributes of a type's map class, then its own.</summary>
    public IEnumerable<AttributeData> AttributesOf(ITypeSymbol type) => MapOf(type)?.GetAttributes().Concat(type.GetAttributes()) ?? type.GetAttributes();

    /// <summary>The static methods of a type's map class, then its own and those that it inherits.</summary>
    public IEnumerable<IMethodSymbol> MethodsOf(ITypeSymbol type) =>
        MapOf(type).AndBases().Concat(type.AndBases()).SelectMany(owner => owner.GetMembers()).OfType<IMethodSymbol>();

    /// <summary>Names a type's use as a nested object, and queues it to be read.</summary>
    public ShapeName Nested(INamedTypeSymbol type, Reporter reporter)
    {
        // Inside another object an entity has no keys and no rules, so that use gets classes of its own.
        var hasOtherUse = AttributesOf(type).Any(attribute => attribute.DynaloomName() is "Entity" or "Projection");
        var name = catalog.Namer.Name(type, hasOtherUse ? "Nested" : "");
        if (_requested.Add(name.Id))
            Pending.Enqueue((type, name, reporter));
        return name;
    }
}

/// <summary>A model with the type that it was read from, for the checks that need the whole picture.</summary>
internal sealed record Source<T>(T Model, INamedTypeSymbol Type, Reporter Reporter)
{
    public Location? PlaceOf(string property) => Type.AndBases().SelectMany(owner => owner.GetMembers(property)).FirstOrDefault()?.Place();

    public Source<Unit> For(Unit unit) => new(unit, Type, Reporter);
}
