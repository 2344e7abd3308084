namespace Dynaloom.Embedded;

/// <summary>Throttles a partition key that has used up its units for the current second.</summary>
internal sealed class PartitionLimits(EmbeddedFaults faults)
{
    private readonly Dictionary<(ulong Partition, bool Write), double> _used = [];
    private long _second;

    public void RequireRead(byte[] key, DateTimeOffset now) => Require(key, write: false, now);

    public void RequireWrite(byte[] key, DateTimeOffset now) => Require(key, write: true, now);

    public void AddRead(byte[] key, double units) => Add(key, write: false, units);

    public void AddWrite(byte[] key, double units) => Add(key, write: true, units);

    private int? Limit(bool write) => write ? faults.PartitionWriteUnitsPerSecond : faults.PartitionReadUnitsPerSecond;

    private void Require(byte[] key, bool write, DateTimeOffset now)
    {
        if (Limit(write) is not { } limit) return;
        if (now.ToUnixTimeSeconds() != _second) _used.Clear();
        _second = now.ToUnixTimeSeconds();
        if (_used.GetValueOrDefault((StorageKey.PartitionOf(key), write)) >= limit) throw Errors.Throttled();
    }

    private void Add(byte[] key, bool write, double units)
    {
        (ulong, bool) partition = (StorageKey.PartitionOf(key), write);
        if (Limit(write) is not null) _used[partition] = _used.GetValueOrDefault(partition) + units;
    }
}
