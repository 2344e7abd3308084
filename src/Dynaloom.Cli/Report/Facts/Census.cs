using Dynaloom.Cli.Common;
using Dynaloom.Schema;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

/// <summary>A number of items and their sizes.</summary>
internal sealed class Tally
{
    public long Count { get; private set; }

    public long Bytes { get; private set; }

    public int Largest { get; private set; }

    /// <summary>The write units that creating them takes, in the table and its indexes.</summary>
    public long WriteUnits { get; set; }

    /// <summary>The read units that getting them one by one takes, eventually consistent.</summary>
    public double ReadUnits { get; private set; }

    public static double ReadUnitsFor(long bytes) => Math.Ceiling(bytes / 4096.0) / 2;

    public void Add(int size) => (Count, Bytes, Largest, ReadUnits) = (Count + 1, Bytes + size, Math.Max(Largest, size), ReadUnits + ReadUnitsFor(size));
}

/// <summary>The first few items of each kind in one partition, and how many it has in all.</summary>
internal sealed record SamplePartition(string Key, List<(string Kind, DynamoItem Item)> Items)
{
    public long Count { get; set; }
}

/// <summary>What one scan of a live table found. Its memory grows with the partitions read, which the caller limits.</summary>
internal sealed class Census(TableDesign table, TableDescription? live)
{
    public const string Unknown = "(no entity)";

    private const string Bookkeeping = "(markers and counters)";
    private const int SamplesOfAKind = 3;

    private SamplePartition? _current;

    /// <summary>Null where the table does not exist.</summary>
    public TableDescription? Live => live;

    public bool IsComplete { get; private set; } = true;

    public long Count { get; private set; }

    /// <summary>By entity name.</summary>
    public Dictionary<string, Tally> Kinds { get; } = [];

    /// <summary>By index, which is empty for the table, and partition key.</summary>
    public Dictionary<(string Index, string Key), Tally> Partitions { get; } = [];

    /// <summary>For each access path, the entity's own items in each of its partitions.</summary>
    public Dictionary<AccessDescription, Dictionary<string, Tally>> Queries { get; } = [];

    public List<SamplePartition> Samples { get; } = [];

    public static async Task<Census> TakeAsync(
        DynamoConnection connection, TableDesign table, int limit, Action<string, double?> report, CancellationToken cancellationToken)
    {
        var census = new Census(table, await connection.Tables.DescribeAsync(table.Name, cancellationToken));
        if (census.Live is not { Definition: var definition })
            return census;

        await foreach (DynamoItem item in ItemTransfer.ForTable(connection, definition).ExportAsync(cancellationToken))
        {
            if (!(census.IsComplete = census.Count < limit))
                break;
            census.Add(item, definition);
            if (census.Count % 1000 == 0)
                report($"{table.Name}: {Printable.Count(census.Count, "item")}", null);
        }

        return census;
    }

    public static string TextOf(DynamoValue value) => value.Type == DynamoType.Text ? value.AsText() : value.ToString();

    private static TValue Entry<TKey, TValue>(Dictionary<TKey, TValue> entries, TKey key)
        where TKey : notnull
        where TValue : new() => entries.TryGetValue(key, out TValue? known) ? known : entries[key] = new TValue();

    private static int WriteUnitsFor(int bytes) => (bytes + 1023) / 1024;

    private void Add(DynamoItem item, TableDefinition definition)
    {
        Count++;
        EntityDescription? entity = Array.Find(table.Entities, candidate => candidate.Recognizes(item));
        string kind = entity?.Set.EntityName ?? (table.Entities is [var any, ..] && !any.IsBookkeeping(item) ? Unknown : Bookkeeping);
        (int size, string partition, Tally tally) = (item.GetSize(), TextOf(item[definition.PartitionKey.Name]), Entry(Kinds, kind));
        tally.Add(size);

        // Unique values make a create a transaction, at twice the price, with a marker each.
        tally.WriteUnits += entity is { Uniques.Count: > 0 and var markers } ? 2 * (WriteUnitsFor(size) + markers) : WriteUnitsFor(size);
        Place("", partition, size, entity?.Primary);
        foreach (IndexDefinition index in definition.Indexes)
        {
            string[] keys = [.. index.PartitionKey.Concat(index.SortKey).Select(key => key.Name)];
            if (!keys.All(item.ContainsKey))
                continue;

            int held = index.ProjectedAttributes is not { } projected ? size : new DynamoItem(item.Where(attribute => projected.Contains(attribute.Key)
                || keys.Contains(attribute.Key) || attribute.Key == definition.PartitionKey.Name || attribute.Key == definition.SortKey?.Name)).GetSize();
            tally.WriteUnits += WriteUnitsFor(held);
            string indexPartition = string.Join(", ", index.PartitionKey.Select(key => TextOf(item[key.Name])));
            Place(index.Name, indexPartition, held, entity?.Indexes.FirstOrDefault(path => path.Index == index.Name));
        }

        Sample(partition, kind, item);
    }

    private void Place(string index, string key, int size, AccessDescription? path)
    {
        Entry(Partitions, (index, key)).Add(size);
        if (path is not null)
            Entry(Entry(Queries, path), key).Add(size);
    }

    /// <summary>Keeps the first partition in which each kind appears. A scan gives a partition's items together.</summary>
    private void Sample(string partition, string kind, DynamoItem item)
    {
        if (_current?.Key != partition)
            _current = Samples.Find(sample => sample.Key == partition) ?? new SamplePartition(partition, []);
        _current.Count++;
        if (_current.Items.Count(sample => sample.Kind == kind) < SamplesOfAKind)
            _current.Items.Add((kind, item));
        if (Kinds[kind].Count == 1 && !Samples.Contains(_current))
            Samples.Add(_current);
    }
}
