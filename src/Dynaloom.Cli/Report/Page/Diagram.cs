using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

/// <summary>Entities in columns, each to the right of those that it refers to. A link that passes a column gets a lane in it.</summary>
internal sealed class Diagram
{
    private const double BoxHeight = 46;
    private const double LaneHeight = 6;
    private const double RowGap = 20;
    private const double ColumnGap = 140;
    private const double Margin = 16;
    private const int Sweeps = 4;

    private readonly Dictionary<EntityDescription, Node> _boxes = [];
    private readonly List<(Link Link, List<Node> Route)> _routes = [];
    private readonly List<Node>[] _columns;
    private readonly double _boxWidth;

    public Diagram(EntityDescription[] entities, Link[] links)
    {
        Dictionary<EntityDescription, int> ranks = [];
        foreach (EntityDescription entity in entities)
            Rank(entity, links, ranks);

        // What refers to nothing stands just before the first that refers to it; what has no links fills the shortest column.
        foreach (EntityDescription root in entities.Where(entity => ranks[entity] == 0))
            ranks[root] = links.Where(link => link.To == root && ranks[link.From] > 0).Select(link => ranks[link.From] - 1).DefaultIfEmpty().Min();
        EntityDescription[] alone = Array.FindAll(entities, entity => !links.Any(link => link.From != link.To && (link.From == entity || link.To == entity)));
        _columns = [.. Enumerable.Range(0, Math.Max(ranks.Values.DefaultIfEmpty().Max() + 1, Math.Min(4, alone.Length))).Select(_ => new List<Node>())];
        foreach (EntityDescription entity in entities.Except(alone))
            _boxes[entity] = Add(ranks[entity], BoxHeight);
        foreach (EntityDescription entity in alone)
            _boxes[entity] = Add(_columns.Index().MinBy(column => column.Item.Count).Index, BoxHeight);
        foreach (Link link in links)
            _routes.Add((link, Route(_boxes[link.To], _boxes[link.From])));

        _boxWidth = entities.Select(entity => Math.Max(entity.Set.EntityName.Length * 8.6, KeyOf(entity).Length * 6.8) + 26).Append(130).Max();
        for (int sweep = 0; sweep <= Sweeps; sweep++)
        {
            foreach (List<Node> column in sweep % 2 == 0 ? _columns : _columns.AsEnumerable().Reverse())
                Arrange(column, byNeighbours: sweep > 0);
        }
    }

    private double Height => _columns.Max(HeightOf) + (2 * Margin);

    public Html Render()
    {
        double width = Left(_columns.Length) - ColumnGap + Margin;
        string legend = "A line forks at the entity that holds the other's key."
            + (_routes.Exists(route => !route.Link.IsDeclared) ? " A dashed one is not declared in the model, and follows from a property's name." : "");
        string bounds = FormattableString.Invariant($"max-width:{width}px;min-width:{width * 0.7:0.#}px");
        return $"""
            <div class="scroll"><svg role="img" aria-label="Entities and their relations" viewBox="0 0 {width} {Height}" style="{bounds}">
            {Html.Each(_routes, route => Line(route.Link, route.Route))}
            {Html.Each(_boxes, box => Box(box.Key, box.Value))}
            </svg></div><p class="note">{(_routes.Count == 0 ? "No entity refers to another." : legend)}</p>
            """;
    }

    private static string KeyOf(EntityDescription entity) =>
        string.Join(", ", entity.Primary.PartitionParts.Concat(entity.Primary.SortParts).Select(part => part.Name));

    private static double HeightOf(List<Node> column) => column.Sum(node => node.Height + RowGap) - RowGap;

    private static int Rank(EntityDescription entity, Link[] links, Dictionary<EntityDescription, int> ranks)
    {
        // An entity that is still being ranked closes a cycle, and counts for nothing.
        if (ranks.TryAdd(entity, -1))
            ranks[entity] = links.Where(link => link.From == entity).Select(link => Rank(link.To, links, ranks) + 1).DefaultIfEmpty().Max();
        return ranks[entity];
    }

    private Node Add(int column, double height)
    {
        _columns[column].Add(new Node(column, height));
        return _columns[column][^1];
    }

    /// <summary>The nodes that a link passes, from left to right.</summary>
    private List<Node> Route(Node first, Node second)
    {
        (Node left, Node right) = first.Column <= second.Column ? (first, second) : (second, first);
        IEnumerable<int> columnsBetween = Enumerable.Range(left.Column + 1, Math.Max(0, right.Column - left.Column - 1));
        List<Node> route = [left, .. columnsBetween.Select(column => Add(column, LaneHeight)), right];
        foreach ((Node before, Node after) in route.Zip(route.Skip(1)))
        {
            before.Neighbours.Add(after);
            after.Neighbours.Add(before);
        }

        return route;
    }

    private void Arrange(List<Node> column, bool byNeighbours)
    {
        double top = (Height - HeightOf(column)) / 2;
        foreach (Node node in column.OrderBy(node => byNeighbours ? node.Neighbours.Select(other => other.Y).DefaultIfEmpty(Height).Average() : 0).ToArray())
        {
            node.Y = top + (node.Height / 2);
            top += node.Height + RowGap;
        }
    }

    private double Left(int column) => Margin + (column * (_boxWidth + ColumnGap));

    /// <summary>Where a link meets a node's side. Several links on one side are spread along it, in the order of their other ends.</summary>
    private double Port(Node node, Node other, List<Node> route)
    {
        List<List<Node>> sharing = [.. _routes.Select(entry => entry.Route)
            .Where(candidate => candidate[0].Column != candidate[^1].Column && (other.Column > node.Column ? candidate[0] : candidate[^1]) == node)
            .OrderBy(candidate => (other.Column > node.Column ? candidate[1] : candidate[^2]).Y)];
        return node.Height < BoxHeight ? node.Y : node.Y + ((sharing.IndexOf(route) - ((sharing.Count - 1) / 2.0)) * Math.Min(15, BoxHeight / sharing.Count));
    }

    private Html Line(Link link, List<Node> route)
    {
        Html title = $"<title>{link.From.Set.EntityName} refers to {link.To.Set.EntityName}: {link.Label}</title>";
        string style = link.IsDeclared ? "link" : "link guessed";
        if (route[0].Column == route[^1].Column)
        {
            // Only a link to itself stays in one column: a loop over the box.
            (double middle, double top) = (Left(route[0].Column) + _boxWidth - 30, route[0].Y - (BoxHeight / 2));
            Html caption = $"""<text x="{middle - 18}" y="{top - 5}" text-anchor="end">{link.Label}</text>""";
            return $"""<g class="{style}">{title}<path d="M{middle - 14},{top} c0,-20 28,-20 28,0"/>{caption}</g>""";
        }

        Html path = Html.Each(route.Zip(route.Skip(1)), step =>
        {
            (double from, double to) = (Port(step.First, step.Second, route), Port(step.Second, step.First, route));
            double start = Left(step.First.Column) + _boxWidth;
            return $"{(step.First == route[0] ? "M" : "L")}{start},{from} C{start + 40},{from} {start + 25},{to} {start + 65},{to} H{start + ColumnGap} ";
        });
        bool endsRight = route[^1] == _boxes[link.From];
        (double x, double y, int away) = endsRight
            ? (Left(route[^1].Column), Port(route[^1], route[^2], route), -1)
            : (Left(route[0].Column) + _boxWidth, Port(route[0], route[1], route), 1);
        return $"""
            <g class="{style}">{title}<path d="{path}"/><path class="fork" d="M{x},{y - 5} L{x + (10 * away)},{y} L{x},{y + 5} M{x},{y} h{10 * away}"/>
            <text x="{x + (13 * away)}" y="{y - 3}" text-anchor="{(endsRight ? "end" : "start")}">{link.Label}</text></g>
            """;
    }

    private Html Box(EntityDescription entity, Node node) => $"""
        <g class="box" transform="translate({Left(node.Column)},{node.Y - (BoxHeight / 2)})"><rect width="{_boxWidth}" height="{BoxHeight}" rx="8"/>
        <text x="13" y="20">{entity.Set.EntityName}</text><text class="parts" x="13" y="36">{KeyOf(entity)}</text></g>
        """;

    private sealed class Node(int column, double height)
    {
        public int Column => column;

        public double Height => height;

        public double Y { get; set; }

        public List<Node> Neighbours { get; } = [];
    }
}
