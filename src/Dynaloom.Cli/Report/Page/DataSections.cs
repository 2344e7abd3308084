using System.Globalization;
using Dynaloom.Cli.Common;
using Dynaloom.Schema;

namespace Dynaloom.Cli.Report;

/// <summary>What a live table holds.</summary>
internal static class DataSections
{
    private const int LargestShown = 5;
    private const int AttributesShown = 12;
    private const int LongestValue = 80;

    public static Html Render(TableDesign table, Census census)
    {
        long most = census.Kinds.Values.Max(tally => tally.Bytes);
        Html sizes = Page.Grid(
            ["Entity", " Items", " Average", " Largest", " In all", "", " Read units a get", " Write units a create"],
            Html.Each(census.Kinds.OrderByDescending(kind => kind.Value.Bytes).Select(kind => (kind.Key, Tally: kind.Value)), kind => $"""
                <tr><th>{kind.Key}</th><td class="n">{kind.Tally.Count:N0}</td>
                <td class="n">{Size(kind.Tally.Bytes / kind.Tally.Count)}</td><td class="n">{Size(kind.Tally.Largest)}</td>
                <td class="n">{Size(kind.Tally.Bytes)}</td>{Bar(kind.Tally.Bytes, most)}
                <td class="n">{kind.Tally.ReadUnits / kind.Tally.Count:0.#}</td><td class="n">{(double)kind.Tally.WriteUnits / kind.Tally.Count:0.#}</td></tr>
                """));
        var order = table.Entities.Select(entity => entity.Set.EntityName).ToList();
        IEnumerable<SamplePartition> samples = census.Samples.OrderBy(sample => (uint)order.IndexOf(sample.Items[0].Kind));
        var byIndex = census.Partitions.GroupBy(partition => partition.Key.Index).OrderBy(index => index.Key, StringComparer.Ordinal);
        return $"""
            <section><h3>Item sizes and capacity</h3>{sizes}
            <p class="note">Averages. A consistent read costs twice as much.
            A create pays for the table, for each index that holds the item, and for its unique values.</p></section>
            <section><h3>Largest partitions</h3><div class="columns">{Html.Each(byIndex, Largest)}</div></section>
            <section><h3>Sample items by partition</h3>
            {Page.Grid(["Partition key", "Sort key", "Entity", "Attributes"], Html.Each(samples, sample => Sample(sample, census.Live!.Definition)))}</section>
            """;
    }

    private static Html Largest(IGrouping<string, KeyValuePair<(string Index, string Key), Tally>> index)
    {
        var largest = index.OrderByDescending(partition => partition.Value.Bytes).Take(LargestShown);
        (string Key, Tally Tally)[] top = [.. largest.Select(partition => (partition.Key.Key, partition.Value))];
        return Page.Grid(
            [$"{(index.Key.Length == 0 ? "Table" : index.Key)}, {Printable.Count(index.Count(), "partition")}", " Items", " Size", ""],
            Html.Each(top, partition => $"""
                <tr><td><code>{Short(partition.Key)}</code></td><td class="n">{partition.Tally.Count:N0}</td>
                <td class="n">{Size(partition.Tally.Bytes)}</td>{Bar(partition.Tally.Bytes, top[0].Tally.Bytes)}</tr>
                """));
    }

    private static Html Sample(SamplePartition sample, TableDefinition table)
    {
        string more = sample.Count > sample.Items.Count ? $"{sample.Items.Count} of {Printable.Count(sample.Count, "item")}" : "";
        Html partition = $"<th class=\"partition\" rowspan=\"{sample.Items.Count}\"><code>{Short(sample.Key)}</code><small>{more}</small></th>";
        return Html.Each(sample.Items.Index(), row => $"""
            <tr>{(row.Index == 0 ? partition : Html.Empty)}
            <td><code>{(table.SortKey is null ? "" : Short(Census.TextOf(row.Item.Item[table.SortKey.Name])))}</code></td>
            <td><span class="tag">{row.Item.Kind}</span></td><td>{Attributes(row.Item.Item, table)}</td></tr>
            """);
    }

    private static Html Attributes(DynamoItem item, TableDefinition table)
    {
        HashSet<string> indexKeys = [.. table.Indexes.SelectMany(index => index.PartitionKey.Concat(index.SortKey)).Select(key => key.Name)];
        IEnumerable<string> others = item.Keys.Where(name => name != table.PartitionKey.Name && name != table.SortKey?.Name);
        string[] names = [.. others.OrderBy(name => indexKeys.Contains(name) || name is ['_', ..])];
        return $"""
            {Html.Each(names.Take(AttributesShown), name => $"<span class=\"pair\"><i>{Short(name)}</i> <bdi>{Short(Census.TextOf(item[name]))}</bdi></span> ")}
            <small>{(names.Length > AttributesShown ? $"and {names.Length - AttributesShown} more" : "")}</small>
            """;
    }

    private static Html Bar(long value, long most) => $"<td class=\"bar\"><div style=\"width:{Math.Max(1, 100.0 * value / most):0.#}%\"></div></td>";

    private static string Short(string text) => Printable.Cut(text, LongestValue);

    private static string Size(long bytes) => bytes switch
    {
        < 1024 => string.Create(CultureInfo.InvariantCulture, $"{bytes} B"),
        < 1024 * 1024 => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1024.0:0.#} KB"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{bytes / (1024.0 * 1024):#,0.#} MB"),
    };
}
