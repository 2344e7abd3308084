namespace Dynaloom.Generator.Reading.Shapes;

/// <summary>The object types that a database's entities lead to.</summary>
internal static class ShapeGraph
{
    /// <summary>Reads the nested types that are still waiting, then adds a unit for each codec and for each shape that a lambda can reach.</summary>
    public static void Complete(ReadContext context)
    {
        while (context.Pending.Count > 0)
        {
            var (type, name, reporter) = context.Pending.Dequeue();
            new ShapeReader(new(type, name, ShapeUse.Nested), context, reporter).Read();
        }

        foreach (var source in context.Shapes.Values.Where(source => source.Model.IsAbstract).ToList())
            context.Shapes[source.Model.Name.Id] = source with { Model = WithCommonProperties(source.Model, context) };

        var roots = context.Units.Select(source => source.Model).OfType<EntityModel>()
            .SelectMany(entity => entity.Indexes.Select(index => index.Projection).Prepend(entity.Name)).ToList();
        context.Units.AddRange(context.Shapes.Values.Select(source => source.For(source.Model)));
        context.Units.AddRange(Walk(roots, context, shape => shape.Properties.Select(property => property.Value.ReachableShape))
            .Select(source => source.For(new MembersModel(source.Model))));
    }

    /// <summary>Every shape that is stored within the given ones, and those themselves.</summary>
    public static IEnumerable<Source<ShapeModel>> StoredWithin(IEnumerable<ShapeName?> roots, ReadContext context) => Walk(
        roots, context, shape => shape.Properties.Select(property => property.Value.StoredShape).Concat(shape.Derived.Select(derived => derived.Shape)));

    private static IEnumerable<Source<ShapeModel>> Walk(IEnumerable<ShapeName?> roots, ReadContext context, Func<ShapeModel, IEnumerable<ShapeName?>> next)
    {
        var seen = new HashSet<string>();
        for (var open = new Queue<ShapeName?>(roots); open.Count > 0;)
        {
            if (open.Dequeue() is not { } name || !seen.Add(name.Id))
                continue;

            yield return context.Shapes[name.Id];
            foreach (var inner in next(context.Shapes[name.Id].Model))
                open.Enqueue(inner);
        }
    }

    /// <summary>A path through an abstract type is only right if every subtype stores that property, and stores it alike.</summary>
    private static ShapeModel WithCommonProperties(ShapeModel shape, ReadContext context) => shape with
    {
        Properties =
        [
            .. from property in shape.Properties
               let twins = shape.Derived.Select(derived => context.Shapes[derived.Shape.Id].Model.Find(property.Name)).ToList()
               where twins.TrueForAll(twin => twin is not null && twin.StoredAs == property.StoredAs && twin.Value == property.Value)
               select twins.Exists(twin => twin.IsComputed) ? property with { IsComputed = true, Inputs = null } : property,
        ],
    };
}
