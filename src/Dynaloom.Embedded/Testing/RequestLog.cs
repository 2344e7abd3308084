using System.Collections;

namespace Dynaloom.Embedded;

/// <summary>
/// The requests that an engine has answered since <see cref="EmbeddedConnection.RecordRequests"/>, oldest first. Disposing it ends the
/// recording.
/// </summary>
public sealed class RequestLog : IReadOnlyList<RecordedRequest>, IDisposable
{
    private readonly Queue<RecordedRequest> _requests = [];
    private readonly int _limit;
    private readonly Action<RequestLog> _stop;
    private RecordedRequest[]? _snapshot;

    internal RequestLog(int limit, Action<RequestLog> stop) => (_limit, _stop) = (limit, stop);

    /// <summary>How many requests the log holds.</summary>
    public int Count => Snapshot().Length;

    /// <summary>The read capacity units of all requests recorded, including those that the limit has pushed out.</summary>
    public double ReadUnits { get; private set; }

    /// <summary>The write capacity units of all requests recorded, including those that the limit has pushed out.</summary>
    public double WriteUnits { get; private set; }

    /// <inheritdoc/>
    public RecordedRequest this[int index] => Snapshot()[index];

    /// <summary>Forgets the requests and units so far, and goes on recording.</summary>
    public void Clear()
    {
        lock (_requests)
        {
            _requests.Clear();
            (_snapshot, ReadUnits, WriteUnits) = (null, 0, 0);
        }
    }

    /// <summary>Ends the recording. What was recorded stays readable.</summary>
    public void Dispose() => _stop(this);

    /// <inheritdoc/>
    public IEnumerator<RecordedRequest> GetEnumerator() => Snapshot().AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal void Add(RecordedRequest request)
    {
        lock (_requests)
        {
            if (_requests.Count == _limit) _requests.Dequeue();
            _requests.Enqueue(request);
            (_snapshot, ReadUnits, WriteUnits) = (null, ReadUnits + request.ReadUnits, WriteUnits + request.WriteUnits);
        }
    }

    private RecordedRequest[] Snapshot()
    {
        lock (_requests) return _snapshot ??= [.. _requests];
    }
}
