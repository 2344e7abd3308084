using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Items;

namespace Dynaloom.Writes;

/// <summary>
/// Sends an update's own actions, so that other writers seldom get in its way. Index keys and computed values that need the item are
/// worked out from a read, and guarded on their inputs.
/// </summary>
internal sealed class ExpressionRoute : IWriteRoute
{
    public bool AppliesTo(Situation seen) => seen.Spec.IsEdit;

    public ValueTask<ItemChange> PlanAsync(Situation seen, CancellationToken cancellationToken)
    {
        var edit = seen.Intent.Edit!.At(seen.Now);
        return new(seen.IsKnown ? OnKnownItem(seen, edit) : Blind(seen.Model, edit));
    }

    private static ItemChange Blind(EntityModel model, Edit edit)
    {
        var (update, derived) = (ServerUpdate.Blind(model, edit.Actions), edit.Derived.KnownChanges);
        if (derived.Count == 0)
            return new ItemChange(RequestKind.Update, edit.Kind, update.Guard) { Actions = update.Actions };

        var losesNothing = Condition.All(model.HeldParts.AtRisk(edit.Actions, derived).Select(model.HeldParts.OutlivesKeys));
        return new ItemChange(RequestKind.Update, edit.Kind, update.Guard & losesNothing) { Actions = [.. update.Actions, .. derived] };
    }

    private static ItemChange OnKnownItem(Situation seen, Edit edit)
    {
        var (model, stored) = (seen.Model, seen.Stored!);
        var outcome = seen.OutcomeOf(edit);
        outcome.RequireInRange();

        var mapper = EntityMapper.For(model);
        var derivesFromItem = edit.Derived.ReadReason is not null;
        var derived = derivesFromItem ? edit.Derived.ChangesFrom(mapper.Encode(mapper.Read(outcome.Item))) : edit.Derived.KnownChanges;
        var update = ServerUpdate.For(model, edit.Actions, stored, outcome);
        Property[] atRisk = [.. model.HeldParts.AtRisk(edit.Actions, derived)];

        // Only DynamoDB can evaluate raw text, and no key depends on it.
        var updated = edit.HasRawText ? UpdateEvaluator.Apply(stored, edit.Actions.Where(action => action.IsTopLevelConstant)) : outcome.Item;
        derived = [.. model.HeldParts.Sparing(derived, stored, updated, edit.Actions), .. model.HeldParts.Rescue(stored, atRisk)];
        var guard = atRisk.Length == 0 ? update.Guard : update.Guard & seen.Conditions.Unchanged(stored, atRisk.Select(part => part.StoredName));
        var change = new ItemChange(RequestKind.Update, edit.Kind, guard) { Actions = [.. update.Actions, .. derived] };

        if (seen.Intent is { Mode.Returns: Returns.Stored, WorksOutItsResult: true } && seen.Conditions.CanGuardWhole(stored))
        {
            var result = mapper.Read(UpdateEvaluator.Apply(outcome.Item, derived));
            return change with { Guard = seen.Conditions.Unchanged(stored, [.. change.Actions]), After = new Draft(result, mapper), IsWhollyGuarded = true };
        }

        return derivesFromItem ? change with { Guard = guard & seen.Conditions.Unchanged(stored, edit.Derived.Inputs()) } : change;
    }
}
