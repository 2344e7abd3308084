namespace Dynaloom.Embedded;

/// <summary>The one path of every write: condition, throughput, item, indexes and stream.</summary>
internal sealed class ItemWriter(ItemStore store, TokenStore tokens, StreamLog streams, PartitionLimits limits, StaleReads staleReads)
{
    private const int MaxTransactionBytes = 4 * 1024 * 1024;

    public ItemChange Write(Call call, ItemWrite write)
    {
        ItemChange change = Plan(call, write, cost: 1);
        Store(change, call.Now);
        return change;
    }

    /// <summary>Applies all of the writes or none. A transaction that its token shows to be a repeat only reads.</summary>
    public void Transact(Call call, IReadOnlyList<ItemWrite> writes, string actionsMember)
    {
        ApiError?[] reasons = Transactions.Locate(writes, write => write.Key);
        if (writes.Sum(write => (long)write.Target.Size) > MaxTransactionBytes) throw TooLarge();
        Transactions.CancelIfAny(reasons);
        ClientToken? token = TokenStore.Read(call, actionsMember);
        if (token is not null && tokens.IsRepeat(token))
        {
            foreach (ItemWrite write in writes)
                call.Meter.AddRead(write.Table, null, 2 * CapacityMeter.UnitsToRead(store.Find(write.Key)?.Size ?? 0, consistent: true));
            return;
        }

        List<ItemChange> changes = [];
        for (int position = 0; position < writes.Count; position++)
        {
            try
            {
                ItemChange change = Plan(call, writes[position], cost: 2);
                if (writes[position].Kind != WriteKind.ConditionCheck) changes.Add(change);
            }
            catch (ApiError error)
            {
                reasons[position] = error;
            }
        }

        Transactions.CancelIfAny(reasons);
        if (changes.Sum(change => change.AfterSize) > MaxTransactionBytes) throw TooLarge();
        foreach (ItemChange change in changes) Store(change, call.Now);
        if (token is not null) tokens.Record(token);

        static ApiError TooLarge() => Errors.Validation("Transaction request cannot be larger than 4 MB");
    }

    public void Store(ItemChange change, DateTimeOffset now, bool byTimeToLive = false)
    {
        store.Apply(change, now);
        streams.Append(change, now, byTimeToLive);
        staleReads.Remember(change, now);
    }

    private ItemChange Plan(Call call, ItemWrite write, int cost)
    {
        limits.RequireWrite(write.Key, call.Now);
        StoredItem? before = store.Find(write.Key);
        ApiError? refusal = write.MustBeNew && before is not null ? new ApiError("DuplicateItemException", "Duplicate primary key exists in table")
            : write.Condition?.Matches(before?.Item ?? []) == false ? Errors.ConditionFailed(write.ReturnsOldOnFailure ? before?.Item : null)
            : null;
        if (refusal is not null)
        {
            Charge(null, write.Key, cost * CapacityMeter.UnitsToWrite(before?.Size ?? 0));
            throw refusal;
        }

        var change = new ItemChange(write.Table, write.Key, before, Outcome(write, before));

        // A global index that is out of throughput holds back writes to its table.
        foreach (EntryChange entry in change.Entries) limits.RequireWrite(PartitionKey(entry), call.Now);
        Charge(null, write.Key, cost * change.WriteUnits);
        foreach (EntryChange entry in change.Entries) Charge(entry.Index, PartitionKey(entry), entry.WriteUnits);
        return change;

        byte[] PartitionKey(EntryChange entry) => entry.Index.IsGlobal ? (entry.Added ?? entry.Removed)!.Key : write.Key;

        void Charge(SecondaryIndex? index, byte[] key, double units)
        {
            call.Meter.AddWrite(write.Table, index, units);
            limits.AddWrite(key, units);
        }
    }

    private static Item? Outcome(ItemWrite write, StoredItem? before)
    {
        if (write.Kind != WriteKind.Update) return write.Kind switch { WriteKind.Put => write.Target, WriteKind.Delete => null, _ => before?.Item };
        if (before is null && write.Update is { CreatesItem: false }) return null;
        Item current = before?.Item ?? write.Target;
        Item after = write.Update?.Apply(current) ?? current;
        KeyRules.CheckIndexKeys(write.Table, after, before?.Item);
        return after;
    }
}
