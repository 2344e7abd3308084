using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>
/// An update, upsert, modify, soft delete or restore. It takes the cheapest way that keeps the model's rules: the user's actions
/// alone, those with derived values worked out from a read and guarded on their inputs, or a rewrite of the whole entity.
/// </summary>
internal sealed class UpdateWrite(WriteSpec spec) : Write(spec)
{
    private UpdateAction[] _actions = [];
    private DerivedValues _derived = null!;
    private UpdateChecks _checks = null!;
    private bool _needsWholeEntity;

    public override bool MayChangeMarkers => Spec.Mode is WriteMode.Modify or WriteMode.Upsert ? base.MayChangeMarkers : _derived.TouchesUniqueValues;

    private WriteKinds Kind => Spec.Mode == WriteMode.Delete ? WriteKinds.Delete : WriteKinds.Update;

    private bool Creates => Spec.Mode == WriteMode.Upsert && IsInformed && (Stored is null || (IsOurs && !IsOursAndUnexpired));

    private bool HasNothingToDelete => Spec.Mode == WriteMode.Delete && IsInformed && !Live.Holds.Matches(Current);

    public override async ValueTask PrepareAsync(CancellationToken cancellationToken)
    {
        await CheckKeyAsync(Kind == WriteKinds.Delete, cancellationToken).ConfigureAwait(false);
        _actions = [.. Spec.Actions, .. Stamps()];
        _checks = new UpdateChecks(Model, Spec.Actions);
        _derived = new DerivedValues(Model, Spec.Key, _actions);
        var wholeReason = Spec.Mode == WriteMode.Modify ? "the change is computed from it"
            : _derived.TouchesUniqueValues ? "the unique values that it holds may change"
            : Kind == WriteKinds.Delete ? null
            : Context.Hooks.InspectsUpdates ? "a validator or hook needs the whole entity"
            : _checks.WholeEntityReason ?? _derived.WholeEntityReason;
        _needsWholeEntity = wholeReason is not null;
        ReadReason = wholeReason ?? _derived.ReadReason;
        if (!_needsWholeEntity)
            _checks.ValidateConstants();
    }

    protected override Requirement[] Requirements() =>
        Creates || HasNothingToDelete ? []
        : Spec.Mode == WriteMode.Restore ? [Live with { Holds = Conditions.Present & Conditions.Visible(Visibility.OnlyDeleted, Now) }]
        : [Live, .. _checks.Requirements(withRanges: !_needsWholeEntity)];

    protected override async ValueTask<WritePlan> PlanAsync(Condition required, CancellationToken cancellationToken)
    {
        if (Creates)
            return await CreateAsync(cancellationToken).ConfigureAwait(false);
        if (HasNothingToDelete)
            return Guarded(RequestKind.ConditionCheck, !Live.Holds, Resend.Safe) with { ChangesNothing = true };

        if (_needsWholeEntity || IsOldShape)
            return await RewriteAsync(required, cancellationToken).ConfigureAwait(false);

        var (actions, guard) = ForServer();
        var derived = _derived.KnownChanges;
        if (ReadReason is not null)
        {
            derived = _derived.ChangesFrom(Model.Writer.Encode(Model.Reader.Read(Apply(Current!, _actions))));
            required &= Conditions.Unchanged(Stored, _derived.Inputs());
        }

        var resend = !Array.TrueForAll(_actions, action => action.IsRepeatable) ? Resend.Never
            : Spec.Mode is WriteMode.Restore or WriteMode.Delete || ExpectedVersion is not null ? Resend.Conditional
            : Resend.Safe;
        return Guarded(RequestKind.Update, required & guard, resend, actions: [.. actions, .. derived]) with { Kind = Kind };
    }

    private IEnumerable<UpdateAction> Stamps()
    {
        if (Spec.Mode is WriteMode.Delete or WriteMode.Restore)
            yield return SetTime(Model.DeletedAt!, Spec.Mode == WriteMode.Delete);
        if (Model.UpdatedAt is { } updatedAt)
            yield return SetTime(updatedAt, true);
        if (Model.Version is { StoredName: var version })
        {
            var path = new AttributePath(version);
            yield return new UpdateAction(UpdateVerb.Set, path, ExpectedVersion is { } expected
                ? (DynamoValue)(expected.AsNumber() + 1)
                : new ArithmeticTerm(new IfMissingTerm(path, (DynamoValue)0), Subtracts: false, (DynamoValue)1));
        }

        UpdateAction SetTime(Property property, bool toNow) =>
            UpdateAction.SetOrRemove(new AttributePath(property.StoredName), toNow ? property.Codec.Encode(property.FromInstant(Now)) : null);
    }

    /// <summary>Works the write out on the whole entity, and sends the difference on condition that the item is unchanged.</summary>
    private async ValueTask<WritePlan> RewriteAsync(Condition required, CancellationToken cancellationToken)
    {
        var updated = Apply(Current!, _actions);
        var entity = Model.Reader.Read(updated);
        var before = Model.Writer.Encode(entity);
        if (Spec.Change is { } change)
            entity = change(entity) ?? throw new InvalidOperationException($"The change to {Model.Name} {Key} returned null. Use Delete to remove an item.");

        entity = await new EntityPipeline(this, Hooks).RunAsync(entity, Kind, Current, cancellationToken).ConfigureAwait(false);
        var after = Model.Writer.Encode(entity);
        RequireSameKey(Model.Layout.KeyOf(after));

        var target = ItemMerge.Apply(Model, updated, before, after, _derived.HasNestedComputedValues);
        Model.Writer.CheckSize(target, Key);
        var changes = ItemMerge.Diff(Stored!, target);
        var plan = Guarded(RequestKind.Update, required & Conditions.Unchanged(Stored, changes), Resend.Conditional, actions: changes);
        return plan with { Result = entity, Markers = MarkersFor(entity), Kind = Kind };
    }

    private async ValueTask<WritePlan> CreateAsync(CancellationToken cancellationToken)
    {
        var item = Model.Layout.ToItem(Key);
        var parts = new PartValues(Model.Primary.Parts, Spec.Key.Parts);
        foreach (var part in Model.Primary.Parts.Where(part => part.IsStored))
            item.SetOrRemove(part.StoredName, part.Codec.Encode(parts[part]));
        if (Model.SchemaVersion > 1)
            item[EntityModel.SchemaAttribute] = Model.SchemaVersion;

        // The actions apply to the entity with its initializers, so that a list or a dictionary is there to be added to.
        // What they assign is left out of it, since every right side reads the item as it was.
        var seed = Apply(item, Spec.Actions.Where(action => action.Path.Depth == 0 && action.Value is not ArithmeticTerm { Right: IfMissingTerm }));
        foreach (var (name, value) in Model.Writer.Encode(ReadNew(seed)))
        {
            if (!Array.Exists(Spec.Actions, action => action is { Verb: UpdateVerb.Set, Path.Depth: 0 } && action.Path.Root == name))
                item[name] = value;
        }

        var entity = await new EntityPipeline(this, Hooks).ForPutAsync(ReadNew(Apply(item, Spec.Actions)), cancellationToken).ConfigureAwait(false);
        RequireSameKey(Model.Writer.KeyOf(entity));
        var plan = Guarded(RequestKind.Put, Stored is null ? Conditions.Absent : Conditions.Expired(Now), Resend.Conditional, entity);
        return plan with { Result = entity, Markers = MarkersFor(entity), Kind = WriteKinds.Put };
    }

    private object ReadNew(DynamoItem item)
    {
        // What the library fills in afterwards needs some value for the entity to be built at all.
        var filled = new DynamoItem(item);
        foreach (var property in Model.Properties.Where(property => property.IsRequired && !item.ContainsKey(property.StoredName)))
        {
            if (property.Role is PropertyRole.CreatedAt or PropertyRole.UpdatedAt or PropertyRole.Version
                || property.Generated is not null)
            {
                filled.SetOrRemove(property.StoredName, property.Codec.Encode(property.UnsetValue));
            }
        }

        try
        {
            return Model.Reader.Read(filled);
        }
        catch (UnreadableItemException error)
        {
            const string Reason = "The upsert found no item, and does not give this required property for a new one.";
            throw new InvalidItemException(Model.Name, Key.ToString(), error.Path, Reason, error);
        }
    }

    private DynamoItem Apply(DynamoItem item, IEnumerable<UpdateAction> actions)
    {
        try
        {
            return UpdateEvaluator.Apply(item, actions);
        }
        catch (ValueException error)
        {
            throw DoesNotFit(error);
        }
    }

    private (List<UpdateAction> Actions, Condition Guard) ForServer()
    {
        try
        {
            return UpdateEvaluator.ForServer(_actions, IsInformed ? Current : null);
        }
        catch (ValueException error)
        {
            throw DoesNotFit(error);
        }
    }

    private InvalidItemException DoesNotFit(ValueException error) => new(Model.Name, Key.ToString(), error.MissingAttribute ?? "", error.Message);

    private void RequireSameKey(ItemKey key)
    {
        if (key == Key)
            return;

        var reason = $"the change would move the item to {key}, and a primary key cannot change. Create the new item and delete this one in a transaction.";
        throw new InvalidItemException(Model.Name, Key.ToString(), "", reason);
    }
}
