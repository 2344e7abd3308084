using System.Runtime.CompilerServices;
using Dynaloom.Telemetry;

namespace Dynaloom.Transport;

/// <summary>Makes a call's attempts, until one succeeds or the policy or the time allows no more.</summary>
internal sealed class RequestSender(Destination destination, DynamoConnectionOptions options, CallObserver observer) : IDisposable
{
    private static readonly TimeSpan ShortestAttempt = TimeSpan.FromMilliseconds(1);

    private readonly HttpExchange _exchange = new(destination, options);
    private readonly RetryPolicy _policy = new(options);
    private readonly TimeProvider _time = options.TimeProvider;
    private volatile bool _disposed;

    public HttpMessageHandler Handler => _exchange.Handler;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<WireReply> SendAsync(WireCall call, CallHistory? history, CancellationToken cancellationToken)
    {
        long started = _time.GetTimestamp();
        TimeSpan allowed = Finite(call.Timeout ?? options.Timeout);
        TimeSpan left = allowed;
        while (true)
        {
            ObjectDisposedException.ThrowIf(_disposed, typeof(DynamoConnection));
            cancellationToken.ThrowIfCancellationRequested();
            (WireReply reply, AttemptFailure? failure) = await _exchange.AttemptAsync(call, AttemptTime(left), cancellationToken).ConfigureAwait(false);
            if (failure is null)
            {
                _policy.Answered(history);
                return reply;
            }

            history ??= new CallHistory();
            TimeSpan? pause = _policy.NextPause(call, failure, history, _time.GetElapsedTime(started), allowed);
            observer.AttemptFailed(call, failure, history, pause);
            if (pause is not null)
                await Backoff.PauseAsync(pause.Value, _time, cancellationToken).ConfigureAwait(false);

            left = allowed - _time.GetElapsedTime(started);
            if (pause is null || left < ShortestAttempt || _disposed)
                throw observer.GaveUp(call, failure, history, RetryPolicy.FinalError(call, failure, history));
            history.Retries++;
        }
    }

    public void Dispose()
    {
        _disposed = true;
        _exchange.Dispose();
    }

    // A timer cannot be set further ahead than about 49 days.
    private static TimeSpan Finite(TimeSpan timeout) => timeout == Timeout.InfiniteTimeSpan || timeout.Days >= 24 ? TimeSpan.FromDays(24) : timeout;

    private TimeSpan AttemptTime(TimeSpan left) => TimeSpan.FromTicks(Math.Min(Finite(options.AttemptTimeout).Ticks, Math.Max(left.Ticks, 0)));
}
