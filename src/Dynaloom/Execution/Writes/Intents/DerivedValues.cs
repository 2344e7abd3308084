using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Modeling;

namespace Dynaloom.Writes;

/// <summary>Finds the index keys and computed values that an update affects, and works them out where it has all their inputs.</summary>
internal sealed class DerivedValues
{
    private readonly EntityModel _model;
    private readonly LocatedKey _key;
    private readonly FieldChange[] _actions;
    private readonly EntityMapper _mapper;
    private string[] _attributes = [];
    private Property[] _inputs = [];
    private PartValues _known;

    public DerivedValues(EntityModel model, LocatedKey key, FieldChange[] actions)
    {
        (_model, _key, _actions, _mapper) = (model, key, actions, EntityMapper.For(model));
        _known = new PartValues([], []);
        foreach (var action in actions)
            RefuseManagedTarget(action.Path.Root);

        FollowIndexes();
        foreach (var computed in model.Computed)
            Follow(computed);
        foreach (var action in actions)
        {
            if (action.Path.Depth > 0 && HasNestedComputedValues(action.Path.Root))
            {
                WholeEntityReason = $"'{action.Path.Root}' holds values computed from what the update changes";
                break;
            }
        }
    }

    /// <summary>The changes that need no read. They are all there is while <see cref="ReadReason"/> is null.</summary>
    public List<UpdateAction> KnownChanges { get; } = [];

    public string? ReadReason { get; private set; }

    public string? WholeEntityReason { get; private set; }

    public bool TouchesUniqueValues => _model.Uniques.Length > 0 && _model.Uniques.Any(rule => rule.Inputs.Any(IsAffected));

    /// <summary>The index keys and computed attributes that the update affects.</summary>
    public IReadOnlyList<string> Attributes => _attributes;

    /// <summary>The changes, taken from what a put of the updated entity would write.</summary>
    public List<UpdateAction> ChangesFrom(DynamoItem updated) =>
        [.. _attributes.Select(name => UpdateAction.SetOrRemove(new AttributePath(name), updated.GetValueOrDefault(name)))];

    /// <summary>The attributes whose stored values went into those changes.</summary>
    public IEnumerable<string> Inputs() => _inputs.SelectMany(_model.SourcesOf).Where(_model.IsInItem).SelectMany(source =>
    {
        var writes = Array.FindAll(_actions, action => action.Path.Root == source.StoredName);
        if (writes is [{ IsTopLevelConstant: true }])
            return [];

        var operands = writes.SelectMany(action => action.Value?.Paths ?? []).Select(path => path.Root);
        return operands.Append(source.StoredName);
    });

    public bool HasNestedComputedValues(string attribute) => _model.PropertyStoredAs(attribute) is { HoldsComputedValues: true } holder && IsWritten(holder);

    public bool IsAffected(Property property) => property.IsComputed ? _model.SourcesOf(property).Any(IsWritten) : IsWritten(property);

    private bool IsAffected(AccessPath index)
    {
        foreach (var input in index.Inputs)
        {
            if (IsAffected(input))
                return true;
        }

        return false;
    }

    private bool IsWritten(Property property)
    {
        foreach (var action in _actions)
        {
            if (action.Path.Root == property.StoredName)
                return true;
        }

        return false;
    }

    /// <summary>The generated types offer no way to these, but documents and JSON updates name attributes freely.</summary>
    private void RefuseManagedTarget(string attribute)
    {
        if (!_model.Layout.IsUpdatable(attribute))
        {
            throw new InvalidExpressionException(
                $"{_model.Name}: an update cannot write '{attribute}', which is part of the primary key or is derived from other attributes.");
        }
    }

    private void FollowIndexes()
    {
        var affected = _model.Indexes.Length == 0 ? [] : Array.FindAll(_model.Indexes, IsAffected);
        if (affected.Length > 0)
            FindKnownValues();
        foreach (var index in affected)
            Follow(index);
    }

    private void Follow(Property computed)
    {
        if (!IsAffected(computed))
            return;

        Affect([computed.StoredName], [computed]);
        ReadReason ??= $"{computed.Name} is computed from what the update changes";
        if (computed.HasRules || _model.Primary.Parts.Contains(computed))
            WholeEntityReason = $"{computed.Name} must be checked after the update";
    }

    private void FindKnownValues()
    {
        using var scope = _mapper.Use();
        foreach (var (index, part) in _model.Primary.Parts.Index())
        {
            if (_model.Primary.Attributes.Any(attribute => attribute.Tells(part)))
                _known = _known.With(part, part.Codec.HasUserTransform ? _model.Layout.Recover(_key.Key, part) : _key.Parts[index]);
        }

        foreach (var action in _actions.Where(action => action.IsTopLevelConstant))
        {
            if (_model.PropertyStoredAs(action.Path.Root) is { } property && _model.Indexes.Any(index => index.Inputs.Contains(property)))
                _known = _known.With(property, _model.Decode(property, action.Constant));
        }
    }

    private void Follow(AccessPath index)
    {
        using var scope = _mapper.Use();
        foreach (var natural in index.Attributes.Where(attribute => attribute.Template is null && IsWritten(attribute.Parts[0])))
        {
            if (_known.Has(natural.Parts[0]) && _known[natural.Parts[0]] is not null)
                index.Build(natural, _known, shard: 0);
        }

        if (index.Derived.Length == 0)
            return;

        Affect(index.Derived.Select(attribute => attribute.Name), index.Inputs);
        var unknown = index.Inputs.Where(input => !_known.Has(input)).ToArray();
        var leavesIndex = index.Inputs.Except(unknown).Any(input => _known[input] is null || (input == index.When && _known[input] is false));
        if (leavesIndex)
        {
            KnownChanges.AddRange(index.Derived.Select(attribute => new UpdateAction(UpdateVerb.Remove, attribute.Path)));
            return;
        }

        // Where every item is in the index, a key attribute whose parts did not change is already right.
        var isDense = index.When is null && !Array.Exists(index.Parts, part => part.IsNullable);
        var buildable = Array.FindAll(index.Derived, attribute => _known.HasAll(attribute.Parts));
        var restIsUnchanged = !index.Derived.Except(buildable).Any(attribute => attribute.Parts.Any(IsAffected));
        if (unknown.Length == 0 || (isDense && restIsUnchanged))
            KnownChanges.AddRange(buildable.Select(SetFromKnown));
        else
            ReadReason ??= $"the keys of {index} depend on {string.Join(" and ", unknown.Select(input => input.Name))}";

        UpdateAction SetFromKnown(KeyAttribute attribute) =>
            UpdateAction.SetOrRemove(attribute.Path, index.Build(attribute, _known, _key.Key));
    }

    private void Affect(IEnumerable<string> attributes, IEnumerable<Property> inputs)
    {
        _attributes = [.. _attributes, .. attributes];
        _inputs = [.. _inputs, .. inputs];
    }
}
