using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Mapping;
using Dynaloom.Wire;

namespace Dynaloom.Items;

/// <summary>An entity at one moment: the item that the model writes of it, and its objects.</summary>
internal sealed record EntityImage(DynamoItem Item, Outline Outline)
{
    public static EntityImage Of(EntityMapper mapper, object entity) => new(mapper.Encode(entity), Outline.Of(mapper.Model.Codec, entity));

    public Traced Attribute(string name) => new(Item.GetValueOrDefault(name), Outline.Member(name));
}

/// <summary>Carries an entity's changes into its stored item, keeping what the model does not declare, at any depth.</summary>
internal readonly struct ItemMerge
{
    private readonly Rewrite _rewrites;
    private readonly bool _isConversion;

    private ItemMerge(Rewrite rewrites, bool isConversion) => (_rewrites, _isConversion) = (rewrites, isConversion);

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
    /// <param name="after">The changed entity.</param>
    /// <param name="rewrites">Which attributes take the model's form even where their value is unchanged.</param>
    /// <param name="isConversion">Whether the change is a migration's.</param>
    public static DynamoItem Apply(
        EntityModel model, DynamoItem stored, EntityImage before, EntityImage after, Func<string, bool> rewrites, bool isConversion = false)
    {
        var merged = new DynamoItem();
        foreach (var name in stored.Keys.Union(after.Item.Keys))
        {
            var merge = new ItemMerge(rewrites(name) ? RewriteFor(model, name) : Rewrite.Nothing, isConversion);
            try
            {
                merged.SetOrRemove(name, merge.Merge(stored.GetValueOrDefault(name), before.Attribute(name), after.Attribute(name)));
            }
            catch (ValueException error)
            {
                throw new InvalidItemException(model.Name, model.Layout.KeyOf(stored).ToString(), name, error.Message);
            }
        }

        var spared = Spared(model, stored, before, after, isConversion);
        foreach (var name in model.Layout.DerivedNames)
            merged.SetOrRemove(name, (spared.Contains(name) ? stored : after.Item).GetValueOrDefault(name));

        // The key is where the item is, however the model would spell it.
        foreach (var attribute in model.Primary.Attributes)
            merged[attribute.Name] = stored[attribute.Name];
        return merged;
    }

    /// <summary>The stored item in the current shape and form, with its index keys.</summary>
    public static DynamoItem Upgrade(EntityMapper mapper, DynamoItem stored)
    {
        var (model, version) = (mapper.Model, mapper.Model.Layout.SchemaVersionOf(stored));
        if (version == model.SchemaVersion)
        {
            var image = EntityImage.Of(mapper, mapper.Read(stored));
            return Apply(model, stored, image, image, _ => true);
        }

        var oldShape = model.Spec.Migrations[version - 1].From;
        EntityImage? before = null;
        object entity;
        using (mapper.Use())
            entity = model.Reader.Migrate(stored, old => before = new EntityImage(((Codec)oldShape).Encode(old)!.Entries, Outline.Of(oldShape, old)));
        return Apply(model, stored, before!, EntityImage.Of(mapper, entity), _ => true, isConversion: true);
    }

    /// <summary>The update that turns one item into the other.</summary>
    public static List<UpdateAction> Diff(DynamoItem from, DynamoItem to) =>
    [
        .. from.Keys.Union(to.Keys)
            .Where(name => !Equals(from.GetValueOrDefault(name), to.GetValueOrDefault(name)))
            .Select(name => UpdateAction.SetOrRemove(new AttributePath(name), to.GetValueOrDefault(name))),
    ];

    /// <summary>An index key that may be the only copy of something stays, unless the change itself gives it a new value.</summary>
    private static string[] Spared(EntityModel model, DynamoItem stored, EntityImage before, EntityImage after, bool isConversion)
    {
        var unexplained = model.HeldParts.UnexplainedKeys(stored, () => after.Item);
        string[] keys = [.. unexplained.Where(name => isConversion || Equals(before.Item.Find(name), after.Item.Find(name)))];

        // With the type, the item would pass for one of the library's own, whose keys say nothing more than its properties.
        var staysForeign = model.HeldParts.TypeShowsOwnItem && (keys.Length > 0 || model.HeldParts.MayHaveUndeclaredKeys(stored));
        return staysForeign ? [.. keys, model.TypeAttribute!] : keys;
    }

    private static Rewrite RewriteFor(EntityModel model, string name) =>
        model.PropertyStoredAs(name) is { HoldsComputedValues: true } ? Rewrite.Everything : Rewrite.AllButDigits;

    private DynamoValue? Merge(DynamoValue? stored, Traced before, Traced after)
    {
        if (after.Value is not { } changed)
            return before.Value is null ? stored : null;
        if (stored is null || before.Value is not { } seen || stored.Equals(seen))
            return changed;

        var isOneType = stored.Type == seen.Type && stored.Type == changed.Type;
        if (isOneType && before.Outline?.Codec?.Core is IDictionaryCodec dictionary)
            return MergeDictionary(stored, dictionary, before, after);
        if (isOneType && stored.Type == DynamoType.Map)
            return MergeEntries(stored.Entries, before, after);
        if (isOneType && stored.Type == DynamoType.List && stored.Elements.Length == seen.Elements.Length)
            return MergeElements(stored.Elements, before.Elements(), after.Elements());

        var areNumbers = stored.Type == changed.Type && stored.Type is DynamoType.Number or DynamoType.NumberSet;
        var keepsItsForm = _rewrites == Rewrite.Nothing || (_rewrites == Rewrite.AllButDigits && areNumbers);
        return seen.Equals(changed) && (keepsItsForm || !Respelling.KeepsContent(stored, before)) ? stored : changed;
    }

    /// <summary>A key in another spelling is the same entry, and no undeclared attribute.</summary>
    private DynamoValue MergeDictionary(DynamoValue stored, IDictionaryCodec dictionary, Traced before, Traced after)
    {
        var entries = Respelling.OfKeys(stored.Entries, dictionary);
        var keepsItsForm = _rewrites == Rewrite.Nothing || entries.Count < stored.Entries.Count;
        return keepsItsForm && before.Value!.Equals(after.Value) ? stored : MergeEntries(entries, before, after);
    }

    private DynamoValue MergeEntries(DynamoItem stored, Traced before, Traced after)
    {
        var merged = new DynamoItem();
        foreach (var name in stored.Keys.Union(after.Value!.Entries.Keys))
            merged.SetOrRemove(name, Merge(stored.GetValueOrDefault(name), before.Member(name), after.Member(name)));
        return new DynamoValue(DynamoType.Map, merged);
    }

    private DynamoValue MergeElements(DynamoValue[] stored, Traced[] before, Traced[] after)
    {
        ElementMarks[] was = [.. before.Zip(stored, (element, held) => new ElementMarks(element, held))];
        var origins = new ElementOrigins(was, Array.ConvertAll(after, element => new ElementMarks(element)), _isConversion);
        if (origins.IsAmbiguous && stored.Zip(before).Any(pair => HasUndeclared(pair.First, pair.Second.Value)))
        {
            throw new ValueException(
                "The list's elements hold attributes that the model does not declare, and the change does not show which element became which. "
                + "Declare them, give the elements an Id, or remove and add elements in separate writes.");
        }

        var merged = new DynamoValue[after.Length];
        foreach (var (index, element) in after.Index())
            merged[index] = origins.OriginOf(index) is { } origin ? Merge(stored[origin], before[origin], element)! : element.Value!;
        return DynamoValue.List(merged);
    }

    private static bool HasUndeclared(DynamoValue stored, DynamoValue? seen) => (stored.Type, seen?.Type) switch
    {
        (not DynamoType.Null, null) => true,
        (DynamoType.Map, DynamoType.Map) => stored.Entries.Any(entry => HasUndeclared(entry.Value, seen!.Entries.GetValueOrDefault(entry.Key))),
        (DynamoType.List, DynamoType.List) => stored.Elements.Zip(seen!.Elements).Any(pair => HasUndeclared(pair.First, pair.Second)),
        _ => false,
    };
}
