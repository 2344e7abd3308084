using Dynaloom.Cli.Common;

namespace Dynaloom.Cli.Report;

/// <summary>The whole report. It has no script and fetches nothing, and its policy would let it do neither.</summary>
internal static class Page
{
    public static Html Render(Design design, Warning[] warnings)
    {
        TableDesign[] tables = Array.FindAll(design.Tables, table => table.Entities.Length > 0);
        Census[] counted = [.. tables.Select(table => table.Census).OfType<Census>()];
        (long Count, string One, string Many)[] figures =
        [
            (tables.Length, "table", "tables"),
            (design.Entities.Length, "entity", "entities"),
            (tables.Sum(table => table.Definition.Indexes.Count), "index", "indexes"),
            (tables.Sum(table => design.PatternsOf(table).Count()), "access pattern", "access patterns"),
            .. counted.Take(1).Select(_ => (counted.Sum(census => census.Count), "item read", "items read")),
            (warnings.Length, "warning", "warnings"),
        ];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{design.Name}: Dynaloom report</title>
            <style>{Style()}</style>
            </head>
            <body>
            <header>
            <div><p>Dynaloom report</p><h1>{design.Name}</h1></div>
            <ul>{Html.Each(figures, figure => $"<li><b>{figure.Count:N0}</b>{(figure.Count == 1 ? figure.One : figure.Many)}</li>")}</ul>
            </header>
            <main>
            {Html.Each(tables.Length > 1 ? [tables] : Array.Empty<TableDesign[]>(), Contents)}
            {Html.Each(warnings, warning => $"<p class=\"warning\"><b>{warning.Title}</b> <code>{warning.Subject}</code> {warning.Advice}</p>\n")}
            <section><h3>Relations</h3>{new Diagram(design.Entities, Links.Of(design.Entities)).Render()}</section>
            {Html.Each(tables, table => Table(design, table))}
            </main>
            </body>
            </html>

            """;
    }

    /// <summary>A table of rows under headings. A heading that starts with a space is of a column of numbers.</summary>
    public static Html Grid(IEnumerable<string> headings, Html rows)
    {
        Html head = Html.Each(headings, heading => $"<th class=\"{(heading is [' ', ..] ? "n" : "")}\">{heading.Trim()}</th>");
        return $"<div class=\"scroll\"><table><thead><tr>{head}</tr></thead><tbody>\n{rows}</tbody></table></div>";
    }

    private static Html Contents(TableDesign[] tables) => $"<nav>{Html.Each(tables, table => $"<a href=\"#{table.Name}\">{table.Name}</a>")}</nav>";

    private static Html Table(Design design, TableDesign table)
    {
        string partial = table.Census is { IsComplete: false } census ? $"Figures are of the first {Printable.Count(census.Count, "item")} only." : "";
        return $"""
            <h2 id="{table.Name}"><span>Table</span> {table.Name} <small>{partial}</small></h2>
            {DesignSections.Render(design, table)}
            {(table.Census is { Count: > 0 } ? DataSections.Render(table, table.Census) : Html.Empty)}
            """;
    }

    private static Html Style()
    {
        using var css = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        Html style = Html.Empty;
        style.AppendLiteral(css.ReadToEnd());
        return style;
    }
}
