namespace Dynaloom.Generator.Reading.Values;

/// <summary>Finds the converters that apply to a shape's values without being named on a property.</summary>
internal sealed class ConverterScope(ReadContext context, INamedTypeSymbol owner, INamedTypeSymbol? existingCodec, Reporter reporter)
{
    private readonly SortedSet<string> _used = new(StringComparer.Ordinal);

    // A type from another assembly keeps the converters that it was generated with there, and those that its assembly declares.
    private readonly List<Converter> _inherited = context.Catalog.IsLocal(owner) && existingCodec is null
        ? []
        : [.. Quietly(existingCodec, context, reporter), .. Quietly(owner.ContainingAssembly, context, reporter)];

    /// <summary>The converters of a database or an assembly that were applied.</summary>
    public EquatableArray<string> Used => [.. _used];

    /// <summary>The database's converter wins, then the type's own, then an assembly's.</summary>
    public Converter? For(ITypeSymbol type)
    {
        var ambient = context.Converters.Concat(_inherited).FirstOrDefault(converter => converter.Value.SameAs(type));
        if (ambient is null || context.Compilation.Assembly.GetAttributes().Contains(ambient.Attribute) || _inherited.Contains(ambient))
        {
            var recorded = ambient is not null && existingCodec?.GetAttributes().Contains(ambient.Attribute) == true;
            if (!recorded && OwnConverterOf(type) is { } own)
                return own;
        }

        if (ambient is not null)
            _used.Add(ambient.Type.Code());
        return ambient;
    }

    private static List<Converter> Quietly(ISymbol? symbol, ReadContext context, Reporter reporter) =>
        Converter.ReadAll(symbol?.GetAttributes() ?? [], context.Compilation, reporter.Muted());

    private Converter? OwnConverterOf(ITypeSymbol type)
    {
        if (type.SpecialType != SpecialType.None && context.MapOf(type) is null)
            return null;

        var converters = Converter.ReadAll(context.AttributesOf(type), context.Compilation, reporter);
        var own = converters.Find(converter => converter.Value.SameAs(type));
        if (own is null && converters is [var other, ..])
        {
            reporter.Report(Faults.InvalidConverter, other.Attribute.Place(0),
                $"'{other.Type.Display()}' converts '{other.Value.Display()}', not '{type.Display()}'. "
                + $"Implement IDynamoConverter<{type.Display()}, TStored>.");
        }

        return own;
    }
}
