namespace Dynaloom.Generator.Model;

/// <summary>Named as the runtime's enum and, with "Attribute" added, as the attributes that declare them.</summary>
internal enum RelationKind
{
    BelongsTo,
    HasOne,
    HasMany,
    ManyToMany,
}

/// <summary>An entity's relations, from which its <c>Include</c> methods and their description are made.</summary>
/// <param name="Owner">The entity.</param>
/// <param name="Relations">Those that are sound. A relation's position is its ordinal at run time.</param>
internal sealed record RelationsModel(ShapeName Owner, EquatableArray<RelationModel> Relations) : Unit
{
    public override string Id => Owner.Id + "Relations";

    public override IEnumerable<TypeName> DeclaredTypes => [Owner.Relations, Owner.Includes];
}

/// <param name="Property">The wrapper property, and how it is set.</param>
/// <param name="Kind">Its attribute.</param>
/// <param name="Element">What it holds: the target, or a projection of it.</param>
/// <param name="Target">The entity that it leads to.</param>
/// <param name="ForeignKey">The owner's properties for belongs-to, the link's for many-to-many, else the target's.</param>
internal sealed record RelationModel(PropertyModel Property, RelationKind Kind, ShapeName Element, ShapeName Target, EquatableArray<string> ForeignKey)
{
    public EquatableArray<string> References { get; init; }

    public ShapeName? Link { get; init; }

    public EquatableArray<string> TargetKey { get; init; }

    public string? Index { get; init; }

    public bool IsList => Kind is RelationKind.HasMany or RelationKind.ManyToMany;
}
