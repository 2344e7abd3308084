using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

/// <summary>One entity's reference to another.</summary>
/// <param name="From">The entity that holds the other's key.</param>
/// <param name="To">The entity that it refers to.</param>
/// <param name="Label">The relation's name, or the properties that hold the key.</param>
/// <param name="IsDeclared">Whether the model declares it. If not, it only follows from the properties' names.</param>
internal sealed record Link(EntityDescription From, EntityDescription To, string Label, bool IsDeclared);

internal static class Links
{
    public static Link[] Of(EntityDescription[] entities) =>
        [.. entities.SelectMany(_ => entities, (from, to) => from == to ? null : ByName(from, to)).OfType<Link>()];

    /// <summary>A link where an entity has a property like the other's whole key, and that property is named after the other.</summary>
    private static Link? ByName(EntityDescription from, EntityDescription to)
    {
        if (to.Primary.PartitionParts.Concat(to.Primary.SortParts).ToArray() is not [var key])
            return null;

        string name = key.Name.StartsWith(to.Type.Name, StringComparison.Ordinal) ? key.Name : to.Type.Name + key.Name;
        return from.Properties.Any(property => property.Name == name && property.Shape.Kind == key.Shape.Kind) ? new Link(from, to, name, IsDeclared: false) : null;
    }
}
