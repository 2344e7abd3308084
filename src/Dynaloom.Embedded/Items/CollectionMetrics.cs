using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>Writes ItemCollectionMetrics, which only tables with a local index have.</summary>
internal sealed class CollectionMetrics(ItemStore store)
{
    private const string Member = "ItemCollectionMetrics";

    public void Report(Call call, ItemWrite write)
    {
        if (!IsWanted(call, write)) return;
        call.Output.WriteStartObject(Member);
        WriteMembers(call.Output, write);
        call.Output.WriteEndObject();
    }

    public void Report(Call call, IEnumerable<ItemWrite> writes)
    {
        ItemWrite[] wanted = [.. writes.Where(write => IsWanted(call, write))
            .DistinctBy(write => StorageKey.OfPartition(write.Table.Space, write.Table.Key, write.Target), ByteStrings.Comparer)];
        if (wanted.Length == 0) return;
        call.Output.WriteStartObject(Member);
        foreach (IGrouping<string, ItemWrite> table in wanted.GroupBy(write => write.Table.Name))
            call.Output.WriteObjects(table.Key, table, write => WriteMembers(call.Output, write));
        call.Output.WriteEndObject();
    }

    private static bool IsWanted(Call call, ItemWrite write) =>
        write.Kind != WriteKind.ConditionCheck && call.Input.String("ReturnItemCollectionMetrics") == "SIZE"
            && write.Table.Indexes.Any(index => !index.IsGlobal);

    private void WriteMembers(Utf8JsonWriter json, ItemWrite write)
    {
        Table table = write.Table;
        long gigabytes = (BytesIn(table.Space) + table.Indexes.Where(index => !index.IsGlobal).Sum(index => BytesIn(index.Space))) >> 30;
        json.WriteItem("ItemCollectionKey", write.Target.Only([table.Key.Partition[0].Name]));
        json.WriteStartArray("SizeEstimateRangeGB");
        json.WriteNumberValue(gigabytes + 0.0m);
        json.WriteNumberValue(gigabytes + 1.0m);
        json.WriteEndArray();

        // A space under a gigabyte in all needs no count of the partition.
        long BytesIn(int space) => store.Totals(space, space != table.Space).Bytes >> 30 == 0
            ? 0
            : store.Measure(KeyRange.StartingWith(StorageKey.OfPartition(space, table.Key, write.Target)), space != table.Space).Bytes;
    }
}
