using static Dynaloom.Generator.Emit.CodeWriter;
using static Dynaloom.Generator.Symbols.CSharpText;

namespace Dynaloom.Generator.Emit;

/// <summary>Writes what an entity with relations has beyond the others: the class that <c>Include</c> lambdas receive, and the <c>Include</c> methods.</summary>
internal sealed class RelationsEmitter(CodeWriter writer, RelationsModel model)
{
    private readonly ShapeName _owner = model.Owner;

    public void Emit()
    {
        EmitRelations();
        writer.TypeSummary($"Loads and links the relations of {_owner.Stem}.");
        using var type = writer.Block($"{_owner.Accessibility} static class {_owner.Includes.Name}");
        var (entity, fields, including) = (_owner.Type, _owner.Fields, $"{Api}IncludingSet<{_owner.Type}, {_owner.Key}>");
        EmitInclude("each result", "TSelf", "<TSelf>", $"{Api}FilterableResultSet<{entity}, {fields}, TSelf>");
        EmitInclude("each result", $"{Api}ResultSet<{entity}>", "", $"{Api}ResultSet<{entity}>");
        EmitInclude("the item", $"{Api}GetOperation<{entity}?>", "", $"{Api}GetOperation<{entity}?>");
        EmitInclude("the items that are then read or given", including, "", _owner.Set.ToString());
        EmitInclude("the items that are then read or given", including, "", including);
        EmitInclude("each related item", "TSelf", "<TOwner, TSelf>", $"{Api}Inclusion<TOwner, {entity}, {fields}, TSelf>");
        for (var i = 0; i < model.Relations.Count; i++)
        {
            if (model.Relations[i].Link is { } link)
                EmitLinks(model.Relations[i], link, i);
        }

        EmitSpecs();
    }

    private static string AccessibilityOf(params ShapeName[] used) => used.All(name => name.IsPublic) ? "public" : "internal";

    private void EmitRelations()
    {
        writer.TypeSummary($"The relations of {_owner.Stem}, for Include.");
        using var type = writer.Block($"{_owner.Accessibility} sealed class {_owner.Relations.Name} : {Services}EntityRelations");
        foreach (var (relation, ordinal) in model.Relations.Select((relation, ordinal) => (relation, ordinal)))
        {
            writer.Summary($"The related {relation.Property.Name}.").Line(
                $"{AccessibilityOf(relation.Target, relation.Element)} {Api}{(relation.IsList ? "List" : "Single")}Inclusion<{_owner.Type}, {relation.Element.Type}, {relation.Target.Fields}> "
                + $"{Identifier(relation.Property.Name)} => new(this, {ordinal});");
        }
    }

    private void EmitInclude(string subject, string result, string typeParameters, string source) =>
        writer.Summary($"Loads a relation of {subject}.")
            .Line($"public static {result} Include{typeParameters}(this {source} source, global::System.Func<{_owner.Relations}, {Api}Inclusion<{_owner.Type}>> relation) =>")
            .Line($"    {Services}Includes.Add(source, relation);");

    private void EmitLinks(RelationModel relation, ShapeName link, int ordinal) =>
        writer.Summary($"The links from one {_owner.Stem} to its {relation.Property.Name}: attach, detach and sync.")
            .Line($"{AccessibilityOf(relation.Target, link)} static {Api}LinkSet<{relation.Target.Key}, {link.Type}, {link.Fields}, {link.Update}> "
                + $"{relation.Property.Name}Of(this {_owner.Set} set, {_owner.Key} key) =>")
            .Line($"    {Services}Includes.Links<{_owner.Key}, {relation.Target.Key}, {link.Type}, {link.Key}, {link.Fields}, {link.Update}>(set, {ordinal}, key);");

    private void EmitSpecs()
    {
        var accessors = new AccessorEmitter(new(_owner, ShapeUse.Entity, [.. model.Relations.Select(relation => relation.Property)]));
        using (writer.Gap().Line(Hidden).Block($"internal static {Services}RelationSpec[] Describe() =>", "[", "];"))
        {
            foreach (var relation in model.Relations)
            {
                string?[] options =
                [
                    relation.References.Count == 0 ? null : $"References = [{QuoteAll(relation.References)}]",
                    relation.Link is null ? null : $"Link = typeof({relation.Link.Type}), TargetKey = [{QuoteAll(relation.TargetKey)}]",
                    relation.Index is null ? null : $"Index = {Quote(relation.Index)}",
                    relation.Element == relation.Target ? null : $"Projection = {Services}RelationSpec.Projected<{relation.Element.Codec}>",
                ];
                writer.Line($"new({Quote(relation.Property.Name)}, {Api}Tooling.RelationKind.{relation.Kind}, typeof({relation.Target.Type}), [{QuoteAll(relation.ForeignKey)}],")
                    .Line($"    {Services}RelationSpec.{(relation.IsList ? "Many" : "One")}<{_owner.Type}, {relation.Element.Type}>"
                        + $"(static (o, v) => {{ {accessors.Assignment(relation.Property, "o", "v")} }}))")
                    .Line($"    {{ {string.Join(", ", options.OfType<string>())} }},");
            }
        }

        accessors.Emit(writer);
    }
}
