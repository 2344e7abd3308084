namespace Dynaloom.Embedded;

/// <summary>What a write does to one item and to its index entries, worked out before anything is stored.</summary>
internal sealed class ItemChange
{
    public ItemChange(Table table, byte[] key, StoredItem? before, Item? after)
    {
        (Table, Key, Before, After, AfterSize) = (table, key, before, after, after?.Size ?? 0);
        foreach (SecondaryIndex index in table.Indexes)
        {
            IndexEntry? removed = IndexEntry.For(table, index, before?.Item, key), added = IndexEntry.For(table, index, after, key);
            bool sameKey = ByteStrings.Comparer.Equals(removed?.Key, added?.Key);
            if (!sameKey || (added is not null && !added.Content.SameAs(removed!.Content))) Entries.Add(new EntryChange(index, removed, added, sameKey));
        }
    }

    public Table Table { get; }
    public byte[] Key { get; }
    public StoredItem? Before { get; }
    public Item? After { get; }
    public int AfterSize { get; }
    public List<EntryChange> Entries { get; } = [];

    public double WriteUnits => CapacityMeter.UnitsToWrite(Math.Max(Before?.Size ?? 0, AfterSize));
}

/// <summary>An item's entry in an index: its storage key, and the attributes that the index projects.</summary>
internal sealed record IndexEntry(byte[] Key, Item Content)
{
    public int Size { get; } = Content.Size;

    /// <summary>Null where the item lacks a valid value for a key attribute of the index.</summary>
    public static IndexEntry? For(Table table, SecondaryIndex index, Item? item, byte[] itemKey) =>
        item is not null && KeyRules.Fits(index.Key, item) ? new IndexEntry(StorageKey.OfEntry(index, item, itemKey), index.Project(table, item)) : null;
}

internal sealed record EntryChange(SecondaryIndex Index, IndexEntry? Removed, IndexEntry? Added, bool InPlace)
{
    public double WriteUnits => InPlace ? Math.Max(Units(Removed), Units(Added)) : Units(Removed) + Units(Added);

    private static double Units(IndexEntry? entry) => entry is null ? 0 : CapacityMeter.UnitsToWrite(entry.Size);
}
