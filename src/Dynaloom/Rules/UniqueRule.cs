using System.Text;
using Dynaloom.CompilerServices;
using Dynaloom.Keys;

namespace Dynaloom.Rules;

/// <summary>A unique constraint. Each value in use has a marker item that names its owner, and that expires with it.</summary>
internal sealed class UniqueRule(EntityModel model, Property[] properties, bool ignoreCase)
{
    public const string OwnerAttribute = "_owner";

    public Property[] Properties => properties;

    /// <summary>The properties that decide an item's marker.</summary>
    public IEnumerable<Property> Inputs => properties.Concat(new[] { model.DeletedAt, model.ExpiresAt }.OfType<Property>());

    /// <summary>The marker that an entity holds: none while it is deleted, or one of the values is null.</summary>
    public string? MarkerOf(object? entity) => entity is null || model.DeletedAt?.GetValue(entity) is not null ? null : MarkerOf(new PartValues(entity));

    public string? MarkerOf(PartValues values)
    {
        var root = new FieldSlot(model, (Codec)model.Codec);
        var stored = Array.ConvertAll(properties, property => root.Member(property).Encode(values[property]));
        return Array.Exists(stored, value => value is null)
            ? null
            : MarkerTable.Id(MarkerTable.Unique, model, properties, stored.Select(value => Fold(value!)));
    }

    /// <summary>The marker changes that a write needs when it turns one entity into another. Either may be absent.</summary>
    public static List<MarkerChange> Changes(EntityContext context, ItemKey key, object? before, object? after)
    {
        var changes = new List<MarkerChange>();
        foreach (var rule in context.Model.Uniques)
        {
            var (held, wanted) = (rule.MarkerOf(before), rule.MarkerOf(after));
            if (held is not null && held != wanted)
                changes.Add(new MarkerChange(context, rule, held, key, Claims: false));
            if (wanted is not null && (held != wanted || !Equals(rule.ExpiryOf(before!), rule.ExpiryOf(after!))))
                changes.Add(new MarkerChange(context, rule, wanted, key, Claims: true) { Expiry = rule.ExpiryOf(after!) });
        }

        return changes;
    }

    public static ItemKey? OwnerOf(EntityModel model, DynamoItem marker) =>
        marker.Find(OwnerAttribute) is { } owner ? model.Layout.KeyOf(DynamoItem.FromDynamoJson(Encoding.UTF8.GetBytes(owner.AsText()))) : null;

    public DynamoValue? ExpiryOf(object entity) => model.ExpiresAt?.Codec.Encode(model.ExpiresAt.GetValue(entity));

    private string Fold(DynamoValue value) => ignoreCase && value.Type == DynamoType.Text ? value.AsText().ToUpperInvariant() : ItemKey.Text(value);
}
