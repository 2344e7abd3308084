using Dynaloom.CompilerServices;
using Dynaloom.Transport;

namespace Dynaloom.Writes;

/// <summary>A create, a put or a replace.</summary>
internal sealed class PutWrite(WriteSpec spec) : Write(spec)
{
    private object _entity = null!;

    /// <summary>A key that a counter has just made is meant for a new item. If it is taken, by a number given by hand, that item must stay.</summary>
    private bool _takesKeyFromCounter;

    /// <summary>The entity once it is prepared.</summary>
    public object Entity => _entity;

    public override bool MustBeNew => Spec.Mode == WriteMode.Create || _takesKeyFromCounter;

    /// <summary>The properties whose stored values a put builds on.</summary>
    private IEnumerable<Property> Carried => new[] { Model.CreatedAt, Model.Version, Model.CreatedAt is null ? null : Model.ExpiresAt }.OfType<Property>();

    public override async ValueTask PrepareAsync(CancellationToken cancellationToken)
    {
        _takesKeyFromCounter = Spec.Mode == WriteMode.Put && Model.Filled.Length > 0 && HasUnsetSequenceInKey();
        _entity = await new EntityPipeline(this, Hooks).ForPutAsync(Spec.Entity!, cancellationToken).ConfigureAwait(false);
        Key = Model.Writer.KeyOf(_entity);
        await CheckKeyAsync(deletes: false, cancellationToken).ConfigureAwait(false);
        ReadReason = MustBeNew ? null
            : Model.Uniques.Length > 0 ? "the unique values that it holds must be freed"
            : Model.CreatedAt is not null ? "its creation time must be kept"
            : Model.Version is not null && ExpectedVersion is null ? "its version must be raised"
            : null;
    }

    protected override Requirement[] Requirements() => Spec.Mode switch
    {
        _ when MustBeNew =>
            [new(Model.ExpiresAt is null ? Conditions.Absent : Conditions.Absent | Conditions.Expired(Now), static write => write.AlreadyExists())],
        WriteMode.Replace => [Live],
        _ => [],
    };

    protected override ValueTask<WritePlan> PlanAsync(Condition required, CancellationToken cancellationToken)
    {
        var entity = _entity;
        var pipeline = new EntityPipeline(this, Hooks);
        if (ReadReason is not null)
        {
            entity = pipeline.Stamp(entity, IsOurs ? Current : null, isNew: !IsOursAndUnexpired);
            required &= Conditions.Unchanged(Stored, StoredNames(Carried).Concat(UniqueInputs()));
        }
        else if (ExpectedVersion is { } expected)
        {
            entity = pipeline.Stamp(entity, new DynamoItem { [Model.Version!.StoredName] = expected }, isNew: false);
        }

        var resend = MustBeNew || ExpectedVersion is not null ? Resend.Conditional : Resend.Safe;
        return new(Guarded(RequestKind.Put, required, resend, entity) with { Result = entity, Markers = MarkersFor(entity), Kind = WriteKinds.Put });
    }

    private bool HasUnsetSequenceInKey() => Array.Exists(Model.Primary.Parts, part => part.Generated >= GeneratedValue.Sequence && part.IsUnset(Spec.Entity!));
}
