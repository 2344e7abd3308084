using Dynaloom.Cli.Common;
using Dynaloom.Schema;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

internal sealed record Warning(string Title, string Subject, string Advice);

/// <summary>What in a design, or in its data, is likely to hurt.</summary>
internal static class Warnings
{
    private const int FewPartitions = 100;
    private const int EnoughToJudge = 1000;
    private const int LargeItem = 300 * 1024;
    private const string UnusedIndex = "No entity of this model queries it, yet each write of an item with its keys pays for it.";
    private const string PartitionLimit = "A partition serves about 1,000 writes and 3,000 reads a second.";

    public static IEnumerable<Warning> Of(TableDesign table) =>
        table.Paths.Select(use => OfKey(use.Entity, use.Path, table.Census)).OfType<Warning>().Concat(OfIndexes(table)).Concat(OfData(table));

    private static Warning? OfKey(EntityDescription entity, AccessDescription path, Census? census)
    {
        // A local index has the table's partitions, and an entity with a constant key has one item.
        if (path.Index is null ? path.PartitionParts.Count + path.SortParts.Count == 0 : path.PartitionKey.SequenceEqual(entity.Primary.PartitionKey))
            return null;

        string subject = path.Name is null ? entity.Set.EntityName : $"{entity.Set.EntityName}.{path.Name}";
        string spread = $"{PartitionLimit} To go beyond that, add a property with many values to the key{(path.Index is null ? "" : ", or raise Shards")}.";
        double values = path.PartitionParts.Aggregate((double)path.Shards, (product, part) => product * ValuesOf(part.Shape));
        if (path.PartitionParts.Count == 0 && path.Shards == 1)
            return new("Constant partition key", subject, $"Every item is in one partition. {spread}");
        if (values < FewPartitions && path.Shards == 1)
            return new("Low-cardinality partition key", subject, $"The key has at most {Printable.Count((long)values, "value")}. {spread}");
        if (path is { Shards: 1, PartitionParts: [{ Shape.Kind: ValueKind.Date }] })
            return new("Partition key is a day", subject, $"All of a day's writes go to one partition. {spread}");

        if (census?.Queries.GetValueOrDefault(path) is not { } partitions)
            return null;

        // Part of a scan is part of the table's partitions, so only a whole one shows their shares.
        (long all, long most) = (partitions.Values.Sum(tally => tally.Count), partitions.Values.Max(tally => tally.Count));
        return all >= EnoughToJudge && most * 3 > all && path.Shards == 1 && (census.IsComplete || path.Index is not null)
            ? new("Uneven partitions", subject, $"One partition has {most * 100 / all}% of its {Printable.Count(all, "item")}. {spread}")
            : null;
    }

    private static double ValuesOf(ValueShape shape) => shape.Kind switch
    {
        ValueKind.Boolean => 2,
        ValueKind.Choice => shape.Choices.Count,
        _ => double.PositiveInfinity,
    };

    private static IEnumerable<Warning> OfIndexes(TableDesign table)
    {
        IReadOnlyList<IndexDefinition>? live = table.Census?.Live?.Definition.Indexes;
        foreach (string index in table.Definition.Indexes.Concat(live ?? []).Select(index => index.Name).Distinct())
        {
            string subject = $"{table.Name}.{index}";
            if (!table.Paths.Any(use => use.Path.Index == index))
                yield return new("Index that nothing uses", subject, UnusedIndex);
            else if (live?.All(present => present.Name != index) == true)
                yield return new("Missing index", subject, "The live table lacks it. 'dynaloom schema apply' creates it.");
            else if (table.Census is { IsComplete: true, Count: > 0 } census && !census.Partitions.Keys.Any(partition => partition.Index == index))
                yield return new("Empty index", subject, "No item has its keys. If the items are older than the index, 'dynaloom migrate' fills them in.");
        }
    }

    private static IEnumerable<Warning> OfData(TableDesign table)
    {
        if (table.Census is { Live: null })
            yield return new("Missing table", table.Name, "The database lacks it. 'dynaloom schema apply' creates it.");
        foreach ((string kind, Tally tally) in table.Census?.Kinds ?? [])
        {
            if (kind == Census.Unknown)
            {
                string items = Printable.Count(tally.Count, "item");
                yield return new("Items of no entity", table.Name, $"The model does not recognise {items}. No query of it returns them.");
            }

            if (tally.Largest > LargeItem)
            {
                string advice = $"The largest takes {tally.Largest / 1024} KB of the 400 KB allowed. Move what grows into items of its own.";
                yield return new("Item near the size limit", kind, advice);
            }
        }
    }
}
