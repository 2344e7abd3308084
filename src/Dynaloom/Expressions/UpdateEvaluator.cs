using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Expressions;

/// <summary>Applies an update on the client, so that keys and rules can be worked out from its result before it is sent.</summary>
internal static class UpdateEvaluator
{
    /// <param name="item">The item to change.</param>
    /// <param name="actions">The changes.</param>
    /// <param name="source">The item that right sides read, where that shows more than the one that is changed.</param>
    /// <exception cref="ValueException">An action does not fit the item; the error's attribute is the action's path.</exception>
    public static DynamoItem Apply(DynamoItem item, IEnumerable<UpdateAction> actions, DynamoItem? source = null)
    {
        // Every action reads the item as it was. List positions do too, so removals go last, the deepest and furthest first.
        var changes = actions.Select(action => (action.Path, Value: NewValue(action, source ?? item))).ToList();
        var removals = changes.Where(change => change.Value is null)
            .OrderByDescending(change => change.Path.Depth)
            .ThenByDescending(change => change.Path.Index);
        var result = new DynamoItem(item);
        foreach (var (path, value) in changes.Where(change => change.Value is not null).Concat(removals))
            Store(result, path, value);
        return result;
    }

    /// <summary>What an action leaves at its path, or null for nothing.</summary>
    public static DynamoValue? NewValue(UpdateAction action, DynamoItem item)
    {
        if (action.Verb == UpdateVerb.Remove)
            return null;

        var value = Evaluate(action, item);
        if (action.Verb == UpdateVerb.Set)
            return value.Type == DynamoType.Null && action is { IsConstant: false, NullMeansAbsent: true } ? null : value;

        var set = action.Path.Find(item) is { Type: not DynamoType.Null } present ? present : null;
        if (set is not null && (set.Type != value.Type || !set.Type.IsSet()))
            throw DoesNotFit(action.Path);

        var members = action.Verb == UpdateVerb.Add ? (set?.Elements ?? []).Union(value.Elements) : (set?.Elements ?? []).Except(value.Elements);
        return members.Any() ? DynamoValue.Set(members) : null;
    }

    private static DynamoValue Evaluate(UpdateAction action, DynamoItem item)
    {
        try
        {
            return action.CancelsOnlyAsRead.Matches(item) ? 0 : action.Value!.Evaluate(item) ?? throw DoesNotFit(action.Path);
        }
        catch (OverflowException error)
        {
            return RoundedSum(action, item) ?? throw new ValueException(error.Message) { MissingAttribute = action.Path.ToString() };
        }
    }

    /// <summary>A sum of more than 38 digits is rounded, as in C#. One past its type is only cut, for the type's check to refuse.</summary>
    private static DynamoValue? RoundedSum(UpdateAction action, DynamoItem item)
    {
        if (action is not { Value: ArithmeticTerm sum, Rounding: { } rounding })
            return null;

        var (left, right) = (sum.Left.Evaluate(item)!.AsNumber(), sum.Right.Evaluate(item)!.AsNumber());
        var step = sum.Subtracts ? -right : right;
        var shortened = rounding.Nearest(DynamoNumber.ExactSum(left, step)) ?? DynamoNumber.CutSum(left, step);
        return shortened is { } number ? number : (DynamoValue?)null;
    }

    private static void Store(DynamoItem item, AttributePath path, DynamoValue? value)
    {
        if (path.Parent is null)
        {
            item.SetOrRemove(path.Name!, value);
            return;
        }

        var container = path.Parent.Find(item);
        if (container?.Type != (path.Name is null ? DynamoType.List : DynamoType.Map))
            throw DoesNotFit(path);

        if (path.Name is null)
        {
            DynamoValue[] replacement = value is null ? [] : [value];
            Store(item, path.Parent, DynamoValue.List([.. container.Elements.Take(path.Index), .. replacement, .. container.Elements.Skip(path.Index + 1)]));
            return;
        }

        var entries = new DynamoItem(container.Entries);
        entries.SetOrRemove(path.Name, value);
        Store(item, path.Parent, new DynamoValue(DynamoType.Map, entries));
    }

    private static ValueException DoesNotFit(AttributePath path) =>
        new("The update reads a value that the item lacks or holds as another type.") { MissingAttribute = path.ToString() };
}
