using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Dynaloom.Keys;
using Dynaloom.Values;
using Dynaloom.Writes;

namespace Dynaloom.Batches;

/// <summary>Runs many independent writes through the one write plan: in batches those that need no condition, the rest alone.</summary>
internal sealed class BatchWrite(DynamoDatabase database, BatchOptions? given)
{
    // One lost reply is no outage. A failed batch request counts for each of its writes.
    private const int FaultsOfAnOutage = 5;

    private readonly BatchOptions _options = given ?? BatchOptions.Default;
    private readonly ConcurrentQueue<FailedWrite> _failures = new();
    private long _consumed;
    private long _ended;
    private int _faultsInARow;

    /// <summary>The first error of an after-write hook. Its write stands, so the batch goes on, and throws it at the end.</summary>
    private volatile Exception? _hookError;

    /// <summary>Set once the service itself fails. What is not yet sent is then reported, rather than failing slowly one request at a time.</summary>
    private volatile Exception? _outage;

    /// <summary>Takes each failure in place of the final exception, and tells whether it did. It is called from any thread.</summary>
    public Func<FailedWrite, bool>? Handles { get; init; }

    public async Task RunAsync(IEnumerable<WriteOperation> operations, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(operations);
        var entries = await PrepareAsync(operations, cancellationToken).ConfigureAwait(false);
        foreach (var round in Rounds(entries, _options.LastWins))
            await SendAsync(round, cancellationToken).ConfigureAwait(false);
        ThrowIfFailed();
    }

    public async Task RunAsync(IAsyncEnumerable<WriteOperation> operations, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(operations);
        await foreach (var window in operations.Chunk(BatchOptions.Window).WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            foreach (var round in Rounds(await PrepareAsync(window, cancellationToken).ConfigureAwait(false), lastWins: true))
                await SendAsync(round, cancellationToken).ConfigureAwait(false);
            if (_outage is not null)
                break;
        }

        ThrowIfFailed();
    }

    /// <summary>Splits writes into rounds with one write for each item, so that those to the same item are made in order.</summary>
    private static List<List<BatchEntry>> Rounds(List<BatchEntry> entries, bool lastWins)
    {
        List<List<BatchEntry>> rounds = [new(entries.Count)];
        var seen = new Dictionary<(string, ItemKey), int>(entries.Count);
        foreach (var entry in entries)
        {
            var item = (entry.Write.Context.TableName, entry.Write.Key);
            var round = seen[item] = seen.GetValueOrDefault(item, -1) + 1;
            if (round > 0 && !lastWins)
            {
                var reason = $"the batch has this key twice, the second time at position {entry.Index}. Remove one, or set BatchOptions.LastWins.";
                throw new InvalidItemException(entry.Write.Model.Name, entry.Write.Key.ToString(), "", reason);
            }

            if (round == rounds.Count)
                rounds.Add([]);
            rounds[round].Add(entry);
        }

        return rounds;
    }

    private async Task<List<BatchEntry>> PrepareAsync(IEnumerable<WriteOperation> operations, CancellationToken cancellationToken)
    {
        var entries = new List<BatchEntry>();
        foreach (var operation in operations)
        {
            cancellationToken.ThrowIfCancellationRequested();
            database.RequireOwn(operation?.Spec.Context);
            if (operation!.Spec.Mode >= WriteMode.Check)
                throw new ArgumentException("A check guards other writes only in a transaction. Use TransactAsync.", nameof(operations));

            var entry = new BatchEntry(_consumed++, operation, operation.Spec.Begin());
            try
            {
                await entry.Write.PrepareAsync(cancellationToken).ConfigureAwait(false);
                entries.Add(entry);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                End(entry, error);
            }
        }

        return entries;
    }

    /// <summary>Sends prepared writes, each to another item.</summary>
    public Task SendAsync(List<BatchEntry> entries, CancellationToken cancellationToken)
    {
        var batchable = entries.ToLookup(IsBatchable);
        BatchEntry[][] work = [.. batchable[true].Chunk(Limits.BatchWrites), .. batchable[false].Chunk(1)];
        return _options.ForEachAsync(work, async (chunk, token) =>
        {
            if (_outage is { } outage)
                Array.ForEach(chunk, entry => End(entry, new DynamoException($"It was not sent, because an earlier request failed: {outage.Message}", outage)));
            else if (IsBatchable(chunk[0]))
                await SendTogetherAsync(chunk, token).ConfigureAwait(false);
            else
                await SendAloneAsync(chunk[0], token).ConfigureAwait(false);
            _options.Progress?.Report(Interlocked.Read(ref _ended));
        }, cancellationToken);
    }

    private bool IsBatchable(BatchEntry entry) => !_options.CheckEachItem && entry.Write.NeedsNoCondition;

    private async Task SendTogetherAsync(BatchEntry[] chunk, CancellationToken cancellationToken)
    {
        var made = new List<Write>(chunk.Length);
        await new BatchChunk((entry, error) =>
        {
            if (error is null)
                made.Add(entry.Write);
            End(entry, error);
        }).SendAsync(chunk, cancellationToken).ConfigureAwait(false);

        if (await Write.AnnounceAsync([.. made], cancellationToken).ConfigureAwait(false) is { } hookError)
            _hookError ??= hookError;
    }

    private async Task SendAloneAsync(BatchEntry entry, CancellationToken cancellationToken)
    {
        try
        {
            await WriteRunner.RunPreparedAsync(entry.Write, cancellationToken).ConfigureAwait(false);
            End(entry, null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (entry.Write.IsMade)
                _hookError ??= error;
            End(entry, entry.Write.IsMade ? null : error);
        }
    }

    private void End(BatchEntry entry, Exception? error)
    {
        Interlocked.Increment(ref _ended);
        if (error is null)
        {
            Volatile.Write(ref _faultsInARow, 0);
            return;
        }

        var isFault = error is DynamoTransportException or OutcomeUnknownException or DynamoServiceException { Code: not "ValidationException" };
        if (isFault && Interlocked.Increment(ref _faultsInARow) >= FaultsOfAnOutage)
            _outage ??= error;
        var failure = new FailedWrite(entry.Index, entry.Operation, error);
        if (Handles?.Invoke(failure) != true)
            _failures.Enqueue(failure);
    }

    private void ThrowIfFailed()
    {
        if (!_failures.IsEmpty)
            throw new BatchWriteException([.. _failures.OrderBy(failure => failure.Index)], _consumed);
        if (_hookError is not null)
            ExceptionDispatchInfo.Throw(_hookError);
    }
}

internal sealed record BatchEntry(long Index, WriteOperation Operation, Write Write);
