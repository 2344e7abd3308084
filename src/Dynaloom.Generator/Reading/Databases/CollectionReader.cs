using Dynaloom.Generator.Reading.Entities;

namespace Dynaloom.Generator.Reading.Databases;

internal static class CollectionReader
{
    public static CollectionModel? Read(AttributeData attribute, INamedTypeSymbol database, List<TableSource> tables, Catalog catalog, Reporter reporter)
    {
        var name = attribute.Argument(0).AsText() ?? "";
        var slot = attribute.Argument("On").AsText();
        var sets = new List<SetModel>();
        (TableSource Table, EntitySource Entity, KeyModel Key, IndexModel? Index)? first = null;
        if (attribute.Argument(1).Items().Count == 0)
            Report(0, "it lists no entities. Add their types after its name");

        foreach (var (listed, position) in attribute.Argument(1).Items().Select((item, i) => (item.AsType(), i + 1)))
        {
            var type = listed is null ? null : Catalog.TargetOf(listed) ?? listed;
            var table = tables.Find(candidate => candidate.Entities.Any(entity => entity.Scope.Type.SameAs(type)));
            if (table?.Entities.First(entity => entity.Scope.Type.SameAs(type)) is not { } entity)
            {
                Report(position, $"'{type?.Display()}' is in no table of '{database.Name}'. List it in a [DynamoTable]");
                continue;
            }

            var set = table.Model.Sets.First(candidate => candidate.Entity == entity.Model.Name);
            var index = entity.Model.Indexes.FirstOrDefault(candidate => candidate.Slot == slot);
            var key = index?.PartitionKey ?? entity.Model.PartitionKey;
            var problem = sets.Contains(set) ? $"it lists '{entity.Name}' twice. Remove one"
                : slot is not null && index is null ? $"'{entity.Name}' is not in the index \"{slot}\". Give it an index with On = \"{slot}\""
                : index is { KeysOnly: true } or { Projection: not null } ? $"the index holds only part of '{entity.Name}'. Use one that holds whole items"
                : first is not { } lead ? null
                : lead.Table != table ? $"'{entity.Name}' and '{lead.Entity.Name}' are in different tables. List entities of one table"
                : !key.IsInvalid && !lead.Key.IsInvalid && (FormOf(key) != FormOf(lead.Key) || index?.Shards != lead.Index?.Shards)
                    ? $"'{entity.Name}' and '{lead.Entity.Name}' do not share a partition. Give their partition keys the same text, part types and shards"
                : null;
            if (problem is not null)
                Report(position, problem);
            if (!sets.Contains(set))
                sets.Add(set);
            first ??= (table, entity, key, index);
        }

        if (sets.Find(set => set.Name == name + "Items") is { } namesake)
        {
            Report(0, $"its result, '{name}Items', would have the name of the set of '{namesake.Entity.Stem}' that it holds. Rename the collection");
            return null;
        }

        var result = catalog.Namer.TakenFor(database).Contains(name + "Items") ? $"{database.Name}_0{name}Items" : name + "Items";
        return first is { } found ? new(name, slot, found.Key.Parts, new(new(database.NamespaceCode(), result), [.. sets])) : null;

        void Report(int position, string problem) =>
            reporter.Report(Faults.InvalidItemCollection, attribute.Place(position), $"The item collection '{name}' is not valid: {problem}.");
    }

    /// <summary>The key with each property's name replaced by its position and type, which is all that a query's arguments see.</summary>
    private static string FormOf(KeyModel key) => key.Parse() is { } syntax
        ? syntax.Prefix + string.Concat(syntax.Placeholders.Select(placeholder =>
            $"{{{key.Parts.TakeWhile(part => part.Name != placeholder.Name).Count()} "
            + $"{key.Part(placeholder.Name).Value.Type}:{placeholder.Format}}}{placeholder.Suffix}"))
        : string.Join(",", key.Parts.Select(part => part.Value.Type));
}
