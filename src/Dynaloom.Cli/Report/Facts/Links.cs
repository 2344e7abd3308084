using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

/// <summary>One entity's reference to another.</summary>
/// <param name="From">The entity that holds the other's key.</param>
/// <param name="To">The entity that it refers to.</param>
/// <param name="Label">The properties that hold the key.</param>
/// <param name="IsDeclared">Whether the model declares it. If not, it only follows from the properties' names.</param>
internal sealed record Link(EntityDescription From, EntityDescription To, string Label, bool IsDeclared);

internal static class Links
{
    public static Link[] Of(EntityDescription[] entities)
    {
        // A relation that both ends declare is one link.
        Link[] declared = [.. entities.SelectMany(entity => entity.Relations.SelectMany(relation => Declared(entity, relation, entities))).Distinct()];
        IEnumerable<Link> named = entities.SelectMany(_ => entities, (from, to) => from == to ? null : ByName(from, to)).OfType<Link>();
        return [.. declared, .. named.Where(link => !Array.Exists(declared, known => known.From == link.From && known.To == link.To))];
    }

    private static IEnumerable<Link> Declared(EntityDescription owner, RelationDescription relation, EntityDescription[] entities)
    {
        EntityDescription target = entities.First(entity => entity.Set.EntityName == relation.Target);
        string key = string.Join(", ", relation.ForeignKey);
        if (Array.Find(entities, entity => entity.Set.EntityName == relation.Link) is not { } joining)
            return [relation.Kind == RelationKind.BelongsTo ? new Link(owner, target, key, IsDeclared: true) : new Link(target, owner, key, IsDeclared: true)];

        // A joining entity's key is made of its two ends' keys.
        IEnumerable<string> otherKey = joining.Primary.PartitionParts.Concat(joining.Primary.SortParts).Select(part => part.Name).Except(relation.ForeignKey);
        return [new Link(joining, owner, key, IsDeclared: true), new Link(joining, target, string.Join(", ", otherKey), IsDeclared: true)];
    }

    /// <summary>A link where an entity has a property like the other's whole key, and that property is named after the other.</summary>
    private static Link? ByName(EntityDescription from, EntityDescription to)
    {
        if (to.Primary.PartitionParts.Concat(to.Primary.SortParts).ToArray() is not [var key])
            return null;

        string name = key.Name.StartsWith(to.Type.Name, StringComparison.Ordinal) ? key.Name : to.Type.Name + key.Name;
        bool refers = from.Properties.Any(property => property.Name == name && property.Shape.Kind == key.Shape.Kind);
        return refers ? new Link(from, to, name, IsDeclared: false) : null;
    }
}
