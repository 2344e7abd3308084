namespace Dynaloom.Generator.Reading.Shapes;

/// <summary>Lists a type's properties as its users see them: base types' first, and a hidden one replaced by what hides it.</summary>
internal static class MemberFinder
{
    public static List<Member> Find(INamedTypeSymbol type, ReadContext context, Reporter reporter)
    {
        List<INamedTypeSymbol> owners = type.TypeKind == TypeKind.Interface
            ? [type, .. type.AllInterfaces]
            : [.. type.AndBases().OfType<INamedTypeSymbol>()
                .Where(owner => owner.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType))];

        var properties = new List<IPropertySymbol>();
        foreach (var symbol in Enumerable.Reverse(owners).SelectMany(owner => owner.GetMembers()).Where(symbol => symbol.CanBeReferencedByName))
        {
            var hidden = properties.FindIndex(property => property.Name == symbol.Name);
            if (hidden >= 0 && !context.Compilation.IsSymbolAccessibleWithin(symbol, context.Compilation.Assembly))
                continue;

            if (symbol is IPropertySymbol property && hidden >= 0)
                properties[hidden] = property;
            else if (symbol is IPropertySymbol added)
                properties.Add(added);
            else if (hidden >= 0)
                properties.RemoveAt(hidden);
        }

        var maps = owners.Select(context.MapOf).OfType<INamedTypeSymbol>().ToList();
        var mapped = maps.SelectMany(map => map.GetMembers()).OfType<IPropertySymbol>().Where(property => !property.IsImplicitlyDeclared).ToList();
        CheckMaps(type, mapped, properties, context, reporter);

        var parameters = maps.Concat(owners).SelectMany(owner => owner.InstanceConstructors).SelectMany(constructor => constructor.Parameters)
            .Where(parameter => !parameter.GetAttributes().IsEmpty).ToList();
        return
        [
            .. properties.Select(property => new Member(type, property, Merge(
            [
                .. mapped.Where(twin => twin.Name == property.Name),
                .. Member.Overrides(property),
                .. parameters.Where(parameter => parameter.Name == property.Name
                    || (parameter.Name.Equals(property.Name, StringComparison.OrdinalIgnoreCase)
                        && !properties.Exists(other => other.Name == parameter.Name))),
            ]))),
        ];
    }

    /// <summary>For each kind of attribute, the first place that has any wins.</summary>
    private static List<AttributeData> Merge(List<ISymbol> places)
    {
        var merged = new List<AttributeData>();
        foreach (var place in places)
            merged.AddRange([.. place.GetAttributes()
                .Where(attribute => !merged.Exists(earlier => earlier.AttributeClass.SameAs(attribute.AttributeClass)))]);
        return merged;
    }

    private static void CheckMaps(INamedTypeSymbol type, List<IPropertySymbol> mapped, List<IPropertySymbol> properties, ReadContext context,
        Reporter reporter)
    {
        if (!context.HasListedMap(type) && context.Catalog.MapsOf(type).Where(context.Catalog.IsLocal).ToList() is [var first, var second, ..])
        {
            reporter.Report(Faults.InvalidMap, second.GetAttributes().Find("Maps")?.Place(),
                $"'{first.Display()}' and '{second.Display()}' both map '{type.Display()}'. Keep one.");
        }

        foreach (var stray in mapped.Where(twin => !properties.Exists(property => property.Name == twin.Name)))
        {
            reporter.Report(Faults.InvalidMap, stray.Place(),
                $"'{stray.ContainingType.Name}.{stray.Name}' maps nothing: '{type.Display()}' has no property '{stray.Name}'. Rename or remove it.");
        }
    }
}
