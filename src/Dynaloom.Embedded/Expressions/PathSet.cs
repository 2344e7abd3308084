namespace Dynaloom.Embedded;

/// <summary>Paths that neither overlap nor conflict, as a tree. It projects an item onto them.</summary>
internal sealed class PathSet
{
    private readonly Dictionary<PathStep, PathSet> _children = [];
    private DocumentPath? _firstPath;

    public IEnumerable<string> Attributes => _children.Keys.Select(step => step.Name!);

    /// <param name="paths">The paths.</param>
    /// <param name="source">The request parameter that errors name.</param>
    public static PathSet Of(IEnumerable<DocumentPath> paths, string source)
    {
        var root = new PathSet();
        foreach (DocumentPath path in paths) root.Add(path, source);
        return root;
    }

    public Item Project(Item item)
    {
        var projected = new Item();
        foreach ((PathStep step, PathSet child) in _children)
        {
            if (child.Project(item.Find(step.Name!)) is { } value) projected[step.Name!] = value;
        }
        return projected;
    }

    private Value? Project(Value? value)
    {
        if (value is null || _children.Count == 0) return value;
        if (_children.Keys.First().Name is not null) return value.Kind == Kind.M && Project(value.Map) is { Count: > 0 } map ? Value.Of(map) : null;
        Value[] elements = [.. _children.OrderBy(child => child.Key.Position).Select(child => child.Value.Project(child.Key.From(value))).OfType<Value>()];
        return elements.Length > 0 ? Value.List(elements) : null;
    }

    private void Add(DocumentPath path, string source)
    {
        PathSet node = this;
        for (int depth = 0; depth < path.Steps.Length; depth++)
        {
            PathStep step = path.Steps[depth];
            if (node._children.TryGetValue(step, out PathSet? child))
            {
                if (child._children.Count == 0 || depth == path.Steps.Length - 1) throw Clash("overlap", child);
            }
            else
            {
                if (node._children.Count > 0 && (node._children.Keys.First().Name is null) != (step.Name is null)) throw Clash("conflict", node);
                node._children[step] = child = new PathSet { _firstPath = path };
            }
            node = child;
        }

        ApiError Clash(string verb, PathSet other) => Errors.Validation(
            $"Invalid {source}: Two document paths {verb} with each other; must remove or rewrite one of these paths; " +
            $"path one: {other._firstPath}, path two: {path}");
    }
}
