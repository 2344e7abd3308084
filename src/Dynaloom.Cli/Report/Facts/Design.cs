using System.Reflection;
using Dynaloom.Schema;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Report;

/// <summary>A table as the model wants it, with its entities.</summary>
internal sealed record TableDesign(TableDefinition Definition, EntityDescription[] Entities)
{
    public string Name => Definition.Name;

    /// <summary>What the live table holds, where a database was given.</summary>
    public Census? Census { get; set; }

    public IEnumerable<(EntityDescription Entity, AccessDescription Path)> Paths =>
        Entities.SelectMany(entity => entity.Indexes.Prepend(entity.Primary), (entity, path) => (entity, path));
}

/// <summary>A question that the keys answer, and the call that asks it.</summary>
/// <param name="Entity">What it finds.</param>
/// <param name="Question">By what, and in which order.</param>
/// <param name="Call">The call in C#.</param>
/// <param name="Index">The index that serves it; null for the table.</param>
/// <param name="Path">The keys, where it reads one entity's partition.</param>
internal sealed record AccessPattern(string Entity, string Question, string Call, string? Index, AccessDescription? Path = null)
{
    /// <summary>Whether it reads one item by its key.</summary>
    public bool IsGet { get; init; }
}

/// <summary>A database class's tables and access patterns.</summary>
internal sealed class Design
{
    private readonly Type _type;
    private readonly Dictionary<EntitySet, string> _setNames = [];

    public Design(DynamoDatabase database)
    {
        _type = database.GetType();
        Entities = [.. database.Sets.Select(set => new EntityDescription(set))];
        Tables = [.. database.Schema.Tables.Select(table => new TableDesign(table, Array.FindAll(Entities, entity => entity.Set.TableName == table.Name)))];
        foreach (PropertyInfo property in _type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
        {
            bool isSet = property.PropertyType.IsSubclassOf(typeof(EntitySet)) && property.GetIndexParameters().Length == 0;
            if (isSet && property.GetValue(database) is EntitySet set)
                _setNames.TryAdd(set, property.Name);
        }
    }

    public string Name => _type.Name;

    public EntityDescription[] Entities { get; }

    public TableDesign[] Tables { get; }

    public IEnumerable<AccessPattern> PatternsOf(TableDesign table) => table.Entities.SelectMany(PatternsOf).Concat(CollectionsOf(table));

    private static string Words(IEnumerable<string> names) =>
        names.ToArray() is [.. var others, var last] && others.Length > 0 ? $"{string.Join(", ", others)} and {last}" : string.Concat(names);

    private static string Words(IEnumerable<PropertyShape> parts) => Words(parts.Select(part => part.Name));

    private static string Arguments(IEnumerable<string> names) => string.Join(", ", names.Select(name => char.ToLowerInvariant(name[0]) + name[1..]));

    private static string Arguments(IEnumerable<PropertyShape> parts) => Arguments(parts.Select(part => part.Name));

    private static string Question(AccessDescription path) => "All"
        + (path.PartitionParts.Count > 0 ? $" by {Words(path.PartitionParts)}" : "")
        + (path.When is null ? "" : $" where {path.When}")
        + (path.SortParts.Count > 0 ? $", in order of {Words(path.SortParts)}" : "");

    private IEnumerable<AccessPattern> PatternsOf(EntityDescription entity)
    {
        (string name, string set) = (entity.Set.EntityName, $"db.{_setNames.GetValueOrDefault(entity.Set, entity.Set.EntityName)}");
        PropertyShape[] key = [.. entity.Primary.PartitionParts, .. entity.Primary.SortParts];
        string keyType = entity.Set.GetType().BaseType?.GenericTypeArguments.ElementAtOrDefault(1)?.Name ?? "";
        string get = $"{set}.GetAsync(new {keyType}({Arguments(key)}))";
        yield return new(name, key.Length == 0 ? "The only one" : $"One by {Words(key)}", get, null) { IsGet = true };
        foreach (IReadOnlyList<string> unique in entity.Uniques)
            yield return new(name, $"One by its unique {Words(unique)}", $"{set}.GetBy{string.Join("And", unique)}Async({Arguments(unique)})", null);
        foreach (AccessDescription path in entity.Primary.SortParts.Count > 0 ? entity.Indexes.Prepend(entity.Primary) : entity.Indexes)
            yield return new(name, Question(path), $"{set}.{path.Name ?? "Query"}({Arguments(path.PartitionParts)})", path.Index, path);
    }

    private IEnumerable<AccessPattern> CollectionsOf(TableDesign table)
    {
        foreach (ItemCollectionAttribute collection in _type.GetCustomAttributes<ItemCollectionAttribute>())
        {
            EntityDescription[] members = [.. collection.Entities.SelectMany(type => table.Entities.Where(entity => entity.Type == type))];
            if (members is not [var first, ..])
                continue;

            AccessDescription path = first.Indexes.FirstOrDefault(index => index.Index == collection.On) ?? first.Primary;
            yield return new(
                string.Join(" + ", members.Select(member => member.Set.EntityName)),
                $"Together in one query{(path.PartitionParts.Count > 0 ? $", by {Words(path.PartitionParts)}" : "")}",
                $"db.{collection.Name}({Arguments(path.PartitionParts)})",
                path.Index);
        }
    }
}
