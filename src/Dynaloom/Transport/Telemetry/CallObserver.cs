using System.Buffers;
using System.Diagnostics;
using System.Text;
using Dynaloom.Transport;
using Microsoft.Extensions.Logging;

namespace Dynaloom.Telemetry;

/// <summary>Shows a connection's calls to interceptors, logs, traces and metrics. While nobody watches, only failures come here.</summary>
internal sealed class CallObserver(Destination destination, DynamoConnectionOptions options)
{
    private readonly RequestInterceptor[] _interceptors = [.. options.Interceptors];
    private readonly ILogger? _logger = options.LoggerFactory?.CreateLogger(DynamoTelemetry.Name);

    public bool IsActive =>
        _interceptors.Length > 0 || options.HotPartitions is not null || Instruments.WatchRequests || (_logger is not null && LogsRequests());

    public async ValueTask<WireReply> SendAsync(RequestSender sender, WireCall call, CancellationToken cancellationToken)
    {
        var history = new CallHistory(destination.AddressFor(ApiAction.Named(call.Action)));
        using Activity? span = Instruments.StartSpan(call, history.Address, destination.Region);
        bool movesItems = ApiAction.Named(call.Action).MovesItems;
        bool wantsCapacity = movesItems && (_interceptors.Length > 0 || Instruments.WatchCapacity || span is { IsAllDataRequested: true });
        ArraySegment<byte> asking = default;
        if (wantsCapacity && ReplyUsage.TryAskForCapacity(call, out asking))
            call = call with { Body = asking };

        var request = new RequestInfo(call.Action) { Table = call.Table, Index = call.Index, Entity = call.Entity, Body = call.Body };
        var outcome = new RequestOutcome();
        long started = options.TimeProvider.GetTimestamp();
        int entered = 0;
        try
        {
            for (; entered < _interceptors.Length; entered++)
                await _interceptors[entered].BeforeAsync(request, cancellationToken).ConfigureAwait(false);
            if (call is { Table: { } table, PartitionKey: { } key })
                options.HotPartitions?.CountRequest(table, call.Index, key);
            LogBody(call.Action, "request", call.Body.Span);

            started = options.TimeProvider.GetTimestamp();
            WireReply reply = await sender.SendAsync(call, history, cancellationToken).ConfigureAwait(false);
            LogBody(call.Action, "reply", reply.Body.Span);
            if (wantsCapacity || (movesItems && Instruments.WatchItems))
                outcome = ReplyUsage.Read(reply.Body.Span, call.Table);
            return reply;
        }
        catch (Exception error)
        {
            outcome = outcome with { Error = error };
            throw;
        }
        finally
        {
            outcome = outcome with { Duration = options.TimeProvider.GetElapsedTime(started), Retries = history.AllRetries };
            Record(call, history.Address, outcome, span);
            while (entered > 0)
                await LeaveAsync(_interceptors[--entered], request, outcome, cancellationToken).ConfigureAwait(false);

            request.Body = default;
            if (asking.Array is not null)
                ArrayPool<byte>.Shared.Return(asking.Array);
        }
    }

    public void AttemptFailed(in WireCall call, AttemptFailure failure, CallHistory history, TimeSpan? pause)
    {
        Instruments.RecordFailedAttempt(call, history.Address, failure.Error, retrying: pause is not null);
        if (failure.Remedy == Remedy.SlowDown && call is { Table: { } table, PartitionKey: { } key })
            options.HotPartitions?.CountThrottle(table, call.Index, key);
        if (pause is null || _logger is null)
            return;

        (string errorType, Exception? detail) = (Instruments.ErrorType(failure.Error), Loggable(failure.Error));
        Log.Retrying(_logger, call.Action, call.Table, errorType, history.AllRetries + 1, pause.Value.TotalMilliseconds, detail);
    }

    public void LeftUnprocessed(in WireCall call, string reason) => Instruments.RecordThrottle(call, destination.TablesAddress, reason);

    /// <summary>Logs the end of a call that failed for a fault. A refusal, such as a failed condition, is the caller's business.</summary>
    public DynamoException GaveUp(in WireCall call, AttemptFailure last, CallHistory history, DynamoException error)
    {
        if (_logger is not null && (last.Remedy != Remedy.None || error is not DynamoServiceException))
            Log.GaveUp(_logger, call.Action, call.Table, Instruments.ErrorType(error), history.AllRetries + 1, Loggable(error));
        return error;
    }

    /// <summary>Tells a listener, whose own failure must not look like that of a write under way.</summary>
    public void Waiting(CapacityWait wait, IProgress<CapacityWait>? listener)
    {
        try
        {
            listener?.Report(wait);
        }
        catch (Exception error)
        {
            if (_logger is not null)
                Log.ListenerFailed(_logger, wait.Table, error);
        }
    }

    public void FollowerFailed(string follower, string table, Exception error)
    {
        if (_logger is null)
            return;

        (string errorType, Exception? detail) = (Instruments.ErrorType(error), error is DynamoException own ? Loggable(own) : error);
        Log.FollowerFailed(_logger, follower, table, errorType, detail);
    }

    private bool LogsRequests() => _logger!.IsEnabled(LogLevel.Debug);

    private DynamoException? Loggable(DynamoException error) => options.LogItemValues || error is DynamoTransportException ? error : null;

    private void LogBody(string action, string direction, ReadOnlySpan<byte> body)
    {
        if (options.LogItemValues && _logger is not null && _logger.IsEnabled(LogLevel.Trace))
        {
            string text = Encoding.UTF8.GetString(body);
            Log.Body(_logger, action, direction, text);
        }
    }

    private void Record(in WireCall call, Uri address, RequestOutcome outcome, Activity? span)
    {
        Instruments.RecordOutcome(call, address, outcome, span);
        if (_logger is null)
            return;

        string result = outcome.Error is null ? "success" : Instruments.ErrorType(outcome.Error);
        Log.Completed(_logger, call.Action, call.Table, result, outcome.Duration.TotalMilliseconds, outcome.Retries);
    }

    private async ValueTask LeaveAsync(RequestInterceptor interceptor, RequestInfo request, RequestOutcome outcome, CancellationToken cancellationToken)
    {
        try
        {
            await interceptor.AfterAsync(request, outcome, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            if (_logger is not null)
                Log.InterceptorFailed(_logger, interceptor.GetType(), request.Action, error);
        }
    }
}
