using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Mapping;
using Dynaloom.Rules;

namespace Dynaloom.Writes;

/// <summary>Keeps an update within the model's validation rules without reading the item, or says why that cannot be done.</summary>
internal sealed class UpdateChecks(EntityModel model, UpdateAction[] actions)
{
    /// <summary>Why only the whole updated entity can be validated; null where the actions can be by themselves.</summary>
    public string? WholeEntityReason => !model.HasRules ? null
        : model.Codec.ValidatesItself() || Array.Exists(model.Properties, LooksAtSiblings) ? $"{model.Name} has rules that look at the whole entity"
        : Array.Find(actions, NeedsResult) is { } action ? $"the result for '{action.Path}' must be validated"
        : null;

    public void ValidateConstants()
    {
        if (!model.HasRules)
            return;

        var validation = new Validation();
        foreach (var action in actions.Where(action => action.IsConstant && !(action.Verb == UpdateVerb.Remove && action.Slot!.IsElement)))
        {
            var slot = action.Slot!;
            var value = slot.Codec.Decode(action.Constant) ?? (slot.IsNullable ? null : slot.Codec.AbsentValue);
            if (slot.Property is { } property)
                validation.CheckProperty(property, model, value, NameOf(slot));
            else
                validation.CheckInside(slot.Codec, value, NameOf(slot));
        }

        if (validation.Errors.Count > 0)
            throw new EntityValidationException(model.Name, validation.Errors);
    }

    /// <summary>What the item must be like for the actions to work, and for increments to stay in range.</summary>
    public IEnumerable<Requirement> Requirements(bool withRanges)
    {
        // DynamoDB would refuse a missing parent without naming it, and would append where a list is too short.
        var nested = actions.Where(action => action.Path.Parent is not null).ToArray();
        var parents = nested.Select(action => (Path: action.Path.Parent!, Type: action.Path.Name is null ? DynamoType.List : DynamoType.Map)).Distinct();
        foreach (var (path, type) in parents)
            yield return Needs(path, Condition.HasType(path, type));
        foreach (var action in nested.Where(action => action is { Path.Name: null, Verb: not UpdateVerb.Remove }))
            yield return Needs(action.Path, Condition.Exists(action.Path));

        foreach (var action in actions)
        {
            if (Increment.Of(action) is not { } increment)
                continue;

            var (slot, name) = (action.Slot!, action.Slot!.Property?.Name ?? "value");
            foreach (var range in withRanges ? slot.Property?.Rules.OfType<RangeAttribute>() ?? [] : [])
            {
                var inRange = increment.Within(Bound(range.Minimum), range.MinimumIsExclusive, Bound(range.Maximum), range.MaximumIsExclusive);
                yield return Keeps(slot, inRange, range.FormatErrorMessage(name));
            }

            // DynamoDB's numbers are wider than the property's type, and an item that outgrew it could not be read.
            if (IntegerRange.Of(slot.Codec.Core.ValueType) is { } limits)
                yield return Keeps(slot, increment.NotPast(Bound(limits.Min), Bound(limits.Max)), $"The field {name} would not fit its type.");
        }
    }

    private static bool LooksAtSiblings(Property property) => Array.Exists(property.Rules, rule => rule.RequiresValidationContext);

    private static bool NeedsResult(UpdateAction action)
    {
        for (var outer = action.Slot!.Parent; outer?.Parent is not null; outer = outer.Parent)
        {
            if (outer.Property?.Rules.Any(rule => rule is not RequiredAttribute) == true
                || (outer.Codec.Core is IObjectCodec owner && (owner.ValidatesItself() || Array.Exists(owner.Properties, LooksAtSiblings))))
            {
                return true;
            }
        }

        var rules = action.Slot.Property?.Rules ?? [];
        if (action.IsConstant)
            return false;
        if (Increment.Of(action) is not null)
            return !Array.TrueForAll(rules, rule => rule is RangeAttribute or RequiredAttribute);

        var objectsInside = action.Slot.Codec.Reachable().OfType<IObjectCodec>();
        return rules.Length > 0 || objectsInside.Any(codec => codec.ValidatesItself() || codec.Properties.Any(member => member.HasRules));
    }

    private static string NameOf(FieldSlot slot) =>
        slot.Parent is not { } parent ? ""
        : slot.Property is { } property ? $"{NameOf(parent)}.{property.Name}".TrimStart('.')
        : string.Create(CultureInfo.InvariantCulture, $"{NameOf(parent)}[{slot.Path.Name ?? (object)slot.Path.Index}]");

    /// <summary>A limit beyond DynamoDB's own numbers, such as double.MaxValue, is no limit.</summary>
    private static DynamoNumber? Bound(object limit) =>
        DynamoNumber.TryParse(Convert.ToString(limit, CultureInfo.InvariantCulture), out var number) ? number : null;

    private static Requirement Needs(AttributePath path, Condition holds) =>
        new(holds, write => new MissingPathException(write.Model.Name, write.Key.ToString(), write.StoredEntity(), path.ToString()));

    private Requirement Keeps(FieldSlot slot, Condition holds, string message) =>
        new(holds, _ => new EntityValidationException(model.Name, [new ValidationError(NameOf(slot), message)]));
}
