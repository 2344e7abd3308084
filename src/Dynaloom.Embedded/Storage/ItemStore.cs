using System.Buffers;
using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>Items and index entries in SQLite. Every read is a seek or a range of one B-tree.</summary>
internal sealed class ItemStore
{
    private const string ItemColumns = "SELECT id, key, size, checksum, body, key FROM items";
    private const string ItemRange = $"{ItemColumns} WHERE key >= ? AND key < ? ORDER BY key";
    private const string EntryRange = """
        SELECT i.id, e.key, e.size, i.checksum, i.body, i.key FROM index_entries e CROSS JOIN items i ON i.id = e.item
        WHERE e.key >= ? AND e.key < ? ORDER BY e.key
        """;

    private readonly Database _database;
    private readonly ArrayBufferWriter<byte> _buffer = new();

    // Counted when first asked for, then kept up to date, so that neither a write nor a DescribeTable pays much for them.
    private readonly Dictionary<int, (long Count, long Bytes)> _totals = [];

    public ItemStore(Database database)
    {
        _database = database;
        database.RolledBack += _totals.Clear;
    }

    public StoredItem? Find(byte[] key)
    {
        using Statement row = _database.Read($"{ItemColumns} WHERE key = ?").Bind(key);
        return row.Step() ? ReadRow(row) : null;
    }

    public StoredItem? FindExpired(long epochSeconds)
    {
        using Statement row = _database.Read($"{ItemColumns} WHERE expires < ? LIMIT 1").Bind(epochSeconds);
        return row.Step() ? ReadRow(row) : null;
    }

    public IEnumerable<StoredItem> Read(KeyRange range, bool inIndex = false, bool descending = false)
    {
        string sql = inIndex ? descending ? $"{EntryRange} DESC" : EntryRange : descending ? $"{ItemRange} DESC" : ItemRange;
        using Statement row = _database.Read(sql).Bind(range);
        while (row.Step()) yield return ReadRow(row);
    }

    public void Apply(ItemChange change, DateTimeOffset now)
    {
        long id = change.Before?.Id ?? 0;
        if (change.After is { } item)
        {
            ReadOnlySpan<byte> body = Serialize(item);
            Statement write = change.Before is null
                ? _database.Write("INSERT INTO items (size, expires, checksum, body, key) VALUES (?, ?, ?, ?, ?)")
                : _database.Write("UPDATE items SET size = ?, expires = ?, checksum = ?, body = ? WHERE id = ?");
            write.Bind(change.AfterSize).Bind(change.Table.ExpiryOf(item, now)).Bind(Checksum.Of(change.Key, body)).Bind(body);
            (change.Before is null ? write.Bind(change.Key) : write.Bind(id)).Run();
            if (change.Before is null) id = _database.LastRowId;
            Count(change.Table.Space, 1, change.AfterSize);
        }
        else if (change.Before is not null)
        {
            _database.Write("DELETE FROM items WHERE id = ?").Bind(id).Run();
        }
        if (change.Before is not null) Count(change.Table.Space, -1, change.Before.Size);

        foreach ((SecondaryIndex index, IndexEntry? removed, IndexEntry? added, bool inPlace) in change.Entries)
        {
            if (removed is not null && !inPlace) _database.Write("DELETE FROM index_entries WHERE key = ?").Bind(removed.Key).Run();
            if (removed is not null) Count(index.Space, -1, removed.Size);
            if (added is not null) AddEntry(index, added, id);
        }
    }

    /// <summary>Fills a new index. As on DynamoDB, an item whose value does not suit the index's key is left out.</summary>
    public void Backfill(Table table, SecondaryIndex index)
    {
        foreach (StoredItem stored in Read(KeyRange.OfSpace(table.Space)))
        {
            if (IndexEntry.For(table, index, stored.Item, stored.Key) is { } entry) AddEntry(index, entry, stored.Id);
        }
    }

    /// <summary>Works out every item's expiry again, after the table's TTL setting has changed.</summary>
    public void UpdateExpiries(Table table, DateTimeOffset now)
    {
        foreach (StoredItem stored in Read(KeyRange.OfSpace(table.Space)))
            _database.Write("UPDATE items SET expires = ?1 WHERE id = ?2 AND expires IS NOT ?1").Bind(table.ExpiryOf(stored.Item, now)).Bind(stored.Id).Run();
    }

    public void Copy(int fromSpace, Table target, DateTimeOffset now)
    {
        foreach (StoredItem stored in Read(KeyRange.OfSpace(fromSpace)))
            Apply(new ItemChange(target, StorageKey.OfItem(target, stored.Item), null, stored.Item), now);
    }

    public void Drop(int space)
    {
        _database.Write("DELETE FROM items WHERE key >= ? AND key < ?").Bind(KeyRange.OfSpace(space)).Run();
        _database.Write("DELETE FROM index_entries WHERE key >= ? AND key < ?").Bind(KeyRange.OfSpace(space)).Run();
        _totals.Remove(space);
    }

    public (long Count, long Bytes) Totals(int space, bool inIndex = false) =>
        _totals.TryGetValue(space, out (long, long) totals) ? totals : _totals[space] = Measure(KeyRange.OfSpace(space), inIndex);

    public (long Count, long Bytes) Measure(KeyRange range, bool inIndex)
    {
        using Statement row = _database.Read(inIndex
            ? "SELECT count(*), sum(size) FROM index_entries WHERE key >= ? AND key < ?"
            : "SELECT count(*), sum(size) FROM items WHERE key >= ? AND key < ?").Bind(range);
        row.Step();
        return (row.Integer(0), row.Integer(1));
    }

    private void AddEntry(SecondaryIndex index, IndexEntry entry, long item)
    {
        _database.Write("INSERT OR REPLACE INTO index_entries (key, item, size, checksum) VALUES (?, ?, ?, ?)")
            .Bind(entry.Key).Bind(item).Bind(entry.Size).Bind(Checksum.Of(entry.Key) + item).Run();
        Count(index.Space, 1, entry.Size);
    }

    private void Count(int space, int sign, int size)
    {
        if (_totals.TryGetValue(space, out (long Count, long Bytes) totals)) _totals[space] = (totals.Count + sign, totals.Bytes + (sign * size));
    }

    private ReadOnlySpan<byte> Serialize(Item item)
    {
        _buffer.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_buffer, Json.WriterOptions)) json.WriteItem(item);
        return _buffer.WrittenSpan;
    }

    private static StoredItem ReadRow(Statement row)
    {
        var stored = new StoredItem(row.Integer(0), row.Blob(1).ToArray(), (int)row.Integer(2), row.Blob(4).ToArray());
        Checksum.Verify(row.Integer(3), row.Blob(5), stored.Json);
        return stored;
    }
}
