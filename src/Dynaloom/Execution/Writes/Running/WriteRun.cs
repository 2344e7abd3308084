using Dynaloom.Expressions;
using Dynaloom.Reads;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>One write on its way: its intent, the latest knowledge and plan, and what came of it. Only the runner changes it.</summary>
internal sealed class WriteRun(WriteIntent intent)
{
    // An item can change and change back between a failure and the next look at it, but not time after time.
    private const int MostUnexplainedFailures = 5;

    private int _unexplainedFailures;

    public WriteIntent Intent { get; private set; } = intent;

    public ItemKnowledge Known { get; set; } = ItemKnowledge.Nothing(intent.PreparedAt);

    public WritePlan Plan { get; private set; } = null!;

    /// <summary>The entity as stored, once the write is applied and where that is known.</summary>
    public object? Result { get; set; }

    /// <summary>What went wrong after the write was applied, which does not undo it.</summary>
    public Exception? LateError { get; set; }

    /// <summary>How many times it has read an item, as against finding none or being told by a refusal.</summary>
    public int ItemsRead { get; private set; }

    public static GetSpec ReadOf(WriteIntent intent) => new GetSpec(intent.Context, intent.Key, intent.Spec.Options).AsConsistent();

    public void Join(BulkWork bulk) => Intent = Intent with { Spec = Intent.Spec.In(bulk) };

    /// <summary>Takes the planner's steps until one is a request.</summary>
    public async ValueTask PlanAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            var step = await WritePlanner.NextAsync(Intent, Known, cancellationToken).ConfigureAwait(false);
            if (step is WritePlan plan)
            {
                (Plan, Result) = (plan, plan.Result);
                return;
            }

            if (step == WriteStep.DraftNewItem)
                Intent = await Preparation.WithNewItemAsync(Intent, Known.At, cancellationToken).ConfigureAwait(false);
            if (step == WriteStep.RemoveExpiredItem)
                await RemoveExpiredItemAsync(cancellationToken).ConfigureAwait(false);
            if (step != WriteStep.DraftNewItem)
                await ReadAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public async Task ReadAsync(CancellationToken cancellationToken)
    {
        Learn(await ReadOf(Intent).GetRawAsync(null, cancellationToken).ConfigureAwait(false));
        ItemsRead += Known.Stored is null ? 0 : 1;
    }

    /// <summary>Whatever a setter or a converter throws, it must not look like a refusal of the write.</summary>
    public void FailToReadResult(Exception error) => LateError = error is DynamoException or OperationCanceledException
        ? error
        : new UnreadableItemException(Intent.Model.Name, Intent.Key.ToString(), "", error.Message, error);

    public void Learn(DynamoItem? stored) => Known = ItemKnowledge.Of(stored, Intent.Context.Now);

    /// <summary>After a pause, what was seen of the item is too old to pin a write on.</summary>
    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        var buildsOnItem = Intent.ReadReason is not null || new Situation(Intent, Known).IsOldShape;
        if (buildsOnItem && (Intent.MayRead || Intent.ReadReason is not null))
            await ReadAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Learns from a failed condition. It gives the write's error, or null where it should be planned again.</summary>
    public async Task<DynamoException?> LearnFromFailedConditionAsync(DynamoItem? returned, CancellationToken cancellationToken)
    {
        var (plannedOn, hasCallersPart) = (Known, Plan.Request.Condition != Plan.OwnCondition);
        Learn(returned);

        // With no item in the reply, either there is none or the server does not return it. A write that must not read takes it as the former.
        var absenceExplainsIt = hasCallersPart || !Plan.OwnCondition.Matches(null);
        if (returned is null && (Intent.Spec.Options.AllowExtraReads != false || !absenceExplainsIt))
            await ReadAsync(cancellationToken).ConfigureAwait(false);

        // An item that was read afterwards may not be the one that failed, unless it is also the one that was planned on.
        var isAsPlanned = plannedOn.Stored is not null && Known.Stored?.HasSameAttributes(plannedOn.Stored) == true;
        var isTheItemThatFailed = returned is not null || Known.Stored is null || plannedOn.IsKnown;
        var isRaw = !Intent.Spec.Condition.CanEvaluate();
        var onlyCallersPartCanHaveFailed = hasCallersPart && Plan.OwnCondition.Matches(Known.Stored);
        var clientCannotTell = isRaw ? isTheItemThatFailed : returned is not null && Intent.Spec.Condition.Matches(returned);
        if (onlyCallersPartCanHaveFailed && clientCannotTell)
            return WriteErrors.ConditionFailed(new Situation(Intent, Known));
        if (WritePlanner.RefusalOf(Intent, Known) is { } refusal)
            return refusal;

        _unexplainedFailures = isAsPlanned ? _unexplainedFailures + 1 : 0;
        return _unexplainedFailures < MostUnexplainedFailures ? null : new DynamoException(
            $"{Intent.Model.Name} {Intent.Key}: the server keeps refusing a condition that holds for the item. Some emulators cannot compare lists or maps.");
    }

    /// <summary>Tells whether the server may have refused a sum for its length, which the client can round once it has the item.</summary>
    public async Task<bool> TryLearnFromInvalidSumAsync(CancellationToken cancellationToken)
    {
        if (!Intent.MayRead || !ServerUpdate.MayOverflow(Plan.Request.Actions))
            return false;

        var plannedOn = Known.Stored;
        await ReadAsync(cancellationToken).ConfigureAwait(false);
        return plannedOn is null || Known.Stored?.HasSameAttributes(plannedOn) != true;
    }

    /// <summary>Called after every attempt, since one that failed may have been applied.</summary>
    public void EvictFromCache() => Intent.Hooks.Cache?.Evict(Intent.Context, Intent.Key);

    /// <summary>Does early what the table's TTL would do. Whether it worked is left to the read that follows.</summary>
    private async Task RemoveExpiredItemAsync(CancellationToken cancellationToken)
    {
        var (context, model) = (Intent.Context, Intent.Model);
        var isSameItem = model.Conditions.Unchanged(Known.Stored, [model.ExpiresAt!.StoredName, model.SchemaAttribute]);
        using var writer = new WireWriter();
        new WriteRequest(RequestKind.Delete, context.TableName) { Model = model, Key = Intent.Key, Condition = isSameItem }.WriteAlone(writer);
        try
        {
            var call = context.Call("DeleteItem", writer.Written, Intent.Spec.Options, Intent.Key.Partition);
            (await context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false)).Dispose();
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.ConditionFailed)
        {
            // Another writer has replaced or removed it.
        }
    }
}
