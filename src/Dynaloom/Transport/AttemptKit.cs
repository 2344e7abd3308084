using System.Collections.Concurrent;

namespace Dynaloom.Transport;

/// <summary>The parts of an attempt that are dear to make: its timer, hash contexts and reply sink.</summary>
internal sealed class AttemptKit(TimeProvider time, int maxReplyBytes) : IDisposable
{
    public CancellationTokenSource Deadline { get; private set; } = new(Timeout.InfiniteTimeSpan, time);

    public RequestSigner Signer { get; } = new();

    public ReplyBuffer Reply { get; } = new(maxReplyBytes);

    public void Reset()
    {
        Reply.Clear();
        if (!Deadline.TryReset())
        {
            Deadline.Dispose();
            Deadline = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        }
    }

    public void Dispose()
    {
        Deadline.Dispose();
        Signer.Dispose();
        Reply.Dispose();
    }
}

/// <summary>Keeps kits between attempts, up to a number that covers ordinary concurrency.</summary>
internal sealed class AttemptKitPool(TimeProvider time, int maxReplyBytes) : IDisposable
{
    private const int Capacity = 256;

    private readonly ConcurrentQueue<AttemptKit> _spare = new();
    private AttemptKit? _nearest;
    private int _spareCount;

    public AttemptKit Rent()
    {
        if (Interlocked.Exchange(ref _nearest, null) is { } kit)
            return kit;
        if (!_spare.TryDequeue(out kit))
            return new AttemptKit(time, maxReplyBytes);

        Interlocked.Decrement(ref _spareCount);
        return kit;
    }

    public void Return(AttemptKit kit)
    {
        kit.Reset();
        if (Interlocked.CompareExchange(ref _nearest, kit, null) is null)
            return;

        if (Interlocked.Increment(ref _spareCount) <= Capacity)
        {
            _spare.Enqueue(kit);
            return;
        }

        Interlocked.Decrement(ref _spareCount);
        kit.Dispose();
    }

    public void Dispose()
    {
        Interlocked.Exchange(ref _nearest, null)?.Dispose();
        while (_spare.TryDequeue(out AttemptKit? kit))
            kit.Dispose();
    }
}
