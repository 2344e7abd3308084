using Dynaloom.Context;
using Dynaloom.Keys;
using Dynaloom.Transport;
using Dynaloom.Values;
using Dynaloom.Writes;

namespace Dynaloom.Batches;

/// <summary>Runs many independent writes: in DynamoDB's batches those whose plan fits one, and the rest alone.</summary>
/// <param name="database">The database that the operations must belong to.</param>
/// <param name="given">The caller's options.</param>
/// <param name="handles">Takes each failure in place of the final exception, and tells whether it did. It is called from any thread.</param>
internal sealed class BatchWrite(DatabaseContext database, BatchOptions? given, Func<FailedWrite, bool>? handles = null)
{
    private readonly BatchOptions _options = given ?? BatchOptions.Default;
    private readonly BatchLedger _ledger = new(handles);

    /// <summary>The writes that are prepared, of the list or of the stream's current window.</summary>
    private readonly List<BatchEntry> _entries = [];

    public long Written => _ledger.Written;

    /// <summary>Once a list of puts has succeeded: their entities as stored, in order.</summary>
    public IEnumerable<object?> Stored => _entries.Select(entry => entry.Run.Result);

    /// <summary>The work that its requests are part of. A caller that also reads gives its own.</summary>
    public BulkWork Bulk { get => field ??= database.BeginBulkWork(_options.Throttling); init; }

    public async Task RunAsync(IEnumerable<WriteOperation> operations, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(operations);
        try
        {
            await RunWindowAsync(operations, _options.LastWins, cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException error) when (cancellationToken.IsCancellationRequested)
        {
            throw Cancelled(error, cancellationToken);
        }

        _ledger.ThrowIfFailed();
    }

    public async Task RunAsync(IAsyncEnumerable<WriteOperation> operations, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(operations);
        try
        {
            await foreach (var window in operations.Chunk(BatchOptions.Window).WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                await RunWindowAsync(window, lastWins: true, cancellationToken).ConfigureAwait(false);
                if (_ledger.Outage is not null)
                    break;
            }
        }
        catch (OperationCanceledException error) when (cancellationToken.IsCancellationRequested)
        {
            throw Cancelled(error, cancellationToken);
        }
        catch (DynamoException error) when (_ledger.Consumed > 0)
        {
            // By itself, the error of a query that feeds the batch would say that nothing was written.
            throw _ledger.InputFailed(error);
        }

        _ledger.ThrowIfFailed(stoppedEarly: _ledger.Outage is not null);
    }

    /// <summary>Sends prepared writes, each to another item.</summary>
    public async Task SendAsync(List<BatchEntry> entries, CancellationToken cancellationToken)
    {
        var bulk = Bulk;
        var (together, alone) = (new List<BatchEntry>(entries.Count), new List<BatchEntry>());
        foreach (var entry in entries)
            (await FitsInBatchAsync(entry.Run, cancellationToken).ConfigureAwait(false) ? together : alone).Add(entry);

        (BatchEntry[] Entries, bool AreTogether)[] work =
            [.. together.Chunk(Limits.BatchWrites).Select(chunk => (chunk, true)), .. alone.Chunk(1).Select(chunk => (chunk, false))];
        await _options.ForEachAsync(work, async (next, token) =>
        {
            if (_ledger.Outage is { } outage)
                Array.ForEach(next.Entries, entry => _ledger.Failed(entry, NotSent(outage)));
            else if (next.AreTogether)
                await new BatchChunk(_ledger, bulk).SendAsync(next.Entries, token).ConfigureAwait(false);
            else
                await SendAloneAsync(next.Entries[0], token).ConfigureAwait(false);
            _options.Progress?.Report(_ledger.Ended);
        }, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>For a caller that takes every failure itself: throws the first error of an after-write hook.</summary>
    public void ThrowLateError() => _ledger.ThrowIfFailed();

    /// <summary>A stall's error already speaks for all of the work. Another may say that its own write could have been made.</summary>
    private static DynamoException NotSent(Exception outage) => outage is DynamoServiceException { IsThrottling: true } stall
        ? stall
        : new DynamoException($"It was not sent, because an earlier request failed: {outage.Message}", outage);

    /// <summary>Splits writes into rounds with one write for each item, so that those to the same item are made in order.</summary>
    private static List<List<BatchEntry>> Rounds(List<BatchEntry> entries, bool lastWins)
    {
        List<List<BatchEntry>> rounds = [new(entries.Count)];
        var seen = new Dictionary<(string, ItemKey), int>(entries.Count);
        foreach (var entry in entries)
        {
            var round = seen[entry.Item] = seen.GetValueOrDefault(entry.Item, -1) + 1;
            if (round > 0 && !lastWins)
            {
                var reason = $"the batch has this key twice, the second time at position {entry.Index}. Remove one, or set BatchOptions.LastWins.";
                throw new InvalidItemException(entry.Run.Intent.Model.Name, entry.Item.Key.ToString(), "", reason);
            }

            if (round == rounds.Count)
                rounds.Add([]);
            rounds[round].Add(entry);
        }

        return rounds;
    }

    private async Task RunWindowAsync(IEnumerable<WriteOperation> operations, bool lastWins, CancellationToken cancellationToken)
    {
        _entries.Clear();
        foreach (var operation in operations)
        {
            cancellationToken.ThrowIfCancellationRequested();
            database.RequireOwn(operation?.Spec.Context);
            if (operation!.Spec.IsCheck)
                throw new ArgumentException("A check guards other writes only in a transaction. Use TransactAsync.", nameof(operations));
            await PrepareAsync(operation, cancellationToken).ConfigureAwait(false);
        }

        foreach (var round in Rounds(_entries, lastWins))
            await SendAsync(round, cancellationToken).ConfigureAwait(false);
    }

    private async ValueTask PrepareAsync(WriteOperation operation, CancellationToken cancellationToken)
    {
        var (index, spec) = (_ledger.Take(), operation.Spec);
        var hookWantsEntity = !spec.IsSoftDelete && spec.Context.Hooks.AfterWrite.Count > 0;
        try
        {
            // Preparing sends nothing, unless it draws a number from a counter.
            spec = spec.Context.Model.Filled.Length > 0 ? spec.In(Bulk) : spec;
            var mode = RunMode.Alone(spec, hookWantsEntity ? Returns.Stored : Returns.Nothing);
            _entries.Add(new BatchEntry(index, operation, new WriteRun(await Preparation.PrepareAsync(spec, mode, cancellationToken).ConfigureAwait(false))));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _ledger.Failed(index, operation, error);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Plans a put or a delete that needs no read, which takes no request and runs none of the user's code.</summary>
    private async ValueTask<bool> FitsInBatchAsync(WriteRun run, CancellationToken cancellationToken)
    {
        var canPlanNow = run.Known.IsKnown || run.Intent.ReadReason is null;
        if (_options.CheckEachItem || run.Intent.Spec.IsEdit || !canPlanNow)
            return false;

        try
        {
            await run.PlanAsync(cancellationToken).ConfigureAwait(false);
            return run.Plan.FitsInBatch;
        }
        catch (ItemException)
        {
            // Run alone, it meets the same error and is reported with it.
            return false;
        }
    }

    private async Task SendAloneAsync(BatchEntry entry, CancellationToken cancellationToken)
    {
        WriteRun[] runs = [entry.Run];
        try
        {
            // It may have waited long behind other writes, and expiry and timestamps go by the time of the attempt.
            entry.Run.Join(Bulk);
            entry.Run.Known = entry.Run.Known with { At = entry.Run.Intent.Context.Now };
            await new WriteRunner(runs).RunAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _ledger.Failed(entry, error);
            cancellationToken.ThrowIfCancellationRequested();
            return;
        }

        _ledger.Applied(entry);
        _ledger.NoteLateError(await WriteCalls.TryFinishAsync(runs, cancellationToken).ConfigureAwait(false));
    }

    private BatchCanceledException Cancelled(OperationCanceledException error, CancellationToken cancellationToken)
    {
        var notSent = new OperationCanceledException("It was not sent, because the batch was cancelled.", error.CancellationToken);
        foreach (var entry in _entries.Where(entry => !entry.HasEnded))
            _ledger.Failed(entry, notSent);
        return _ledger.Cancelled(cancellationToken);
    }
}
