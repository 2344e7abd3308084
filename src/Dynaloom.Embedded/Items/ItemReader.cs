namespace Dynaloom.Embedded;

/// <summary>The one path of every read: throughput, staleness, page limits and capacity.</summary>
internal sealed class ItemReader(ItemStore store, FaultInjector faults, PartitionLimits limits, StaleReads staleReads)
{
    private const int MaxPageBytes = 1024 * 1024;
    private const int MaxTransactionBytes = 4 * 1024 * 1024;

    public StoredItem? Get(Call call, ItemRead read, int cost = 1)
    {
        limits.RequireRead(read.Key, call.Now);
        StoredItem? stored = !read.Consistent && faults.NextReadIsStale(onGlobalIndex: false) ? staleReads.Find(read.Key, call.Now) : store.Find(read.Key);
        double units = cost * CapacityMeter.UnitsToRead(stored?.Size ?? 0, read.Consistent);
        call.Meter.AddRead(read.Table, null, units);
        limits.AddRead(read.Key, units);
        return stored;
    }

    /// <summary>Reads items as of one moment, and writes the member Responses.</summary>
    public void Transact(Call call, IReadOnlyList<ItemRead> reads)
    {
        Transactions.CancelIfAny(Transactions.Locate(reads, read => read.Key));
        long bytes = 0;
        call.Output.WriteObjects("Responses", reads, read =>
        {
            StoredItem? stored = Get(call, read with { Consistent = true }, cost: 2);
            if ((bytes += stored?.Size ?? 0) > MaxTransactionBytes) throw Errors.Validation("Transaction response cannot be larger than 4 MB");
            read.WriteFound(call.Output, stored);
        });
    }

    /// <summary>Writes the member Items. <c>Last</c> is set where a limit ended the page, whether or not more follows.</summary>
    public (int Count, int Scanned, StoredItem? Last) ReadPage(Call call, PageRead read)
    {
        byte[]? partition = read.IsScan || read.Ranges.Length == 0 ? null : read.Ranges[0].Lower;
        if (partition is not null) limits.RequireRead(partition, call.Now);
        bool onGlobalIndex = read.Index?.IsGlobal == true;
        using IDisposable? past = !read.Consistent && faults.NextReadIsStale(onGlobalIndex) ? staleReads.Rewind(read.Table, call.Now) : null;

        int count = 0, scanned = 0, bytes = 0, fetchedBytes = 0, limit = faults.PageLimit(read.Limit ?? int.MaxValue);
        StoredItem? last = null;
        double fetchUnits = 0;
        if (!read.CountOnly) call.Output.WriteStartArray("Items");
        foreach (StoredItem stored in read.Ranges.SelectMany(range => store.Read(range, read.Index is not null, read.Descending)))
        {
            if (read.FetchesFromTable)
            {
                fetchedBytes += stored.Item.Size;
                fetchUnits += CapacityMeter.UnitsToRead(stored.Item.Size, read.Consistent);
            }

            if (read.Filter?.Matches(onGlobalIndex ? read.Index!.Project(read.Table, stored.Item) : stored.Item) != false)
            {
                count++;
                if (!read.CountOnly) ItemRead.Write(call.Output, stored, read.Shape);
            }

            bytes += stored.Size;
            if (++scanned < limit && bytes + fetchedBytes < MaxPageBytes) continue;
            last = stored;
            break;
        }
        if (!read.CountOnly) call.Output.WriteEndArray();

        double units = CapacityMeter.UnitsToRead(bytes, read.Consistent);
        call.Meter.AddRead(read.Table, read.Index, units);
        if (fetchUnits > 0) call.Meter.AddRead(read.Table, null, fetchUnits);
        if (partition is not null) limits.AddRead(partition, units + fetchUnits);
        return (count, scanned, last);
    }
}
