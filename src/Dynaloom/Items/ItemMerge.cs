using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Wire;

namespace Dynaloom.Items;

/// <summary>Carries an entity's changes into its stored item, keeping what the model does not declare, at any depth.</summary>
internal static class ItemMerge
{
    /// <summary>Which unchanged values take the model's form.</summary>
    private enum Rewrite
    {
        Nothing,

        /// <summary>A stored number may have more digits than the property that reads it, and keeps them.</summary>
        AllButDigits,

        /// <summary>For an attribute with computed values inside, where a number that differs is stale.</summary>
        Everything,
    }

    /// <param name="model">The entity.</param>
    /// <param name="stored">The item as it is stored.</param>
    /// <param name="before">What the model sees of it: the item read and written again.</param>
    /// <param name="after">The changed entity, written.</param>
    /// <param name="rewrites">Which attributes take the model's form even where their value is unchanged.</param>
    public static DynamoItem Apply(EntityModel model, DynamoItem stored, DynamoItem before, DynamoItem after, Func<string, bool> rewrites)
    {
        var merged = new DynamoItem();
        foreach (var name in stored.Keys.Union(after.Keys))
        {
            var rewrite = !rewrites(name) ? Rewrite.Nothing
                : model.PropertyStoredAs(name) is { HoldsComputedValues: true } ? Rewrite.Everything
                : Rewrite.AllButDigits;
            merged.SetOrRemove(name, Merge(stored.GetValueOrDefault(name), before.GetValueOrDefault(name), after.GetValueOrDefault(name), rewrite));
        }

        foreach (var name in model.Layout.DerivedNames)
            merged.SetOrRemove(name, after.GetValueOrDefault(name));

        // The key is where the item is, however the model would spell it.
        foreach (var attribute in model.Primary.Attributes)
            merged[attribute.Name] = stored[attribute.Name];
        return merged;
    }

    /// <summary>The stored item in the current shape and form, with its index keys.</summary>
    public static DynamoItem Upgrade(EntityModel model, DynamoItem stored, object? entity = null)
    {
        var after = model.Writer.Encode(entity ?? model.Reader.Read(stored));
        var version = ItemLayout.SchemaVersionOf(stored);
        if (version == model.SchemaVersion)
            return Apply(model, stored, after, after, _ => true);

        var oldShape = model.Spec.Migrations[version - 1].From;
        using var json = new WireWriter();
        ValueWire.WriteItem(json, stored);
        var before = ((Codec)oldShape).Encode(model.Reader.ReadAs(oldShape, new WireReader(json.Written.Span)))!.Entries;
        return Apply(model, stored, before, after, _ => true);
    }

    /// <summary>The update that turns one item into the other.</summary>
    public static List<UpdateAction> Diff(DynamoItem from, DynamoItem to) =>
    [
        .. from.Keys.Union(to.Keys)
            .Where(name => !Equals(from.GetValueOrDefault(name), to.GetValueOrDefault(name)))
            .Select(name => UpdateAction.SetOrRemove(new AttributePath(name), to.GetValueOrDefault(name))),
    ];

    private static DynamoValue? Merge(DynamoValue? stored, DynamoValue? before, DynamoValue? after, Rewrite rewrites)
    {
        if (after is null)
            return before is null ? stored : null;
        if (stored is null || before is null || stored.Equals(before))
            return after;

        if (stored.Type == before.Type && stored.Type == after.Type && stored.Type == DynamoType.Map)
        {
            var (merged, kept, old, changed) = (new DynamoItem(), stored.Entries, before.Entries, after.Entries);
            foreach (var name in kept.Keys.Union(changed.Keys))
                merged.SetOrRemove(name, Merge(kept.GetValueOrDefault(name), old.GetValueOrDefault(name), changed.GetValueOrDefault(name), rewrites));
            return new DynamoValue(DynamoType.Map, merged);
        }

        if (stored.Type == before.Type && stored.Type == after.Type && stored.Type == DynamoType.List && stored.Elements.Length == before.Elements.Length)
            return MergeElements(stored.Elements, before.Elements, after.Elements, rewrites);

        var areNumbers = stored.Type == after.Type && stored.Type is DynamoType.Number or DynamoType.NumberSet;
        return (rewrites == Rewrite.Nothing || (rewrites == Rewrite.AllButDigits && areNumbers)) && before.Equals(after) ? stored : after;
    }

    /// <summary>An unchanged element is found wherever it has moved to. A changed one is taken to be the one that was in its place.</summary>
    private static DynamoValue MergeElements(DynamoValue[] stored, DynamoValue[] before, DynamoValue[] after, Rewrite rewrites)
    {
        var unclaimed = before.Index()
            .GroupBy(entry => entry.Item.ToString(), entry => entry.Index)
            .ToDictionary(group => group.Key, group => new Queue<int>(group));
        var origins = Array.ConvertAll(after, element => unclaimed.GetValueOrDefault(element.ToString())?.TryDequeue(out var index) == true ? index : -1);
        var claimed = origins.ToHashSet();
        return DynamoValue.List(after.Select((element, index) =>
        {
            var origin = origins[index] >= 0 ? origins[index] : after.Length == before.Length && !claimed.Contains(index) ? index : -1;
            return origin < 0 ? element : Merge(stored[origin], before[origin], element, rewrites)!;
        }));
    }
}
