namespace Dynaloom.Generator.Model;

/// <summary>Named as the runtime's enum and, with "Attribute" added, as the attributes that assign them.</summary>
internal enum PropertyRole
{
    None,
    CreatedAt,
    UpdatedAt,
    DeletedAt,
    ExpiresAt,
    Version,
}

internal sealed record PropertyModel(string Name, ValueModel Value)
{
    public string? StoredAs { get; init; }

    /// <summary>Whether an item without it cannot be read.</summary>
    public bool IsRequired { get; init; }

    /// <summary>For a number or a container: whether it may read as more than zero or empty where an item lacks it.</summary>
    public bool HasInitializer { get; init; }

    /// <summary>For a collection without nullable annotations: whether absence leaves its initializer, in place of null.</summary>
    public bool KeepsInitializer { get; init; }

    /// <summary>For a set or a dictionary: whether its initializer may have a comparer, which what is read then takes.</summary>
    public bool KeepsComparer { get; init; }

    /// <summary>Whether setting it to its type's default is surely the same as not setting it.</summary>
    public bool StartsAsDefault { get; init; }

    /// <summary>Whether it has an attribute of its own.</summary>
    public bool IsStored { get; init; } = true;

    public bool IsComputed { get; init; }

    /// <summary>The properties that a computed one reads, or null where they are unknown.</summary>
    public EquatableArray<string>? Inputs { get; init; }

    /// <summary>Whether a key template holds it, so that an item without the attribute can still be read.</summary>
    public bool IsRecoverable { get; init; }

    /// <summary>Whether the primary key depends on it.</summary>
    public bool IsIdentity { get; init; }

    public bool CanSet { get; init; }

    public bool HasSetterWithCode { get; init; }

    /// <summary>Whether it is nullable and has a setter with code, which may take no null.</summary>
    public bool MayRefuseNull { get; init; }

    /// <summary>Set where <see cref="CanSet"/> needs more than an assignment.</summary>
    public AccessorModel? Setter { get; init; }

    /// <summary>Whether an object initializer can set it.</summary>
    public bool CanInitialize { get; init; }

    public PropertyRole Role { get; init; }

    public bool IsCheckedOnPut { get; init; }

    public string? Generated { get; init; }

    /// <summary>An expression for the default value, in which <c>o</c> is the entity.</summary>
    public string? Default { get; init; }

    /// <summary>Expressions that create its validation attributes.</summary>
    public EquatableArray<string> Rules { get; init; }

    /// <summary>The JSON attributes that its patch property repeats.</summary>
    public EquatableArray<string> JsonAttributes { get; init; }

    public bool IsHiddenFromJson { get; init; }

    /// <summary>Whether the runtime may have to put a value into an object: a rule's, or the one that was stored, here or further in.</summary>
    public bool IsSetByRules =>
        CanSet && (Role != PropertyRole.None || Generated is not null || Default is not null || Value.IsAltered || Value.StoredShape is not null);

    public bool IsWritable => IsStored && !IsComputed && !IsIdentity && Role is PropertyRole.None or PropertyRole.ExpiresAt;
}
