using System.Runtime.ExceptionServices;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>Runs one write, or several as a transaction: reads what they need, plans, sends, and plans again after a race.</summary>
internal readonly struct WriteRunner(Write[] writes, WriteOperation[]? transaction, string? token)
{
    private OperationOptions Options => writes[0].Spec.Options;

    /// <summary>Gives the entity as stored, or as it was where the write asks for that.</summary>
    public static async ValueTask<object?> RunAsync(WriteSpec spec, CancellationToken cancellationToken)
    {
        var write = spec.Begin();
        await write.PrepareAsync(cancellationToken).ConfigureAwait(false);
        return await RunPreparedAsync(write, cancellationToken).ConfigureAwait(false);
    }

    public static async ValueTask<object?> RunPreparedAsync(Write write, CancellationToken cancellationToken)
    {
        await new WriteRunner([write], null, null).RunAsync(cancellationToken).ConfigureAwait(false);
        return write.Spec.ReturnsOld ? write.OldEntity() : write.NewEntity();
    }

    public static async Task<object?[]> TransactAsync(WriteOperation[] operations, string? token, CancellationToken cancellationToken)
    {
        var writes = Array.ConvertAll(operations, operation => operation.Spec.Begin());
        foreach (var write in writes)
            await write.PrepareAsync(cancellationToken).ConfigureAwait(false);
        TransactionRequest.RefuseSharedItems(writes);
        if (writes.Length > 0)
            await new WriteRunner(writes, operations, token).RunAsync(cancellationToken).ConfigureAwait(false);
        return Array.ConvertAll(writes, write => write.NewEntity());
    }

    private async ValueTask RunAsync(CancellationToken cancellationToken)
    {
        foreach (var write in writes)
            write.RefuseForbiddenRead();

        for (var attempt = 0; ; attempt++)
        {
            if (Array.Exists(writes, static write => write.NeedsRead))
                await ReadAsync(cancellationToken).ConfigureAwait(false);
            await PlanAsync(cancellationToken).ConfigureAwait(false);
            if (await TrySendAsync(attempt, cancellationToken).ConfigureAwait(false))
                break;

            // For a write that began blind, learning that the item is absent or in an older shape is no race.
            if (attempt + (Array.TrueForAll(writes, static write => write.ReadReason is not null) ? 1 : 0) >= Options.AttemptLimit)
                throw new WriteContentionException(writes[0].Model.Name, writes[0].Key.ToString(), attempt + 1);
            if (attempt == 0)
                continue;

            await WriteFailures.PauseAsync(attempt, writes[0].Context.Connection, cancellationToken).ConfigureAwait(false);
            foreach (var write in writes)
                write.ExpireKnowledge();
        }

        if (await Write.AnnounceAsync(writes, cancellationToken).ConfigureAwait(false) is { } hookError)
            ExceptionDispatchInfo.Throw(hookError);
    }

    private Task ReadAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(writes.Where(write => write.NeedsRead).Select(write => write.ReadAsync(cancellationToken)));

    private async ValueTask PlanAsync(CancellationToken cancellationToken)
    {
        List<(Write, DynamoException)>? failures = null;
        foreach (var write in writes)
        {
            try
            {
                await write.PlanAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (ItemException error) when (transaction is not null)
            {
                (failures ??= []).Add((write, error));
            }
        }

        ThrowIfAny(failures);
    }

    private async ValueTask<bool> TrySendAsync(int attempt, CancellationToken cancellationToken)
    {
        try
        {
            if (transaction is null && writes[0].Plan.ChangesNothing)
                return true;

            return transaction is null && !writes[0].Plan.NeedsTransaction && Options.Idempotent != true
                ? await TrySendAloneAsync(writes[0], attempt, cancellationToken).ConfigureAwait(false)
                : await TrySendTransactionAsync(attempt, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            foreach (var write in writes)
                write.EvictFromCache();
        }
    }

    private static async ValueTask<bool> TrySendAloneAsync(Write write, int attempt, CancellationToken cancellationToken)
    {
        var (plan, spec) = (write.Plan, write.Spec);
        var needsResult = plan is { Result: null, Kind: WriteKinds.Update };
        using var writer = new WireWriter();
        plan.Request.WriteAlone(writer, spec.ReturnsOld ? "ALL_OLD" : needsResult ? "ALL_NEW" : null);
        try
        {
            var call = write.Context.Call(plan.Request.Action, writer.Written, spec.Options, write.Key.Partition, plan.Resend);
            using var reply = await write.Context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
            if (spec.ReturnsOld)
                write.Inform(Replies.RawItem(reply.Body.Span, Replies.Attributes));
            else if (needsResult)
                write.Result = ReadResult(write, reply.Body.Span);
            else
                Replies.Check(reply.Body.Span);
            return true;
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.ConditionFailed)
        {
            var returned = Replies.RawItem(error.Body.Span, Replies.Item);
            return await WriteFailures.ExplainAsync(write, returned, attempt, cancellationToken).ConfigureAwait(false) is { } failure ? throw failure : false;
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.Conflict)
        {
            return false;
        }
    }

    private static object ReadResult(Write write, ReadOnlySpan<byte> body) =>
        Replies.Member(body, Replies.Attributes, write.Model, static (ref reader, model) => model.Reader.TryRead(ref reader, out var entity) ? entity : null)
            ?? throw new MalformedReplyException("it lacks the updated item");

    private async Task<bool> TrySendTransactionAsync(int attempt, CancellationToken cancellationToken)
    {
        var request = new TransactionRequest(writes);
        ThrowIfAny(request.Rejected);
        using var writer = new WireWriter();
        request.Write(writer, token ?? Guid.NewGuid().ToString());
        try
        {
            var call = transaction is null
                ? writes[0].Context.Call(TransactionRequest.Action, writer.Written, Options, writes[0].Key.Partition)
                : new WireCall(TransactionRequest.Action, writer.Written) { Timeout = Options.Timeout };
            using var reply = await writes[0].Context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
            Replies.Check(reply.Body.Span);
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.Cancelled && WriteFailures.ReasonsOf(error) is var reasons
            && reasons.Count == request.Entries.Count && reasons.Exists(reason => reason.Code is not null))
        {
            var failures = new List<(Write, DynamoException)>();
            var lasting = request.Entries.Zip(reasons).Where(pair => pair.Second.Code is not null && !WriteFailures.IsPassing(pair.Second.Code));
            foreach (var ((write, marker), (code, message, item)) in lasting)
            {
                if (code != "ConditionalCheckFailed")
                    failures.Add((write, new DynamoServiceException($"{write.Model.Name} {write.Key}: {message}", code!, error.StatusCode, default)));
                else if (marker is null && await WriteFailures.ExplainAsync(write, item, attempt, cancellationToken).ConfigureAwait(false) is { } failure)
                    failures.Add((write, failure));
                else if (marker is { Claims: false })
                    write.Forgo(marker);
                else if (marker is not null && reasons[Array.IndexOf(writes, write)].Code is null)
                    failures.Add((write, marker.Violation()));
            }

            ThrowIfAny(failures);
            return false;
        }

        // A transaction returns no items.
        if (transaction is null && writes[0] is { Result: null, Plan.Kind: WriteKinds.Update, Spec.ReturnsOld: false } updated)
        {
            await updated.ReadAsync(cancellationToken).ConfigureAwait(false);
            updated.Result = updated.Stored is null
                ? throw new DynamoException($"{updated.Model.Name} {updated.Key}: the update was made, but the item was deleted before it could be read back.")
                : updated.Model.Reader.Read(updated.Stored);
        }

        return true;
    }

    private void ThrowIfAny(List<(Write Write, DynamoException Error)>? failures)
    {
        if (failures is not [var first, ..])
            return;
        if (transaction is null)
            throw first.Error;

        var (all, operations) = (writes, transaction);
        var failed = failures.Select(failure => (Index: Array.IndexOf(all, failure.Write), failure.Error)).OrderBy(failure => failure.Index);
        throw new TransactionFailedException([.. failed.Select(failure => new FailedWrite(failure.Index, operations[failure.Index], failure.Error))]);
    }
}
