namespace Dynaloom.Generator.Model;

internal enum ShapeUse
{
    Entity,
    Nested,
    Projection,
    OldVersion,
}

/// <summary>An object type and its stored properties, from which its codec is made.</summary>
internal sealed record ShapeModel(ShapeName Name, ShapeUse Use, EquatableArray<PropertyModel> Properties) : Unit
{
    /// <summary>Null for a type that cannot be created.</summary>
    public ConstructorModel? Constructor { get; init; }

    public bool IsAbstract { get; init; }

    public bool IsInterface { get; init; }

    public EquatableArray<string> Rules { get; init; }

    public EquatableArray<DerivedModel> Derived { get; init; }

    /// <summary>The converters that came from a database or an assembly. The codec records them for assemblies that reuse it.</summary>
    public EquatableArray<string> AmbientConverters { get; init; }

    public override string Id => Name.Id + "Codec";

    public override IEnumerable<TypeName> DeclaredTypes => [];

    public PropertyModel? Find(string name) => Properties.FirstOrDefault(property => property.Name == name);
}

/// <summary>The classes that condition and update lambdas see for a shape.</summary>
internal sealed record MembersModel(ShapeModel Shape) : Unit
{
    public bool HasUpdate => Shape.Use != ShapeUse.Projection;

    public override string Id => Shape.Name.Id + "Members";

    public override IEnumerable<TypeName> DeclaredTypes => HasUpdate ? [Shape.Name.Fields, Shape.Name.Update] : [Shape.Name.Fields];
}

/// <summary>The extension method that narrows an entity's results to a projection.</summary>
internal sealed record ProjectionModel(ShapeName Name, ShapeName Entity) : Unit
{
    public override string Id => Name.Id + "Projection";

    public override IEnumerable<TypeName> DeclaredTypes => [Name.Projection];
}

internal sealed record DerivedModel(string StoredName, ShapeName Shape);

/// <param name="Arguments">One for each parameter.</param>
/// <param name="Accessor">Set for a constructor that generated code cannot call directly.</param>
/// <param name="RequiredMembers">The members that C# demands in the object initializer, stored or not.</param>
internal sealed record ConstructorModel(EquatableArray<ArgumentModel> Arguments, AccessorModel? Accessor, EquatableArray<string> RequiredMembers);

/// <param name="Property">The stored property that supplies it, if any.</param>
/// <param name="Cast">The parameter's type, where it is not the property's.</param>
/// <param name="Fallback">What is passed when there is no stored value.</param>
internal sealed record ArgumentModel(string? Property, string? Cast, string? Fallback);

internal enum AccessorKind
{
    Constructor,
    Method,
    Field,
}

/// <summary>An UnsafeAccessor. On a generic type it must be declared over the type's own parameters, with its constraints.</summary>
internal sealed record AccessorModel(AccessorKind Kind, string Member, string Owner, bool OwnerIsValueType, EquatableArray<string> ParameterTypes)
{
    public string TypeParameters { get; init; } = "";

    public string Constraints { get; init; } = "";

    public string TypeArguments { get; init; } = "";
}
