using Dynaloom.CompilerServices;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>Sends one write by itself.</summary>
internal static class LoneSender
{
    public static ReplyItem ReplyItemFor(WriteIntent intent, WritePlan plan)
    {
        if (intent.Mode.Returns == Returns.Old)
            return ReplyItem.Old;

        var onlyServerKnowsResult = plan is { Result: null, Kind: WriteKinds.Update };
        var isResultWanted = intent.Mode.Returns == Returns.Stored || intent.Hooks.AfterWrite.Count > 0;
        return onlyServerKnowsResult && isResultWanted ? ReplyItem.New : ReplyItem.None;
    }

    /// <summary>Gives null where the write was applied, and otherwise how it was turned down.</summary>
    /// <exception cref="OutcomeUnknownException">An attempt went unanswered, and no later one succeeded.</exception>
    public static async ValueTask<Rejection?> SendAsync(WriteRun run, CancellationToken cancellationToken)
    {
        var (intent, plan) = (run.Intent, run.Plan);
        var wanted = ReplyItemFor(intent, plan);
        using var writer = new WireWriter();
        plan.Request.WriteAlone(writer, wanted);
        try
        {
            var call = intent.Context.Call(plan.Request.Action, writer.Written, intent.Spec.Options, intent.Key.Partition, ResendOf(intent, plan));
            using var reply = await intent.Context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
            ReadReply(run, reply.Body.Span, wanted);
            return null;
        }
        catch (DynamoServiceException error) when (ReasonFor(error) is { } reason)
        {
            return new Rejection(error, [new TransactionEntry(plan.Request, Write: 0)], [reason]);
        }
    }

    private static Resend ResendOf(WriteIntent intent, WritePlan plan)
    {
        if (!intent.IsRepeatable)
            return Resend.Never;
        return plan.IsUnconditional ? Resend.Safe : Resend.Conditional;
    }

    private static CancellationReason? ReasonFor(DynamoServiceException error) => error.Code switch
    {
        WriteFailures.ConditionFailed => new(CancellationReason.ConditionFailed, Item: Replies.RawItem(error.Body.Span, Replies.Item)),
        WriteFailures.Conflict => new(CancellationReason.Conflict),
        WriteFailures.Invalid => new(CancellationReason.Invalid),
        _ => null,
    };

    private static void ReadReply(WriteRun run, ReadOnlySpan<byte> body, ReplyItem wanted)
    {
        try
        {
            if (wanted == ReplyItem.None)
                Replies.Check(body);
            else if (wanted == ReplyItem.Old)
                run.Known = ItemKnowledge.Of(Replies.RawItem(body, Replies.Attributes), run.Known.At);
            else
                run.Result = ReadResult(run.Intent.Model, body);
        }
        catch (MalformedReplyException error)
        {
            throw OutcomeUnknownException.AfterUnreadableReply(error);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            run.FailToReadResult(error);
        }
    }

    private static object ReadResult(EntityModel model, ReadOnlySpan<byte> body) =>
        Replies.Member(body, Replies.Attributes, model, static (ref reader, model) => model.Reader.TryRead(ref reader, out var entity) ? entity : null)
            ?? throw new MalformedReplyException("it lacks the updated item");
}
