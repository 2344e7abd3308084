using static Dynaloom.Generator.Symbols.CSharpText;

namespace Dynaloom.Generator.Emit;

/// <summary>Writes the description of an entity's keys, indexes and migrations that the runtime builds its model from.</summary>
internal static class SpecEmitter
{
    public static void Emit(CodeWriter writer, EntityModel entity)
    {
        var name = entity.Name;
        var split = string.Join(", ", entity.KeyParts.Select(part => "key." + Identifier(part.Name)));
        var join = string.Join(", ", entity.KeyParts.Select((part, i) => $"({part.Value.Type})parts[{i}]"));

        writer.Namespace(ShapeName.HiddenNamespace).TypeSummary($"Describes the entity {name.Stem}. For generated code only.").Line(CodeWriter.Hidden);
        using var type = writer.Block($"{name.Accessibility} static class {name.Spec.Name}");
        writer.Summary("Creates the description.").Line($"public static EntitySpec Create() => new EntitySpec<{name.Key}>(");
        using var options =
            writer.Block($"    {Quote(entity.StoredName)}, new {name.Codec.Name}(), static key => [{split}], static parts => new({join}))",
                close: "};");
        writer.Line($"PartitionKey = {Key(entity.PartitionKey)},");
        if (entity.SortKey is not null)
            writer.Line($"SortKey = {Key(entity.SortKey)},");
        if (entity.SchemaVersion != 1)
            writer.Line($"SchemaVersion = {entity.SchemaVersion},");
        if (entity.HasRelations)
            writer.Line($"Relations = {name.Includes}.Describe(),");

        List(writer, "Indexes", [.. entity.Indexes.Select(Index)]);
        List(writer, "Uniques",
            [.. entity.Uniques.Select(unique =>
                $"new UniqueSpec([{Names(unique.Properties)}], IgnoreCase: {(unique.IgnoreCase ? "true" : "false")})")]);
        List(writer, "Migrations",
            [.. entity.Migrations.Select(step => $"MigrationStep.Create<{step.From.Type}, {step.To}>(new {step.From.Codec.Name}(), {step.Method})")]);
    }

    private static void List(CodeWriter writer, string option, List<string> items)
    {
        if (items.Count == 0)
            return;

        using var list = writer.Block($"{option} =", "[", "],");
        writer.Lines(items.Select(item => item + ","));
    }

    private static string Names(IEnumerable<PropertyModel> properties) => QuoteAll(properties.Select(property => property.Name));

    private static string Key(KeyModel key) => key.Template is null
        ? $"KeySpec.Properties({Names(key.Parts)})"
        : $"KeySpec.Template({Quote(key.Template)}{(key.Attribute is null ? "" : $", attribute: {Quote(key.Attribute)}")})";

    private static string Index(IndexModel index)
    {
        string?[] options =
        [
            index.PartitionKey is null ? null : $"PartitionKey = {Key(index.PartitionKey)}",
            index.SortKey is null ? null : $"SortKey = {Key(index.SortKey)}",
            index.When is null ? null : $"When = {Quote(index.When)}",
            index.Shards == 1 ? null : $"Shards = {index.Shards}",
            index.Projection is null ? null : $"Projection = new {index.Projection.Codec.Name}()",
            index.KeysOnly ? "KeysOnly = true" : null,
        ];
        return $"new IndexSpec({Quote(index.Name)}, {Quote(index.Slot)}) {{ {string.Join(", ", options.OfType<string>())} }}";
    }
}
