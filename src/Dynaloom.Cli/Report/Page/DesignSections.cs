using System.Text.RegularExpressions;
using Dynaloom.Schema;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

/// <summary>What the model alone says about a table.</summary>
internal static partial class DesignSections
{
    public static Html Render(Design design, TableDesign table)
    {
        IReadOnlyList<IndexDefinition> indexes = table.Definition.Indexes;
        Html keys = Page.Grid(
            ["Entity", "Primary key", .. indexes.Select(Heading)],
            Html.Each(table.Entities, entity =>
                $"<tr><th>{entity.Set.EntityName}</th><td>{Key(entity.Primary)}</td>{Html.Each(indexes, index => IndexCell(entity, index))}</tr>\n"));
        Html patterns = Page.Grid(
            ["Entity", "Finds", "Call", "Served by", .. table.Census is { Count: > 0 } ? [" Read units"] : Array.Empty<string>()],
            Html.Each(design.PatternsOf(table), pattern => Pattern(pattern, table.Census)));
        string costs = table.Census is { Count: > 0 }
            ? "Read units are for eventually consistent reads of an average item or partition, and of the largest. "
            : "";
        return $"""
            <section><h3>Keys and indexes</h3>{keys}</section>
            <section><h3>Access patterns</h3>{patterns}<p class="note">{costs}Any other question needs a scan.</p></section>
            <section><h3>Properties</h3>{Html.Each(table.Entities, Properties)}</section>
            """;
    }

    private static string Heading(IndexDefinition index) => index.Name + (index.IsLocal ? ", local" : "") + index.ProjectedAttributes switch
    {
        null => "",
        [] => ", keys only",
        var some => $", with {string.Join(", ", some)}",
    };

    private static Html IndexCell(EntityDescription entity, IndexDefinition index)
    {
        Html uses = Html.Each(entity.Indexes.Where(path => path.Index == index.Name), path =>
        {
            string when = path.When is null ? "" : $", when {path.When}";
            string shards = path.Shards > 1 ? $", {path.Shards} shards" : "";
            return $"<div class=\"name\">{path.Name}{when}{shards}</div>{Key(path)}";
        });
        return $"<td>{uses}</td>";
    }

    private static Html Key(AccessDescription path) => Html.Each(
        path.PartitionKey.Concat(path.SortKey),
        key => $"<div class=\"key\"><i>{key.Name}</i><code>{Template(key.Template)}</code></div>");

    private static Html Template(string text) => Html.Each(Placeholder().Split(text), part => part is ['{', ..] ? Html.Of($"<b>{part}</b>") : $"{part}");

    private static Html Pattern(AccessPattern pattern, Census? census)
    {
        Html cost = census is { Count: > 0 } ? $"<td class=\"n\">{ReadUnits(pattern, census)}</td>" : Html.Empty;
        Html tag = $"<span class=\"tag {(pattern.Index is null ? "" : "index")}\">{pattern.Index ?? "table"}</span>";
        return $"<tr><th>{pattern.Entity}</th><td>{pattern.Question}</td><td><code>{pattern.Call}</code></td><td>{tag}</td>{cost}</tr>";
    }

    private static Html ReadUnits(AccessPattern pattern, Census census)
    {
        (double Average, double Most)? units = pattern.IsGet && census.Kinds.GetValueOrDefault(pattern.Entity) is { } items
            ? (items.ReadUnits / items.Count, Tally.ReadUnitsFor(items.Largest))
            : pattern.Path is not null
                && census.Queries.GetValueOrDefault(pattern.Path)?.Values.Select(tally => Tally.ReadUnitsFor(tally.Bytes)).ToArray() is { } each
                ? (each.Average(), each.Max())
                : null;
        if (units is not var (average, most))
            return Html.Empty;
        return most > average ? Html.Of($"{average:#,0.#} <small>up to {most:#,0.#}</small>") : $"{average:#,0.#}";
    }

    private static Html Properties(EntityDescription entity)
    {
        Html rows = Html.Each(entity.Properties, property =>
        {
            Html type = $"<code>{TypeName(property.Shape.Type!)}{(property.IsNullable ? "?" : "")}</code>";
            var rules = property.Rules.Concat(entity.Uniques.Where(unique => unique.Contains(property.Name)).Select(_ => "unique"));
            return $"""
                <tr><th>{property.Name}</th><td>{type}</td><td><code>{property.StoredName}</code></td>
                <td>{Html.Each(rules, rule => $"<span class=\"tag\">{rule}</span> ")}</td></tr>
                """;
        });
        string version = entity.SchemaVersion > 1 ? $"schema version {entity.SchemaVersion}" : "";
        Html grid = Page.Grid(["Property", "Type", "Stored as", "Rules"], rows);
        return $"<details><summary>{entity.Set.EntityName} <small>{version}</small></summary>{grid}</details>\n";
    }

    private static string TypeName(Type type) => Nullable.GetUnderlyingType(type) is { } plain ? TypeName(plain)
        : type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(TypeName))}>"
        : type.Name;

    [GeneratedRegex(@"(\{[^}]*\})")]
    private static partial Regex Placeholder();
}
