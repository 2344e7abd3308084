using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Reads;
using Dynaloom.Rules;
using Dynaloom.Transport;

namespace Dynaloom.Writes;

/// <summary>
/// One run of a write, alone, in a batch or in a transaction. It plans blind where it can: what must hold of the item goes into
/// the request's condition. Once it is informed, by a read or by the item that a failed condition returns, it checks the same
/// requirements itself, which gives the precise error, and guards the next attempt on what it saw.
/// </summary>
internal abstract class Write(WriteSpec spec)
{
    private DynamoItem? _current;
    private DateTimeOffset? _now;
    private HashSet<string>? _foreignMarkers;

    public WriteSpec Spec => spec;

    public EntityContext Context => spec.Context;

    public EntityModel Model => spec.Context.Model;

    /// <summary>Whether it is only being explained, so that nothing may be sent and none of the user's hooks run.</summary>
    public bool IsDryRun { get; init; }

    public ItemKey Key { get; protected set; } = spec.Key.Key;

    public WritePlan Plan { get; private set; } = null!;

    /// <summary>Why it cannot plan without the item; null where it can.</summary>
    public string? ReadReason { get; protected set; }

    public bool IsInformed { get; private set; }

    /// <summary>A transaction returns no items, so the old one must be read, and pinned, beforehand.</summary>
    public bool ReadsOldItem => spec.ReturnsOld && (MayChangeMarkers || spec.Options.Idempotent == true);

    public bool NeedsRead => !IsInformed && (ReadReason is not null || ReadsOldItem || Stored is not null);

    /// <summary>Whether DynamoDB's batch, which takes no conditions, can make it without dropping a rule that the entity declares.</summary>
    public bool NeedsNoCondition => (IsUncontended && !MayChangeMarkers)
        || (spec.Mode is WriteMode.Put or WriteMode.Delete or WriteMode.Purge && this is not UpdateWrite && !MustBeNew
            && ReadReason is null && ExpectedVersion is null && spec.Condition == Condition.True && Model.SchemaVersion == 1);

    /// <summary>For a put that is informed and verified: nobody else writes to the table, so what was seen of the item still holds.</summary>
    public bool IsUncontended { get; set; }

    /// <summary>Whether the service has acknowledged it, so that a later error is a hook's.</summary>
    public bool IsMade { get; private set; }

    /// <summary>Whether it fails where its key is taken.</summary>
    public virtual bool MustBeNew => false;

    public virtual bool MayChangeMarkers => Model.Uniques.Length > 0;

    /// <summary>The entity as stored, once the write is made and where it is known.</summary>
    public object? Result { get; set; }

    /// <summary>The item as last seen, where <see cref="IsInformed"/>.</summary>
    public DynamoItem? Stored { get; private set; }

    /// <summary>How many attempts in a row have failed although the item was as they assumed.</summary>
    public int UnexplainedFailures { get; set; }

    /// <summary>One time for each attempt, taken after the item was seen, so that a timestamp which replaces another is not older than it.</summary>
    public DateTimeOffset Now => _now ??= Context.Now;

    protected ItemConditions Conditions => Model.Conditions;

    protected EntityHooks Hooks => IsDryRun ? EntityHooks.None : Context.Hooks;

    /// <summary>Whether the stored item is this entity's, in any state.</summary>
    protected bool IsOurs => Stored is not null && Model.Layout.Recognizes(Stored);

    protected bool IsOursAndUnexpired => IsOurs && !Conditions.Expired(Now).Matches(Current);

    protected bool IsOldShape => IsOurs && ItemLayout.SchemaVersionOf(Stored!) < Model.SchemaVersion;

    /// <summary>The stored item in the current shape.</summary>
    protected DynamoItem? Current => _current ??= IsOldShape ? ItemMerge.Upgrade(Model, Stored!) : Stored;

    protected Requirement Live => new(Conditions.Present & Conditions.Visible(Visibility.Live, Now), static write => write.NotFound());

    /// <summary>The version that the caller, or the entity that it gave, says the item has.</summary>
    protected DynamoValue? ExpectedVersion => spec.ExpectedVersion
        ?? (spec is { Entity: { } entity, Mode: WriteMode.Replace or WriteMode.Delete } && Model.Version is { } version
            ? version.Codec.Encode(version.GetValue(entity)) ?? 0
            : null);

    /// <summary>The item is one that this kind of write applies to. A restore and a purge reach those that are soft-deleted.</summary>
    private Requirement Reachable => spec.Mode is WriteMode.Restore or WriteMode.Purge
        ? Live with { Holds = Conditions.Present & Conditions.Visible(Visibility.WithDeleted, Now) }
        : Live;

    /// <summary>A modify's read is what was asked for, and so is no extra one.</summary>
    private bool MayRead => spec.Options.AllowExtraReads != false || spec.Mode == WriteMode.Modify;

    /// <summary>Runs what happens once, however many attempts follow: generated values, hooks and validation.</summary>
    public abstract ValueTask PrepareAsync(CancellationToken cancellationToken);

    public void Inform(DynamoItem? stored) => (IsInformed, Stored, _current, _now) = (true, stored, null, null);

    public async Task ReadAsync(CancellationToken cancellationToken) =>
        Inform(await new GetSpec(Context, Key, spec.Options).AsConsistent().GetRawAsync(null, cancellationToken).ConfigureAwait(false));

    /// <summary>Notes that a marker which it would free is another item's, as it can be for data older than the constraint.</summary>
    public void Forgo(MarkerChange marker) => (_foreignMarkers ??= []).Add(marker.Id);

    /// <summary>Called after every attempt, since one that failed may have been applied.</summary>
    public void EvictFromCache() => Hooks.Cache?.Evict(Context, Key);

    public void RefuseForbiddenRead()
    {
        if (ReadReason is not null && !MayRead)
            throw MustRead("Supply those values, or allow extra reads.");
    }

    public async ValueTask PlanAsync(CancellationToken cancellationToken)
    {
        Plan = await PlanAsync(Verify(), cancellationToken).ConfigureAwait(false);
        Result = Plan.Result;
    }

    /// <summary>Gives the requirements as one condition, after throwing the error of the first that the item, if known, does not meet.</summary>
    public Condition Verify()
    {
        if (Stored is not null && ItemLayout.SchemaVersionOf(Stored) is var version && version > Model.SchemaVersion)
            throw new NewerSchemaException(Model.Name, Key.ToString(), version, Model.SchemaVersion);

        var required = Condition.True;
        foreach (var requirement in Requirements())
            required &= Require(requirement);
        if (ExpectedVersion is { } expected)
            required &= Require(Reachable) & Require(new Requirement(Conditions.HasVersion(expected), static write => write.VersionConflict()));
        if (IsInformed && (IsOldShape || spec.Condition.CanEvaluate()) && spec.Condition != Condition.True && !spec.Condition.Matches(Current))
            throw ConditionFailed();
        return required;
    }

    /// <summary>After a pause, what was seen of the item is too old to build on.</summary>
    public void ExpireKnowledge() => IsInformed &= !MayRead || (ReadReason is null && !IsOldShape);

    /// <summary>The entity that a read would have given before the write.</summary>
    public object? OldEntity() => IsOursAndUnexpired && !Plan.ChangesNothing ? Context.AfterRead(Model.Reader.Read(Stored!)) : null;

    /// <summary>The entity as stored, for the caller. What an update gives comes from the table, so it is a read, whichever way it was planned.</summary>
    public object? NewEntity() => Result is not null && this is UpdateWrite && spec.Mode != WriteMode.Delete ? Context.AfterRead(Result) : Result;

    /// <summary>Tells the hooks of each write that it was made. The writes stand, so all are told, and the first hook's error is given back.</summary>
    public static async ValueTask<Exception?> AnnounceAsync(Write[] made, CancellationToken cancellationToken)
    {
        Exception? first = null;
        foreach (var write in made)
        {
            write.IsMade = true;
            var (kind, hooks) = (write.Plan.Kind, write.Hooks.AfterWrite);
            try
            {
                for (var index = 0; kind != WriteKinds.None && index < hooks.Count; index++)
                    await hooks[index](kind, write.TypedKey(), kind == WriteKinds.Delete ? null : write.Result, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                first ??= error;
            }
        }

        return first;
    }

    /// <summary>The stored item as an entity, for an error to carry. One that cannot be read must not hide that error.</summary>
    public object? StoredEntity()
    {
        try
        {
            return Stored is null ? null : Model.Reader.TryRead(Stored);
        }
        catch (UnreadableItemException)
        {
            return null;
        }
    }

    public ConditionFailedException ConditionFailed() =>
        new(Model.Name, Key.ToString(), StoredEntity(), "the write's condition does not hold. The exception's Item is the item as it stood.");

    public ItemAlreadyExistsException AlreadyExists() => new(Model.Name, Key.ToString(), StoredEntity());

    public ForbiddenPlanException MustRead(string remedy) => new($"{Model.Name} {Key}: the write must first read the item, because {ReadReason}. {remedy}");

    public object TypedKey() => Model.Spec.CreateKey(spec.Key.Parts ?? Model.Layout.PartsOf(Key));

    protected abstract Requirement[] Requirements();

    /// <param name="required">The requirements as one condition. Where the write is informed, they hold.</param>
    /// <param name="cancellationToken">Cancels hooks and validators.</param>
    protected abstract ValueTask<WritePlan> PlanAsync(Condition required, CancellationToken cancellationToken);

    /// <summary>Puts the conditions on a request. In an older shape, paths mean something else, so all is checked here and the item pinned instead.</summary>
    protected WritePlan Guarded(RequestKind kind, Condition own, Resend resend, object? entity = null, IReadOnlyList<UpdateAction>? actions = null)
    {
        if (ReadsOldItem)
            own &= Conditions.Unchanged(Stored);
        if (IsOldShape)
            own = Conditions.Unchanged(Stored);
        else if (own != Conditions.Absent)
            own &= kind == RequestKind.Update || own != Condition.True || spec.Condition != Condition.True ? Conditions.CurrentSchema : Conditions.KnownSchema;

        var condition = IsOldShape ? own : own & spec.Condition;
        var request = new WriteRequest(kind, Context.TableName) { Model = Model, Key = Key, Entity = entity, Actions = actions ?? [], Condition = condition };

        // After a resend, the "old" item could be the first attempt's own.
        if (spec.ReturnsOld)
            resend = Resend.Never;
        else if (resend == Resend.Safe && (IsInformed || spec.Condition != Condition.True))
            resend = Resend.Conditional;
        return new WritePlan(request, own, resend);
    }

    /// <summary>The markers to change when the stored entity becomes <paramref name="after"/>.</summary>
    protected IReadOnlyList<MarkerChange> MarkersFor(object? after) => Model.Uniques.Length == 0
        ? []
        : UniqueRule.Changes(Context, Key, IsOursAndUnexpired ? Model.Reader.Read(Stored!) : null, after)
            .FindAll(change => change.Claims || _foreignMarkers?.Contains(change.Id) != true);

    protected IEnumerable<string> UniqueInputs() => StoredNames(Model.Uniques.SelectMany(rule => rule.Inputs));

    protected IEnumerable<string> StoredNames(IEnumerable<Property> properties) =>
        properties.SelectMany(Model.SourcesOf).Where(source => source.IsStored).Select(source => source.StoredName);

    protected async ValueTask CheckKeyAsync(bool deletes, CancellationToken cancellationToken)
    {
        var errors = Hooks.KeyValidators.Count == 0 ? null : new List<ValidationError>();
        foreach (var validate in Hooks.KeyValidators)
            errors!.AddRange(await validate(TypedKey(), cancellationToken).ConfigureAwait(false));
        if (errors?.Count > 0)
            throw new EntityValidationException(Model.Name, errors);

        for (var index = 0; deletes && index < Hooks.BeforeDelete.Count; index++)
            await Hooks.BeforeDelete[index](TypedKey(), cancellationToken).ConfigureAwait(false);
    }

    protected ItemNotFoundException NotFound() => new(Model.Name, Key.ToString(), null, spec.Mode switch
    {
        WriteMode.Restore => "there is no soft-deleted item with this key.",
        _ when IsOursAndUnexpired => "the item is soft-deleted. Restore or purge it first.",
        WriteMode.Update or WriteMode.Modify => "there is no such item. Use Upsert to create it where it is missing.",
        WriteMode.Replace => "there is no such item. Use Put to create it where it is missing.",
        _ => "there is no such item.",
    });

    private Condition Require(Requirement requirement) => !IsInformed || requirement.Holds.Matches(Current) ? requirement.Holds : throw requirement.Error(this);

    private VersionConflictException VersionConflict() =>
        new(Model.Name, Key.ToString(), StoredEntity(), ExpectedVersion!.ToString(), Current!.Find(Model.Version!.StoredName)?.ToString() ?? "none");
}
