using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Writes;

namespace Dynaloom.Migrations;

/// <summary>Compares one stored item with what the model would store, and works out the write that closes the gap. It sends nothing.</summary>
internal sealed class ItemReview(EntityContext context, DynamoItem stored)
{
    private readonly EntityModel _model = context.Model;

    public EntityContext Context => context;

    public DynamoItem Stored => stored;

    public ItemKey Key { get; } = context.Model.Layout.KeyOf(stored);

    /// <summary>Null where the item is left alone: it has expired, or has a fault that no write mends.</summary>
    public object? Entity { get; private set; }

    public List<UpdateAction> Changes { get; private set; } = [];

    /// <summary>What the write mends.</summary>
    public List<Finding> Mended { get; } = [];

    /// <summary>What it does not.</summary>
    public List<Finding> Left { get; } = [];

    /// <summary>The write to the item itself. With no changes it serves a transaction as a check.</summary>
    public WriteRequest Request => new(RequestKind.Update, context.TableName) { Model = _model, Key = Key, Actions = Changes, Condition = Guard() };

    public Finding Finding(FindingKind kind, string message) => new(kind, context.TableName, _model.Name, Key.ToString(), message);

    /// <summary>The finding for an error, whose message starts with the entity and the key that the finding has already.</summary>
    public Finding Finding(FindingKind kind, Exception error) => Finding(kind, error is ItemException known
        ? error.Message[((known.Key is null ? known.Entity : $"{known.Entity} {known.Key}").Length + ": ".Length)..]
        : error.Message);

    public void Compare()
    {
        if (_model.Conditions.Expired(context.Now).Matches(stored))
            return;

        // Steps, converters, constructors and computed properties are the user's code, and may throw anything.
        try
        {
            var entity = _model.Reader.Read(stored);
            var key = _model.Writer.KeyOf(entity);
            if (key != Key)
            {
                Left.Add(Finding(FindingKind.WrongKey, $"its properties give the key {key}. Correct the model's key, or move the item in a data migration."));
                return;
            }

            Changes = ChangesFor(entity);
            Entity = entity;
            Describe();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Left.Add(Finding(error switch
            {
                NewerSchemaException => FindingKind.NewerSchema,
                InvalidItemException => FindingKind.Unwritable,
                _ => FindingKind.Unreadable,
            }, error));
        }
    }

    private List<UpdateAction> ChangesFor(object entity)
    {
        var target = ItemMerge.Upgrade(_model, stored, entity);
        var changes = ItemMerge.Diff(stored, target);
        if (changes.Count == 0)
            return changes;

        _model.Writer.CheckSize(target, Key);
        if (ItemLayout.SchemaVersionOf(stored) < _model.SchemaVersion)
        {
            // An undeclared attribute that is kept may have the name of a new property, and another type.
            _model.Reader.Read(target);
        }
        else if (changes.Exists(IsRespelling))
        {
            // A converter that encrypts gives other bytes each time. Rewriting its values would never end.
            var again = ItemMerge.Upgrade(_model, stored, entity);
            changes.RemoveAll(change => IsRespelling(change) && !Equals(change.Path.Find(again), change.Constant));
        }

        return changes;
    }

    private bool IsRespelling(UpdateAction change) =>
        stored.ContainsKey(change.Path.Root) && _model.PropertyStoredAs(change.Path.Root) is { IsComputed: false };

    private void Describe()
    {
        if (ItemLayout.SchemaVersionOf(stored) is var version && version < _model.SchemaVersion)
        {
            Mended.Add(Finding(FindingKind.OlderSchema, $"it has schema version {version}, and the model has {_model.SchemaVersion}."));
            return;
        }

        foreach (var alike in Changes.GroupBy(change => KindOf(change.Path.Root)))
            Mended.Add(Finding(alike.Key, string.Join("; ", alike.Select(Difference)) + "."));
    }

    private FindingKind KindOf(string attribute) =>
        _model.Indexes.Any(index => index.Derived.Any(key => key.Name == attribute)) ? FindingKind.IndexKey
        : _model.PropertyStoredAs(attribute) is { IsComputed: true } ? FindingKind.ComputedValue
        : FindingKind.StoredForm;

    // Findings end up in logs, so they name attributes and leave out their values.
    private string Difference(UpdateAction change) => $"'{change.Path}' " + (stored.Find(change.Path.Root), change.Constant) switch
    {
        (_, null) => "should be absent",
        (null, _) => "is missing",
        var (was, now) when was.Type != now.Type => $"is stored as {was.Type}, and the model writes {now.Type}",
        _ => "is not as the model writes it",
    };

    /// <summary>An item in the current shape is pinned only by what the write depends on, so that a busy counter in it is no obstacle.</summary>
    private Condition Guard()
    {
        var changed = Changes.Select(change => change.Path.Root);
        var inputs = _model.Indexes.SelectMany(index => index.Inputs)
            .Concat(_model.Uniques.SelectMany(rule => rule.Inputs))
            .Concat(_model.Properties.Where(property => property.IsComputed))
            .SelectMany(_model.SourcesOf)
            .Where(source => source.IsStored)
            .Select(source => source.StoredName);
        string[] names = [.. changed.Union(inputs), EntityModel.SchemaAttribute];
        if (ItemLayout.SchemaVersionOf(stored) == _model.SchemaVersion && names.Length <= ItemConditions.MostGuardedAttributes)
            return _model.Conditions.Unchanged(stored, names);

        // Other tools may write without raising a version, so it does not vouch for a list or a map that is overwritten.
        var whole = _model.Conditions.Unchanged(stored);
        var bulky = changed.Where(name => stored.Find(name)?.Type is DynamoType.List or DynamoType.Map).Except(whole.Paths.Select(path => path.Root));
        return whole & Condition.All(bulky.Select(name => Condition.Still(new AttributePath(name), stored)));
    }
}
