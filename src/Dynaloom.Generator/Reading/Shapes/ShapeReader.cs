using Dynaloom.Generator.Checks;
using Dynaloom.Generator.Reading.Entities;
using Dynaloom.Generator.Reading.Values;

namespace Dynaloom.Generator.Reading.Shapes;

/// <summary>What an entity asks of a shape beyond the type's own declarations.</summary>
internal sealed record ShapeRequest(INamedTypeSymbol Type, ShapeName Name, ShapeUse Use)
{
    /// <summary>The properties that any key names. A get-only one is computed and stored.</summary>
    public ICollection<string> KeyParts { get; init; } = [];

    /// <summary>The properties that templates name, which a key can give back.</summary>
    public ICollection<string> Placeholders { get; init; } = [];

    /// <summary>The properties that the primary key names.</summary>
    public ICollection<string> Identity { get; init; } = [];

    /// <summary>The properties that rules name. A get-only one is computed and not stored.</summary>
    public ICollection<string> RuleInputs { get; init; } = [];

    /// <summary>For a projection: the entity, whose properties say how its own are stored.</summary>
    public ShapeModel? Whole { get; init; }
}

/// <summary>Reads an object type into the model of its codec.</summary>
internal sealed class ShapeReader
{
    private readonly ShapeRequest _request;
    private readonly ReadContext _context;
    private readonly Reporter _reporter;
    private readonly Reporter _outerReporter;
    private readonly INamedTypeSymbol? _existingCodec;
    private readonly ConverterScope _converters;
    private readonly ConstructorBinding? _constructor;
    private readonly bool _runsNoCode;

    public ShapeReader(ShapeRequest request, ReadContext context, Reporter reporter)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        (_request, _context, _outerReporter) = (request, context, reporter);

        // The assembly that generated the codec checked the type, and saw private members that cannot be seen from here.
        _existingCodec = context.Catalog.FindGenerated(request.Name.Codec);
        _reporter = _existingCodec is null ? reporter : reporter.Muted();
        _converters = new ConverterScope(context, request.Type, _existingCodec, _reporter);
        Members = MemberFinder.Find(request.Type, context, _reporter);
        _runsNoCode = Initializers.RunsNoCode(request.Type, Members);
        Relations = RelationDeclaration.ReadAll(Members, request, context, _reporter);
        if (!request.Type.IsAbstract)
            _constructor = ConstructorBinding.Choose(request.Type, [.. Members.Where(member => member.IsReadable)], context.Compilation, _reporter);
    }

    public IReadOnlyList<Member> Members { get; }

    public IReadOnlyList<RelationDeclaration> Relations { get; }

    public ShapeModel Read()
    {
        var type = _request.Type;
        var listed = Members.Where(IsListed).Where(member => MemberChecks.IsUsable(member, _request.Name, _context.Compilation, _reporter)).ToList();
        var names = new HashSet<string>(listed.Select(member => member.Name));
        List<Member> leftOut = [.. Members.Where(member => !IsListed(member) && !member.IsRelation)];
        MemberChecks.CheckLeftOut(type, leftOut, _reporter);
        if (_request.Use is ShapeUse.Entity or ShapeUse.Nested && (_constructor is not null || type.IsAbstract))
            CheckHiddenState(leftOut);

        var properties = listed.Select(member => ReadProperty(member, names)).ToList();
        var identity = IdentityOf(properties);
        var shape = new ShapeModel(_request.Name, _request.Use,
            [.. properties.Select(property => property with { IsIdentity = identity.Contains(property.Name) })])
        {
            Constructor = _constructor?.ToModel([.. properties.Where(property => !property.IsComputed).Select(property => property.Name)],
                _context.Compilation),
            IsAbstract = type.IsAbstract,
            IsInterface = type.TypeKind == TypeKind.Interface,
            Rules = ValidationRules(type.AndBases().SelectMany(_context.AttributesOf)),
            Derived = _request.Use == ShapeUse.Nested ? DerivedTypes.Read(type, _context, _reporter) : [],
            AmbientConverters = _converters.Used,
        };

        var recorded = _existingCodec?.GetAttributes().All("StoredWith").Select(attribute => attribute.Argument(0).AsType()?.Code());
        if (recorded is not null && shape.AmbientConverters.Except(recorded).Any())
        {
            _outerReporter.Report(Faults.StoredInTwoWays, null,
                $"'{type.Display()}' is already mapped in '{_existingCodec!.ContainingAssembly.Name}', with other converters than this database has. "
                + "Use the same converters in both.");
        }

        _context.Shapes[shape.Name.Id] = new(shape, type, _reporter);
        return shape;
    }

    private void CheckHiddenState(List<Member> leftOut)
    {
        List<Member> stored = [.. Members.Where(IsListed)];
        new HiddenStateChecks(_request.Type, stored, leftOut, _reporter).Check(isNested: _request.Use == ShapeUse.Nested);
        HiddenPropertyChecks.Check(_request.Type, Members, _reporter);
        if (_context.MapOf(_request.Type) is null)
            OtherAssemblyChecks.Check(_request.Type, stored, _reporter);
    }

    /// <summary>A projection fills a lazy collection only with what its entity stores.</summary>
    private string? LazyFieldOf(Member member) =>
        _request.Whole is { } whole && whole.Find(member.Name) is null ? null : LazyCollections.FillableFieldOf(member, _context);

    private bool CanSet(Member member) => member.CanSet || LazyFieldOf(member) is not null;

    private bool MayBeSetByAnother(Member member) => Members.Any(other => other.Name != member.Name && Initializers.HasSetterWithCode(other));

    private bool HoldsState(Member member) => CanSet(member) || member.Symbol.IsAbstract || _constructor?.ParameterOf(member) is not null;

    private bool IsListed(Member member) => member.IsReadable && !member.IsIgnored && !member.IsRelation
        && (HoldsState(member) || _request.KeyParts.Contains(member.Name) || _request.RuleInputs.Contains(member.Name)
            || (member.Find("Computed") is not null && _request.Use != ShapeUse.Projection));

    private PropertyModel ReadProperty(Member member, HashSet<string> listed)
    {
        var property = _request.Whole is { } whole
            ? ProjectionReader.ReadProperty(member, whole, _reporter)
            : new(member.Name, new ValueReader(member, _converters, _context, _reporter).Read()) { StoredAs = member.Find("StoredAs")?.Argument(0).AsText() };

        var isComputed = !HoldsState(member);
        var canSet = CanSet(member) && _request.Type.TypeKind != TypeKind.Interface;
        var parameter = _constructor?.ParameterOf(member);
        var isDemanded = member.Symbol.IsRequired || parameter is { IsOptional: false };
        var isSetAfterwards = canSet && parameter is null && !member.Symbol.IsRequired && !isComputed;
        var keepsInitializer = isSetAfterwards
            && property.Value.IsCollection && member.Symbol.Type.IsUnannotated() && Initializers.MayHaveOne(member, _request.Type);
        var canBeAddedTo = property.Value.Kind is ValueKind.Number or ValueKind.List or ValueKind.Dictionary or ValueKind.Object;
        var startsEmpty = Initializers.StartsEmpty(member, parameter, _request.Type) && !MayBeSetByAnother(member);
        var startsWithValue = keepsInitializer || (!property.Value.IsNullable && !startsEmpty);
        var mayHaveComparer = property.Value.Kind is ValueKind.Set or ValueKind.Dictionary
            || (property.Value.Kind == ValueKind.List && CollectionTypes.MayBeASet(member.Symbol.Type));
        property = property with
        {
            IsComputed = isComputed,
            IsStored = property.IsStored && (!isComputed || member.Find("Computed") is not null || _request.KeyParts.Contains(member.Name)),
            Inputs = ComputedInputs(member, isComputed, listed),
            IsRequired = isDemanded && property.Value is { IsNullable: false, Kind: not ValueKind.Set },
            HasInitializer = canBeAddedTo && !isDemanded && !isComputed && startsWithValue,
            KeepsInitializer = keepsInitializer,
            StartsAsDefault = isSetAfterwards && _runsNoCode && Initializers.HasNone(member),
            KeepsComparer = isSetAfterwards && mayHaveComparer && Initializers.MayGiveComparer(member, _request.Type),
            IsRecoverable = !isComputed && _request.Placeholders.Contains(member.Name),
            CanSet = canSet,
            HasSetterWithCode = Initializers.HasSetterWithCode(member),
            MayRefuseNull = isSetAfterwards && property.Value.IsNullable && Initializers.HasSetterWithCode(member),
            Setter = canSet ? Accessors.ForSetter(member, _context.Compilation, LazyFieldOf(member)) : null,
            CanInitialize = member.Setter is { } setter && _context.Compilation.CanUse(setter),
            Rules = ValidationRules(member.Attributes),
        };

        if (_request.Use == ShapeUse.Nested && _context.AttributesOf(_request.Type).Find("Entity") is null)
            MemberChecks.CheckNested(member, _reporter);
        return _request.Use == ShapeUse.Entity ? new PropertyRules(member, _request.Type, _context, _reporter).Apply(property) : property;
    }

    private EquatableArray<string>? ComputedInputs(Member member, bool isComputed, HashSet<string> listed)
    {
        var attribute = member.Find("Computed");
        if (!isComputed)
        {
            if (attribute is not null && !member.Symbol.IsAbstract)
                _reporter.Report(Faults.InvalidComputed, attribute.Place(),
                    $"'{member.Label}' holds a value of its own. Give it only a getter with a body, or remove [Computed].");
            return null;
        }

        if (attribute?.Argument(0).AsTexts() is not { Length: > 0 } declared)
            return Getters.InputsOf(member, Members, listed, _context.Compilation);

        foreach (var input in declared.Where(input => !listed.Contains(input) || input == member.Name))
        {
            _reporter.Report(Faults.InvalidComputed, attribute.Place(Array.IndexOf(declared, input)),
                $"'{member.Label}' cannot be computed from '{input}'. Name other stored properties of '{_request.Type.Name}'.");
        }

        return declared.ToEquatable();
    }

    /// <summary>The primary key's parts, and whatever the computed ones among them are made from.</summary>
    private HashSet<string> IdentityOf(List<PropertyModel> properties)
    {
        var identity = new HashSet<string>();
        for (var open = new Stack<string>(_request.Identity); open.Count > 0;)
        {
            var name = open.Pop();
            foreach (var input in identity.Add(name) ? properties.Find(property => property.Name == name)?.Inputs ?? [] : [])
                open.Push(input);
        }

        return identity;
    }

    private EquatableArray<string> ValidationRules(IEnumerable<AttributeData> attributes) => _request.Use is ShapeUse.Entity or ShapeUse.Nested
        ? [.. attributes.Where(attribute => attribute.AttributeClass.Inherits("System.ComponentModel.DataAnnotations", "ValidationAttribute"))
            .Where(attribute => MemberChecks.CanRecreate(attribute, _context.Compilation, _reporter)).Select(CSharpText.Creation)]
        : [];
}
