using Dynaloom.CompilerServices;

namespace Dynaloom.Keys;

/// <summary>Builds an entity's access paths in the order of their declaration, and finds the key attributes that they share.</summary>
internal sealed class AccessPathBuilder
{
    private readonly TableModel _table;
    private readonly string _entity;
    private readonly Func<string, Property> _propertyNamed;
    private readonly List<AccessPath> _indexes = [];

    public AccessPathBuilder(TableModel table, EntitySpec spec, Func<string, Property> propertyNamed)
    {
        (_table, _entity, _propertyNamed) = (table, spec.Name, propertyNamed);
        Primary = new AccessPath(_entity, Side(spec.PartitionKey, table.PartitionKeyAttribute, false), Side(spec.SortKey, table.SortKeyAttribute, true));
        foreach (var natural in Primary.Attributes.Where(attribute => attribute.Template is null))
            natural.Parts[0].Codec.UseForKey();
    }

    public AccessPath Primary { get; }

    public AccessPath Add(IndexSpec index)
    {
        var declared = Array.Find(_table.IndexAttributes, names => names.Index == index.On);
        var partition = index.PartitionKey is null ? Primary.Partition : IndexSide(index.PartitionKey, declared.PartitionKey ?? index.On + "pk", false);
        var sort = IndexSide(index.SortKey, declared.SortKey ?? index.On + "sk", true);
        if (IsUnconditional(index))
        {
            Property[] parts = [.. partition.Concat(sort).SelectMany(attribute => attribute.Parts)];
            var wider = _indexes.FindAll(earlier => HoldsEveryItemWith(parts, earlier));
            partition = SharedOr(partition, wider.SelectMany(earlier => earlier.Partition.Intersect(earlier.Derived)));
            sort = SharedOr(sort, wider.SelectMany(earlier => earlier.Sort.Intersect(earlier.Derived)));
        }

        var taken = _indexes.SelectMany(earlier => earlier.Derived).Concat(Primary.Attributes);
        _indexes.Add(new AccessPath(_entity, partition, sort, taken, index, index.When is null ? null : _propertyNamed(index.When)));
        return _indexes[^1];
    }

    private static bool IsUnconditional(IndexSpec index) => index is { When: null, Shards: 1 };

    private static bool HoldsEveryItemWith(Property[] parts, AccessPath index) =>
        IsUnconditional(index.Index!) && !index.Parts.Where(part => part.IsNullable).Except(parts).Any();

    private static KeyAttribute[] SharedOr(KeyAttribute[] side, IEnumerable<KeyAttribute> written) =>
        Array.ConvertAll(side, own => written.FirstOrDefault(other => other.Name == own.Name && other.Template!.Text == own.Template?.Text) ?? own);

    /// <summary>An index may reuse an attribute of the table's key, which is then spelled as the table spells it.</summary>
    private KeyAttribute[] IndexSide(KeySpec? key, string defaultAttribute, bool isSortKey)
    {
        var reused = key?.Text is null
            ? null
            : Array.Find(Primary.Attributes, own => own.Template is not null && own.Name == (key.Attribute ?? defaultAttribute));
        return reused is null ? Side(key, defaultAttribute, isSortKey) : [reused];
    }

    private KeyAttribute[] Side(KeySpec? key, string defaultAttribute, bool isSortKey) =>
        key is null ? []
        : key.Text is null ? Array.ConvertAll(key.Names, name => new KeyAttribute(_propertyNamed(name), isSortKey))
        : [new KeyAttribute(key.Attribute ?? defaultAttribute, new KeyTemplate(key.Text, _propertyNamed, isSortKey), isSortKey)];
}
