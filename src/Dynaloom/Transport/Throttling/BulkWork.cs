using System.Diagnostics.CodeAnalysis;
using Dynaloom.Telemetry;

namespace Dynaloom.Transport;

/// <summary>
/// One piece of work that has time: a batch, a scan, an import, a backfill. Its requests are paced and sent again for as long as
/// they are throttled, until none of them has got through for its stall timeout. From then on they all fail.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A CancellationTokenSource with no timer and no link holds nothing to dispose.")]
internal sealed class BulkWork(Pacers pacers, CallObserver observer, ThrottlingOptions options)
{
    private const string Unprocessed = "UnprocessedItems";

    // A batch that gets less than this of what it asked is mostly sent in vain.
    private const double FairShare = 1.0 / 3;

    private static readonly TimeSpan DefaultStallTimeout = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(1);

    private readonly Lock _state = new();
    private readonly CancellationTokenSource _stalled = new();
    private readonly TimeSpan _begunAt = pacers.Clock.Now;
    private long _served;
    private TimeSpan? _refusedSince;
    private TimeSpan? _reportedAt;
    private volatile DynamoServiceException? _lastStraw;

    public bool HasStalled => _lastStraw is not null;

    private TimeSpan StallTimeout => options.StallTimeout ?? DefaultStallTimeout;

    public bool IsHeldUp(in WireCall call) => HasStalled || pacers.Find(call) is { IsHoldingBack: true };

    /// <summary>Gives null once the call may be sent, and otherwise the error with which the work has given up.</summary>
    public async Task<DynamoServiceException?> WaitForTurnAsync(WireCall call, CancellationToken cancellationToken)
    {
        if (!HasStalled && pacers.Find(call) is { } pacer)
            await WaitInQueueAsync(pacer, call, cancellationToken).ConfigureAwait(false);
        return _lastStraw is { } refusal ? Stalled(refusal) : null;
    }

    /// <summary>The service had capacity for a call, whatever its verdict was.</summary>
    public void Served(in WireCall call)
    {
        NoteProgress();
        Interlocked.Increment(ref _served);
        pacers.Find(call)?.Served();
    }

    /// <summary>What a batch's reply came to, which only its reader knows.</summary>
    public void Processed(in WireCall call, int done, int asked)
    {
        // A batch of reads can also be cut short for its size.
        if (done < asked && (done == 0 || !call.IsRead))
            observer.LeftUnprocessed(call, Unprocessed);

        if (done >= asked * FairShare)
        {
            Served(call);
        }
        else if (done > 0)
        {
            NoteProgress();
            pacers.Find(call)?.ServedLittle();
        }
        else
        {
            Refused(call, new DynamoServiceException($"{call.Subject} left every entry unprocessed.", Unprocessed, 200, default));
        }
    }

    public void Refused(in WireCall call, DynamoServiceException refusal)
    {
        NoteRefusal(call, refusal);
        pacers.For(call).Refused(refusal, Interlocked.Read(ref _served) / Math.Max(1, (pacers.Clock.Now - _begunAt).TotalSeconds));
    }

    /// <summary>Other work shares the queue, so this work's time without progress also passes with the refusals that that meets.</summary>
    private async Task WaitInQueueAsync(Pacer pacer, WireCall call, CancellationToken cancellationToken)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _stalled.Token);
        pacer.WasRefused += Hear;
        try
        {
            await pacer.WaitForTurnAsync(waiting.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }
        finally
        {
            pacer.WasRefused -= Hear;
        }

        void Hear(DynamoServiceException refusal) => NoteRefusal(call, refusal);
    }

    private void NoteRefusal(in WireCall call, DynamoServiceException refusal)
    {
        TimeSpan withoutProgress;
        bool isReportDue;
        lock (_state)
        {
            TimeSpan now = pacers.Clock.Now;
            withoutProgress = now - (_refusedSince ??= now);
            if (StallTimeout != Timeout.InfiniteTimeSpan && withoutProgress >= StallTimeout)
                _lastStraw = refusal;
            isReportDue = !(now - _reportedAt < BetweenReports);
            _reportedAt = isReportDue ? now : _reportedAt;
        }

        string reason = refusal.ThrottlingReasons is [var first, ..] ? first : refusal.Code;
        if (isReportDue)
            observer.Waiting(new CapacityWait(call.Tables, !call.IsRead, reason, withoutProgress), options.Progress);
        if (HasStalled)
            _stalled.Cancel();
    }

    private void NoteProgress()
    {
        lock (_state)
            _refusedSince = null;
    }

    private DynamoServiceException Stalled(DynamoServiceException refusal)
    {
        string message = $"Throttling let nothing through for {StallTimeout.TotalSeconds:0.###} s. Raise the table's capacity, "
            + $"or allow more time with the stall timeout. The last refusal: {refusal.Message}";
        return new DynamoServiceException(message, refusal.Code, refusal.StatusCode, refusal.Body)
        {
            IsThrottling = true,
            ThrottlingReasons = refusal.ThrottlingReasons,
            RequestId = refusal.RequestId,
        };
    }
}
