using Dynaloom.CompilerServices;
using Dynaloom.Context;
using Dynaloom.Items;
using Dynaloom.OwnItems;
using Dynaloom.Rules;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>What every whole entity goes through before it is stored: transforms, hooks, timestamps and version, then validation.</summary>
internal readonly struct EntityPipeline(WriteSpec spec, EntityHooks hooks, DateTimeOffset now)
{
    private EntityModel Model => spec.Context.Model;

    private bool HasStamps => (Model.CreatedAt ?? Model.UpdatedAt ?? Model.Version) is not null;

    private bool ModelChangesEntities => Model.Filled.Length > 0 || Model.HasTransforms || HasStamps;

    private bool TakesGivenStamps => spec.Stamps != Stamps.Managed;

    /// <summary>Prepares an entity that has no stored past. The caller's own object is never changed.</summary>
    public ValueTask<Draft> DraftAsync(object entity, EntityMapper mapper, bool isDryRun, CancellationToken cancellationToken)
    {
        var hasWork = ModelChangesEntities || Model.HasRules || hooks != EntityHooks.None;
        return hasWork ? RunForPutAsync(entity, mapper, isDryRun, cancellationToken) : new(new Draft(entity, mapper));
    }

    public async ValueTask<object> TransformAndHookAsync(object entity, EntityMapper mapper, WriteKinds kind, CancellationToken cancellationToken)
    {
        entity = mapper.Normalize(entity);
        foreach (var (on, hook) in hooks.BeforeWrite)
        {
            if (!on.HasFlag(kind))
                continue;

            var changed = await hook(Model.Codec.Clone(entity), cancellationToken).ConfigureAwait(false);
            entity = mapper.Normalize(changed ?? throw new InvalidOperationException("A BeforeWrite hook returned null."));
        }

        return entity;
    }

    /// <summary>A copy of the entity with the timestamps and the version that follow <paramref name="current"/>.</summary>
    public object Stamp(object entity, DynamoItem? current, bool isNew)
    {
        if (!HasStamps)
            return entity;

        var stamped = Model.Codec.Clone(entity);
        if (Model.CreatedAt is { } createdAt)
            stamped = createdAt.SetValue(stamped, CreationTime(createdAt, entity, isNew ? null : current));
        if (Model.UpdatedAt is { } updatedAt && (!TakesGivenStamps || updatedAt.IsUnset(entity)))
            stamped = updatedAt.SetValue(stamped, updatedAt.FromInstant(now));
        if (Model.Version is { } version)
            stamped = version.SetValue(stamped, NextVersion(version, entity, current?.Find(version.StoredName)?.AsNumber() ?? 0));
        return stamped;
    }

    /// <summary>A copy of a drafted entity with the version that follows the one it replaces.</summary>
    public object StampAfter(object entity, DynamoNumber replaced)
    {
        var stamped = Model.Codec.Clone(entity);
        if (Model.UpdatedAt is { } updatedAt && !TakesGivenStamps)
            stamped = updatedAt.SetValue(stamped, updatedAt.FromInstant(now));
        return Model.Version!.SetValue(stamped, NextVersion(Model.Version, entity, replaced));
    }

    /// <summary>A copy of the entity with another's timestamps and version, which no hook may change.</summary>
    public object WithStampsOf(object entity, object stamped) => new[] { Model.CreatedAt, Model.UpdatedAt, Model.Version }.OfType<Property>()
        .Aggregate(Model.Codec.Clone(entity), (copy, stamp) => stamp.SetValue(copy, stamp.GetValue(stamped)));

    public async ValueTask ValidateAsync(object entity, WriteKinds kind, Func<Property, string, bool>? isLeftAlone, CancellationToken cancellationToken)
    {
        if (kind == WriteKinds.Delete || (!Model.HasRules && hooks.Validators.Count == 0))
            return;

        var validation = new Validation { IsLeftAlone = isLeftAlone };
        try
        {
            validation.CheckInside((Codec)Model.Codec, entity, "");
        }
        catch (ValueException error)
        {
            throw EntityMapper.For(Model).Locate(error, entity);
        }

        foreach (var (on, validate) in hooks.Validators)
        {
            if (on.HasFlag(kind))
                validation.Errors.AddRange(await validate(entity, cancellationToken).ConfigureAwait(false));
        }

        if (validation.Errors.Count > 0)
            throw new EntityValidationException(Model.Name, validation.Errors);
    }

    private async ValueTask<Draft> RunForPutAsync(object entity, EntityMapper mapper, bool isDryRun, CancellationToken cancellationToken)
    {
        if (Model.Filled.Length > 0)
            entity = await GeneratedValues.FillAsync(spec.Context, Model.Codec.Clone(entity), isDryRun, spec.Options.Bulk, cancellationToken)
                .ConfigureAwait(false);

        entity = await TransformAndHookAsync(entity, mapper, WriteKinds.Put, cancellationToken).ConfigureAwait(false);
        entity = Stamp(entity, current: null, isNew: true);
        await ValidateAsync(entity, WriteKinds.Put, isLeftAlone: null, cancellationToken).ConfigureAwait(false);
        return new Draft(entity, mapper);
    }

    /// <summary>A draft has every stamp, so only the caller's own entity shows which were given.</summary>
    private bool IsGiven(Property stamp, object entity) => TakesGivenStamps && !stamp.IsUnset(entity) && !stamp.IsUnset(spec.Entity ?? entity);

    private object? CreationTime(Property createdAt, object entity, DynamoItem? current)
    {
        if (!IsGiven(createdAt, entity) && current?.Find(createdAt.StoredName) is { } first)
            return createdAt.Codec.Decode(first);

        // A creation time that is part of the key says which item is meant, so it cannot be replaced.
        var keepsGiven = TakesGivenStamps || Model.Primary.Parts.Contains(createdAt);
        return keepsGiven && !createdAt.IsUnset(entity) ? createdAt.GetValue(entity) : createdAt.FromInstant(now);
    }

    private object? NextVersion(Property version, object entity, DynamoNumber replaced)
    {
        var next = replaced + 1;
        var keepsGiven = spec.Stamps switch
        {
            Stamps.Kept => IsGiven(version, entity),
            Stamps.Imported => version.Codec.Encode(version.GetValue(entity))?.AsNumber() >= next,
            _ => false,
        };
        return keepsGiven ? version.GetValue(entity) : Model.FromNumber(version, next);
    }
}
