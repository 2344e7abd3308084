namespace Dynaloom.Transport;

/// <summary>Keeps the current second's stamp, and the difference between our clock and the service's. Credentials are asked for once a second.</summary>
internal sealed class StampSource(Destination destination, TimeProvider time)
{
    // The service accepts signatures that are up to five minutes off.
    private static readonly TimeSpan ToleratedSkew = TimeSpan.FromMinutes(4);

    private volatile SigningStamp? _current;
    private long _skewTicks;

    private long ServiceSecond => (time.GetUtcNow().UtcTicks + Volatile.Read(ref _skewTicks)) / TimeSpan.TicksPerSecond;

    public ValueTask<SigningStamp> GetAsync(ApiAction action, CancellationToken cancellationToken) =>
        _current is { } stamp && stamp.Second == ServiceSecond && !action.IsStreams ? new(stamp) : RenewAsync(action, cancellationToken);

    /// <summary>Adopts the service's clock if it explains why a signature was refused.</summary>
    public bool CorrectClock(SigningStamp refused, DateTimeOffset? serviceTime)
    {
        if (serviceTime is not { Year: > 1970 and < 9000 } actual
            || Math.Abs(actual.UtcTicks - (refused.Second * TimeSpan.TicksPerSecond)) <= ToleratedSkew.Ticks)
            return false;

        Volatile.Write(ref _skewTicks, actual.UtcTicks - time.GetUtcNow().UtcTicks);
        return true;
    }

    /// <summary>Asks for keys anew after the service refused some, and says whether they differ.</summary>
    public async ValueTask<bool> ReplaceKeysAsync(SigningStamp refused, bool expired, CancellationToken cancellationToken)
    {
        AccessKeys keys = await destination.Credentials.GetAsync(cancellationToken).ConfigureAwait(false);
        if (expired && keys.SameAs(refused.Keys))
        {
            destination.Credentials.Expire();
            keys = await destination.Credentials.GetAsync(cancellationToken).ConfigureAwait(false);
        }

        _current = null;
        return !keys.SameAs(refused.Keys);
    }

    private async ValueTask<SigningStamp> RenewAsync(ApiAction action, CancellationToken cancellationToken)
    {
        AccessKeys keys = await destination.Credentials.GetAsync(cancellationToken).ConfigureAwait(false);
        SigningStamp? previous = _current;
        if (action.IsStreams)
            return new SigningStamp(ServiceSecond, keys, destination.Region, destination.StreamsRoute(), previous);

        Route route = previous is not null && previous.Keys.AccountId == keys.AccountId ? previous.Route : destination.TablesRoute(keys.AccountId);
        return _current = new SigningStamp(ServiceSecond, keys, destination.Region, route, previous);
    }
}
