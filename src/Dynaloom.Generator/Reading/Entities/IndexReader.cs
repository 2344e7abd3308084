using Dynaloom.Generator.Checks;
using Dynaloom.Generator.Reading.Naming;
using Microsoft.CodeAnalysis.CSharp;

namespace Dynaloom.Generator.Reading.Entities;

/// <summary>Reads an entity's <c>[GlobalIndex]</c>, <c>[LocalIndex]</c> and <c>[Listable]</c> attributes.</summary>
internal sealed class IndexReader(EntityScope scope, bool tableHasSortKey)
{
    private const int MostShards = 64;
    private const int MostKeyAttributes = 4;

    private readonly Dictionary<string, string> _slots = [];

    /// <summary>The attribute of each index that was read, by its method's name.</summary>
    public Dictionary<string, AttributeData> Attributes { get; } = [];

    public IndexModel? Read(AttributeData attribute)
    {
        var isList = attribute.DynaloomName() == "Listable";
        var name = isList ? "List" : attribute.Argument(0).AsText() ?? "";
        if (!SyntaxFacts.IsValidIdentifier(name) || Attributes.ContainsKey(name))
        {
            var problem = Attributes.ContainsKey(name)
                ? "another index has that name. Rename one"
                : "it is not a C# identifier. Rename it, and give the table's index name with On";
            scope.Reporter.Report(Faults.MemberNameUnavailable, attribute.Place(0),
                $"'{name}' cannot name a query method of '{scope.Type.Name}': {problem}.");
            return null;
        }

        Attributes[name] = attribute;
        var index = isList ? ReadList(attribute) : ReadIndex(attribute, name);
        var slotPlace = attribute.Sets("On") ? attribute.Place("On") : attribute.Place(0);
        if (!TableChecks.IsValidName(index.Slot))
            Report(slotPlace, name, $"\"{index.Slot}\" is not an index name: {TableChecks.NameRule}. Set another with On");
        if (_slots.TryGetValue(index.Slot, out var rival))
        {
            scope.Reporter.Report(Faults.IndexUsedTwice, slotPlace,
                $"'{rival}' and '{name}' of '{scope.Type.Name}' are both on the index \"{index.Slot}\", where an item has one key. "
                + "Put one on another index.");
        }

        _slots[index.Slot] = name;
        var shards = attribute.Argument("Shards").AsInt() ?? 1;
        if (shards is < 1 or > MostShards)
            Report(attribute.Place("Shards"), name, $"Shards must be from 1 to {MostShards}");
        else if (shards > 1 && index.PartitionKey is { Template: null, IsInvalid: false })
            Report(attribute.Place("Shards"), name, "a shard's number is added to a templated key. Use PartitionKey in place of PartitionProperties");
        return index with { Shards = shards };
    }

    private IndexModel ReadList(AttributeData attribute)
    {
        var createdAt = scope.Shape.Properties.FirstOrDefault(property => property.Role == PropertyRole.CreatedAt);
        if (createdAt is null)
            Report(attribute.Place(), "List", "it sorts by creation time. Add a [CreatedAt] property");

        var partition = new KeyModel("$list#" + (scope.Attribute.Argument("Name").AsText() ?? ShapeNamer.Stem(scope.Type)), []);
        KeyModel sort = createdAt is null ? new("", []) { IsInvalid = true } : new($"{{{createdAt.Name}}}", [createdAt]);
        return new("List", attribute.Argument(0).AsText() ?? "", partition, sort);
    }

    private IndexModel ReadIndex(AttributeData attribute, string name)
    {
        var isLocal = attribute.DynaloomName() == "LocalIndex";
        var partition = isLocal ? null : ReadSide(attribute, name, "Partition", MostKeyAttributes) ?? Missing("Partition");
        var sort = ReadSide(attribute, name, "Sort", isLocal ? 1 : MostKeyAttributes) ?? (isLocal ? Missing("Sort") : null);
        if (isLocal && !tableHasSortKey)
            Report(attribute.Place(), name, "a local index needs a table with a sort key. Give the entity one, or use [GlobalIndex]");
        if (partition is { Template: null } && sort is { Template: null } && partition.Parts.Intersect(sort.Parts).FirstOrDefault() is { } both)
            Report(attribute.Place("SortProperties"), name, $"'{both.Name}' is on both sides of its key. Remove it from one");

        var keysOnly = attribute.Argument("KeysOnly").IsTrue();
        var projection = attribute.Argument("Projection").AsType();
        if (keysOnly && projection is not null)
            Report(attribute.Place("KeysOnly"), name, "it sets both KeysOnly and Projection. Keep one");

        return new(name, attribute.Argument("On").AsText() ?? name, partition, sort)
        {
            When = ReadWhen(attribute, name, partition?.Template ?? sort?.Template),
            KeysOnly = keysOnly && projection is null,
            Projection = projection is null ? null : ProjectionReader.Read(projection, scope, attribute.Place("Projection")),
        };

        KeyModel Missing(string side)
        {
            Report(attribute.Place(), name, $"it has no {side.ToLowerInvariant()} key. Set {side}Key or {side}Properties");
            return new(null, []) { IsInvalid = true };
        }
    }

    private KeyModel? ReadSide(AttributeData attribute, string name, string side, int most)
    {
        var (templateOption, propertiesOption, attributeOption) = (side + "Key", side + "Properties", side + "KeyAttribute");
        var template = attribute.Argument(templateOption).AsText();
        var properties = attribute.Argument(propertiesOption).AsTexts();
        var attributeName = attribute.Argument(attributeOption).AsText();
        if (template is not null && properties is not null)
            Report(attribute.Place(propertiesOption), name, $"it sets both {templateOption} and {propertiesOption}. Keep one");
        else if (properties is not null && (properties.Length == 0 || properties.Length > most || properties.Distinct().Count() < properties.Length))
            Report(attribute.Place(propertiesOption), name,
                $"{propertiesOption} takes {(most == 1 ? "one property" : $"1 to {most} different properties")}. To combine more, use a template");

        if (attributeName is not null && (template is null || attributeName.Length == 0))
            Report(attribute.Place(attributeOption), name,
                $"{attributeOption} names the attribute of a template, and cannot be empty. Remove it, or set {templateOption}");

        return template is not null ? new KeyReader(scope, attribute.Place(templateOption)).Template(template) with { Attribute = attributeName }
            : properties is not null ? new KeyReader(scope, attribute.Place(propertiesOption)).Natural(properties)
            : null;
    }

    private string? ReadWhen(AttributeData attribute, string name, string? anyTemplate)
    {
        var place = attribute.Place("When");
        if (attribute.Argument("When").AsText() is not { } when || scope.Resolve(when, place) is not { } property)
            return null;

        if (property.Value.Type != "bool")
            Report(place, name, $"'{when}' is not a bool. Name a bool property, which may be get-only");
        else if (anyTemplate is null)
            Report(place, name, "an item leaves an index by losing a templated key, and this one has none. Use a template on either side");
        return when;
    }

    private void Report(Location? place, string name, string problem) =>
        scope.Reporter.Report(Faults.InvalidIndex, place, $"The index '{name}' of '{scope.Type.Name}' is not valid: {problem}.");
}
