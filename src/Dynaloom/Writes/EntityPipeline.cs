using Dynaloom.CompilerServices;
using Dynaloom.Rules;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>What every whole entity goes through before it is stored: transforms, hooks, timestamps and version, then validation.</summary>
internal readonly struct EntityPipeline(Write write, EntityHooks hooks)
{
    private EntityModel Model => write.Model;

    private bool HasStamps => (Model.CreatedAt ?? Model.UpdatedAt ?? Model.Version) is not null;

    /// <summary>Prepares an entity that has no stored past. The caller's own object is never changed.</summary>
    public async ValueTask<object> ForPutAsync(object entity, CancellationToken cancellationToken)
    {
        if (Model.Filled.Length > 0)
            entity = await GeneratedValues.FillAsync(write.Context, Model.Codec.Clone(entity), write.IsDryRun, cancellationToken).ConfigureAwait(false);

        return await RunAsync(entity, WriteKinds.Put, current: null, cancellationToken).ConfigureAwait(false);
    }

    public async ValueTask<object> RunAsync(object entity, WriteKinds kind, DynamoItem? current, CancellationToken cancellationToken)
    {
        entity = Normalize(entity);
        foreach (var (on, hook) in hooks.BeforeWrite)
        {
            if (on.HasFlag(kind))
            {
                var changed = await hook(Model.Codec.Clone(entity), cancellationToken).ConfigureAwait(false);
                entity = Normalize(changed ?? throw new InvalidOperationException("A BeforeWrite hook returned null."));
            }
        }

        entity = Stamp(entity, current, isNew: current is null);
        if (kind == WriteKinds.Delete || (!Model.HasRules && hooks.Validators.Count == 0))
            return entity;

        var validation = new Validation();
        Check(validation, entity);
        foreach (var (on, validate) in hooks.Validators)
        {
            if (on.HasFlag(kind))
                validation.Errors.AddRange(await validate(entity, cancellationToken).ConfigureAwait(false));
        }

        return validation.Errors.Count == 0 ? entity : throw new EntityValidationException(Model.Name, validation.Errors);
    }

    /// <summary>A copy of the entity with the timestamps and the version that follow <paramref name="current"/>.</summary>
    public object Stamp(object entity, DynamoItem? current, bool isNew)
    {
        if (!HasStamps)
            return entity;

        var keeps = write.Spec.KeepsStamps;
        var stamped = Model.Codec.Clone(entity);
        if (Model.CreatedAt is { } createdAt)
        {
            // A creation time that is part of the key says which item is meant, so it cannot be replaced.
            if (!isNew && !keeps && current?.Find(createdAt.StoredName) is { } first)
                stamped = createdAt.SetValue(stamped, createdAt.Codec.Decode(first));
            else if (createdAt.IsUnset(entity) || !(keeps || Model.Primary.Parts.Contains(createdAt)))
                stamped = createdAt.SetValue(stamped, createdAt.FromInstant(write.Now));
        }

        if (Model.UpdatedAt is { } updatedAt && (!keeps || updatedAt.IsUnset(entity)))
            stamped = updatedAt.SetValue(stamped, updatedAt.FromInstant(write.Now));

        if (Model.Version is { } version)
        {
            var next = (current?.Find(version.StoredName)?.AsNumber() ?? 0) + 1;
            if (!keeps || (version.Codec.Encode(version.GetValue(entity))?.AsNumber() ?? 0) < next)
                stamped = version.SetValue(stamped, version.FromNumber(next));
        }

        return stamped;
    }

    private object Normalize(object entity)
    {
        try
        {
            return Model.HasTransforms ? ((Codec)Model.Codec).Normalize(entity, 0) : entity;
        }
        catch (ValueException error)
        {
            throw Locate(error, entity);
        }
    }

    private void Check(Validation validation, object entity)
    {
        try
        {
            validation.CheckInside((Codec)Model.Codec, entity, "");
        }
        catch (ValueException error)
        {
            throw Locate(error, entity);
        }
    }

    /// <summary>Writing the entity meets the same fault, and knows its path.</summary>
    private InvalidItemException Locate(ValueException error, object entity)
    {
        try
        {
            ((Codec)Model.Codec).Encode(entity);
        }
        catch (ValueException located)
        {
            error = located;
        }

        return new InvalidItemException(Model.Name, null, error.PathInside.TrimStart('.'), error.Message, error.InnerException);
    }
}
