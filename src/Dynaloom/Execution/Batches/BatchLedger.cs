using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Dynaloom.Keys;
using Dynaloom.Writes;

namespace Dynaloom.Batches;

/// <summary>One write of a batch, with its position among the operations given.</summary>
internal sealed class BatchEntry(long index, WriteOperation operation, WriteRun run)
{
    public long Index => index;

    public WriteOperation Operation => operation;

    public WriteRun Run => run;

    public (string Table, ItemKey Key) Item => (run.Intent.Context.TableName, run.Intent.Key);

    /// <summary>Why an attempt may have applied it. No later refusal clears that.</summary>
    public Exception? Doubt { get; set; }

    public bool HasEnded { get; set; }
}

/// <summary>What has come of each write that a batch has taken. It is told from any thread.</summary>
/// <param name="handles">Takes each failure in place of the final exception, and tells whether it did.</param>
internal sealed class BatchLedger(Func<FailedWrite, bool>? handles)
{
    // One lost reply is no outage. A failed batch request counts for each of its writes.
    private const int FaultsOfAnOutage = 5;

    private readonly ConcurrentQueue<FailedWrite> _failures = new();
    private long _ended;
    private long _written;
    private int _faultsInARow;
    private volatile Exception? _outage;
    private volatile Exception? _lateError;

    public long Consumed { get; private set; }

    public long Ended => Interlocked.Read(ref _ended);

    public long Written => Interlocked.Read(ref _written);

    /// <summary>Set once the service itself fails. What is not yet sent is then reported, rather than failing slowly one request at a time.</summary>
    public Exception? Outage => _outage;

    private FailedWrite[] Failures => [.. _failures.OrderBy(failure => failure.Index)];

    public long Take() => Consumed++;

    public void Applied(BatchEntry entry)
    {
        entry.HasEnded = true;
        Interlocked.Increment(ref _ended);
        Interlocked.Increment(ref _written);
        Volatile.Write(ref _faultsInARow, 0);
    }

    /// <summary>Keeps the first error of an after-write hook. Its write stands, so the batch goes on, and throws it at the end.</summary>
    public void NoteLateError(Exception? error) => _lateError ??= error;

    public void Failed(BatchEntry entry, Exception error)
    {
        entry.HasEnded = true;
        var doubt = OutcomeUnknownException.In(error);
        if (doubt is null && entry.Doubt is { } earlier)
            doubt = new OutcomeUnknownException($"The write may or may not have been applied, and was not settled: {error.Message}", earlier);

        var isUnnamed = doubt is { Items.Count: 0 };
        Failed(entry.Index, entry.Operation, isUnnamed ? doubt!.About([entry.Run.Intent.Item]) : doubt ?? error);
    }

    public void Failed(long index, WriteOperation operation, Exception error)
    {
        Interlocked.Increment(ref _ended);
        var isFault = error is DynamoTransportException or OutcomeUnknownException or DynamoServiceException { Code: not WriteFailures.Invalid };
        if (isFault && Interlocked.Increment(ref _faultsInARow) >= FaultsOfAnOutage)
            _outage ??= error;

        var failure = new FailedWrite(index, operation, error);
        if (handles?.Invoke(failure) != true)
            _failures.Enqueue(failure);
    }

    public BatchCanceledException Cancelled(CancellationToken cancellationToken) => new(Failures, Consumed, Written, cancellationToken);

    public BatchWriteException InputFailed(DynamoException error) => new(Failures, Consumed, error) { AfterWriteError = _lateError };

    public void ThrowIfFailed(bool stoppedEarly = false)
    {
        if (!_failures.IsEmpty)
            throw new BatchWriteException(Failures, Consumed, stoppedEarly) { AfterWriteError = _lateError };
        if (_lateError is not null)
            ExceptionDispatchInfo.Throw(_lateError);
    }
}
