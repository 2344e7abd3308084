namespace Dynaloom.Generator.Reading.Shapes;

/// <summary>A property of a type, with the attributes that apply to it from wherever they were written.</summary>
internal sealed class Member(INamedTypeSymbol owner, IPropertySymbol symbol, IReadOnlyList<AttributeData> attributes)
{
    public IPropertySymbol Symbol => symbol;

    public IReadOnlyList<AttributeData> Attributes => attributes;

    public string Name => symbol.Name;

    public string Label => $"{owner.Name}.{Name}";

    public Location? Place => symbol.Place();

    /// <summary>An override may declare one accessor and inherit the other.</summary>
    public IMethodSymbol? Getter => Overrides(symbol).Select(property => property.GetMethod).FirstOrDefault(method => method is not null);

    public IMethodSymbol? Setter => Overrides(symbol).Select(property => property.SetMethod).FirstOrDefault(method => method is not null);

    /// <summary>Whether the compiler gave it a field. Reference assemblies leave out fields and private setters, but mark the getter.</summary>
    public bool HasBackingField => symbol.DeclaringSyntaxReferences.IsEmpty
        ? symbol.GetMethod?.GetAttributes().Any(mark => mark.AttributeClass.Is("System.Runtime.CompilerServices", "CompilerGeneratedAttribute")) == true
        : !symbol.ContainingType.GetMembers(BackingField).IsEmpty && !Getters.HasBody(symbol);

    public string BackingField => $"<{Name}>k__BackingField";

    public bool CanSet => Setter is not null || HasBackingField;

    public bool IsReadable => !symbol.IsStatic && Getter?.DeclaredAccessibility == Accessibility.Public;

    public bool IsIgnored => Find("NotStored") is not null;

    public bool IsRelation { get; } =
        Entities.RelationDeclaration.IsWrapper(symbol.Type) || attributes.Any(attribute => Entities.RelationDeclaration.KindOf(attribute) is not null);

    public static IEnumerable<IPropertySymbol> Overrides(IPropertySymbol? property)
    {
        for (; property is not null; property = property.OverriddenProperty)
            yield return property;
    }

    public AttributeData? Find(string attribute) => attributes.Find(attribute);
}
