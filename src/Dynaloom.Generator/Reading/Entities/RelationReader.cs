using Dynaloom.Generator.Reading.Shapes;
using Dynaloom.Generator.Reading.Values;

namespace Dynaloom.Generator.Reading.Entities;

/// <summary>Resolves one relation against the entities of its database: its target, its foreign key, and the key or index that serves it.</summary>
internal sealed class RelationReader(EntitySource owner, RelationDeclaration declaration, IReadOnlyList<EntitySource> entities)
{
    private readonly ReadContext _context = owner.Scope.Context;

    private AttributeData Attribute => declaration.Attribute;

    private string Label => declaration.Member.Label;

    /// <summary>Belongs-to relations come first, as the others take their foreign keys and the indexes that they add.</summary>
    public static void ReadAll(IReadOnlyList<EntitySource> entities)
    {
        var declared = entities.SelectMany(entity => entity.Scope.Relations.Select(declaration => (entity, declaration)));
        foreach (var (entity, declaration) in declared.OrderBy(pair => pair.declaration.Kind != RelationKind.BelongsTo))
        {
            if (new RelationReader(entity, declaration, entities).Read() is { } relation)
                entity.Relations.Add(relation);
        }
    }

    private RelationModel? Read()
    {
        var projected = _context.AttributesOf(declaration.Element).Find("Projection")?.Argument(0).AsType();
        if (Listed(projected ?? declaration.Element) is not { } target || IsBroken(owner) || IsBroken(target))
            return null;

        var member = declaration.Member;
        var property = new PropertyModel(member.Name, ValueReader.Invalid(member.Symbol.Type)) { Setter = Accessors.ForSetter(member, _context.Compilation) };
        var element = projected is null ? target.Model.Name : ProjectionReader.Read(declaration.Element, target.Scope, member.Place);
        if (element is null)
            return null;

        var relation = new RelationModel(property, declaration.Kind, element, target.Model.Name, []);
        return declaration.Kind switch
        {
            RelationKind.BelongsTo => ReadParent(relation, target),
            RelationKind.ManyToMany => ReadLinked(relation, target),
            _ => ReadChildren(relation, target),
        };
    }

    private static bool IsBroken(EntitySource entity) => entity.Model.PartitionKey.IsInvalid || entity.Model.SortKey?.IsInvalid == true;

    private static EquatableArray<string> Names(IEnumerable<PropertyModel> properties) => [.. properties.Select(property => property.Name)];

    private RelationModel? ReadParent(RelationModel relation, EntitySource parent)
    {
        if (ForeignKey(owner, parent, parent.Model.KeyParts, declaration.Member.Name, declaration.ForeignKey) is not { } foreignKey)
            return null;

        RelationIndexReader.Add(owner, declaration, foreignKey);
        return relation with { ForeignKey = Names(foreignKey) };
    }

    private RelationModel? ReadChildren(RelationModel relation, EntitySource child)
    {
        var named = Attribute.Argument("References").AsTexts();
        if (named?.FirstOrDefault(name => owner.Model.Shape.Find(name) is null) is { } unknown)
            return Report(Faults.InvalidForeignKey, $"References names '{unknown}', which is no stored property of '{owner.Name}'");

        IReadOnlyList<PropertyModel> referenced = named is null ? owner.Model.KeyParts : [.. named.Select(name => owner.Model.Shape.Find(name)!)];
        var foreignKey = named is null ? KeyHeldBy(child, owner, declaration.ForeignKey) : ForeignKey(child, owner, referenced, owner.Scope.Type.Name, declaration.ForeignKey);
        return foreignKey is null ? null : WithIndex(relation with { References = Names(referenced) }, child, foreignKey);
    }

    private RelationModel? ReadLinked(RelationModel relation, EntitySource target)
    {
        if (Attribute.Sets("References"))
            return Report(Faults.InvalidLink, "a link holds primary keys. Remove References");

        if (Listed(Attribute.Argument(0).AsType()) is not { } link || IsBroken(link) || KeyHeldBy(link, owner, declaration.ForeignKey) is not { } near
            || KeyHeldBy(link, target, Attribute.Argument("TargetKey").AsTexts(), besides: near) is not { } far)
        {
            return null;
        }

        if (near.SequenceEqual(far))
            return Report(Faults.InvalidLink, $"both ends are ({string.Join(", ", Names(near))}). Name the far end's properties with TargetKey");
        if (!new HashSet<PropertyModel>(link.Model.KeyParts).SetEquals(near.Concat(far)))
            return Report(Faults.InvalidLink, $"the primary key of '{link.Name}' must be made of exactly ({string.Join(", ", Names(near.Union(far)))}), so that a pair has one link");
        return WithIndex(relation with { References = Names(owner.Model.KeyParts), Link = link.Model.Name, TargetKey = Names(far) }, link, near);
    }

    private RelationModel? WithIndex(RelationModel relation, EntitySource queried, List<PropertyModel> foreignKey)
    {
        var entity = queried.Model;
        var serving = entity.Indexes.Where(index => ForeignKeys.Serves(entity, index, foreignKey)).ToList();
        var parts = string.Join(", ", Names(foreignKey));
        relation = relation with { ForeignKey = Names(foreignKey) };
        if (Attribute.Argument("Index").AsText() is { } chosen)
        {
            return serving.Exists(index => index.Name == chosen)
                ? relation with { Index = chosen }
                : Report(Faults.RelationNeedsIndex, $"'{queried.Name}' has no index '{chosen}' that holds whole items and whose key begins with ({parts}). "
                    + (serving.Count == 0 ? "Add one" : $"Use one of: {string.Join(", ", serving.Select(index => index.Name))}"));
        }

        if (ForeignKeys.Serves(entity, null, foreignKey))
            return relation;
        if (serving.Find(index => !ForeignKeys.IsSparse(entity, index, foreignKey)) is { } found)
            return relation with { Index = found.Name };
        if (serving is [var sparse, ..])
            return Report(Faults.RelationNeedsIndex, $"the index '{sparse.Name}' leaves out some items of '{queried.Name}'. If that is meant, set Index = \"{sparse.Name}\"; if not, add another");

        var slot = Enumerable.Range(1, entity.Indexes.Count + 1).Select(number => $"gsi{number}").First(name => entity.Indexes.All(index => index.Slot != name));
        var template = string.Concat(foreignKey.Select(part => $"#{{{part.Name}}}"));
        return Report(Faults.RelationNeedsIndex,
            $"no key or index of '{queried.Name}' begins with ({parts}), so loading it would take a scan. Give '{queried.Name}' a [BelongsTo(On = \"{slot}\")] to '{owner.Name}', or "
            + $"[GlobalIndex(\"By{owner.Scope.Type.Name}\", On = \"{slot}\", PartitionKey = \"{owner.Scope.Type.Name.ToUpperInvariant()}{template}\", SortKey = \"{entity.StoredName.ToUpperInvariant()}\")]");
    }

    /// <summary>The properties that hold an entity's primary key: those named, those of the holder's one belongs-to, or those found by name.</summary>
    private List<PropertyModel>? KeyHeldBy(EntitySource holder, EntitySource held, string[]? names, List<PropertyModel>? besides = null)
    {
        var parents = holder.Relations.Where(other => other.Kind == RelationKind.BelongsTo && other.Target == held.Model.Name)
            .Select(other => other.ForeignKey).Where(key => besides is null || !key.SequenceEqual(Names(besides))).Distinct().ToList();
        if (names is null && parents.Count > 1)
        {
            Report(Faults.InvalidForeignKey, $"'{holder.Name}' points at '{held.Name}' by ({string.Join(") and by (", parents.Select(key => string.Join(", ", key)))}). Name the one that is meant");
            return null;
        }

        return ForeignKey(holder, held, held.Model.KeyParts, held.Scope.Type.Name, names ?? (parents is [var only] ? [.. only] : null));
    }

    private List<PropertyModel>? ForeignKey(EntitySource holder, EntitySource held, IReadOnlyList<PropertyModel> referenced, string role, string[]? names)
    {
        var found = ForeignKeys.Find(holder.Model.Shape, referenced, role, names, out var problem);
        if (holder == held && found?.SequenceEqual(held.Model.KeyParts) == true && found.SequenceEqual(referenced))
            problem = "its foreign key would be the item's own key. Name the properties that point at the other item";
        if (problem is null)
            return found;

        Report(Faults.InvalidForeignKey, problem);
        return null;
    }

    private EntitySource? Listed(ITypeSymbol? named)
    {
        var type = named is null ? null : Catalog.TargetOf(named) ?? named;
        var entity = entities.FirstOrDefault(candidate => candidate.Scope.Type.SameAs(type));
        if (entity is null && type?.TypeKind != TypeKind.Error)
            Report(Faults.InvalidRelation, $"'{type?.Display()}' is not an entity of the database that lists '{owner.Name}'. List it in one of that database's tables");
        return entity;
    }

    private RelationModel? Report(DiagnosticDescriptor fault, string problem)
    {
        owner.Report(fault, declaration.Place, $"The relation '{Label}' is not valid: {problem}.");
        return null;
    }
}
