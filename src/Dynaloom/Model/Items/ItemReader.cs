using System.Diagnostics.CodeAnalysis;
using Dynaloom.CompilerServices;
using Dynaloom.Mapping;
using Dynaloom.Wire;

namespace Dynaloom.Items;

/// <summary>Turns a whole item into an entity or a projection, passing over items of other entities.</summary>
/// <param name="model">The entity.</param>
/// <param name="codec">The entity's codec, or a projection's.</param>
/// <param name="upgrades">Whether older items go through the migration steps. They cannot where only some attributes were fetched.</param>
internal sealed class ItemReader(EntityModel model, IObjectCodec codec, bool upgrades)
{
    private readonly NameTable _marked = new(model.Layout.MarkedNames);
    private readonly NameTable _typeName = new([model.Name]);
    private readonly bool _migrates = upgrades && model.SchemaVersion > 1;

    /// <summary>Whatever it gives, it leaves the reader after the item, with the item's marks.</summary>
    public bool TryRead(ref WireReader reader, [NotNullWhen(true)] out object? value)
    {
        var start = reader.Position;
        reader.Marks = default;
        reader.Marks[ItemMarks.Start] = start;
        if (!_migrates)
        {
            // Attributes come in any order, so the item is read on trust, and what it is gets checked afterwards.
            var before = reader;
            try
            {
                value = codec.ReadAttributes(ref reader);
                return IsOurs(reader) && StoredVersion(reader, start) > 0;
            }
            catch (Exception error) when (error is ValueException or not (DynamoException or OutOfMemoryException))
            {
                reader = before;
            }
        }

        return TryReadWithCare(ref reader, start, out value);
    }

    /// <summary>Reads an item that is known to be of this entity.</summary>
    public object Read(DynamoItem item) =>
        TryRead(item) ?? throw new UnreadableItemException(model.Name, model.Layout.KeyOf(item).ToString(), "", "the item under this key is of another type.");

    public object? TryRead(DynamoItem item)
    {
        using var writer = new WireWriter();
        ValueWire.WriteItem(writer, item);
        var reader = new WireReader(writer.Written.Span);
        return TryRead(ref reader, out var value) ? value : null;
    }

    /// <summary>Reads an item in the given shape, as it is stored.</summary>
    public object ReadAs(IObjectCodec shape, WireReader reader)
    {
        var start = reader.Marks[ItemMarks.Start] = reader.Position;
        try
        {
            return shape.ReadAttributes(ref reader);
        }
        catch (ValueException error)
        {
            var path = WirePath.AtEnd(reader.From(start), valueWasRead: error.MissingAttribute is null);
            path = error.MissingAttribute is null ? path : $"{path}.{error.MissingAttribute}".TrimStart('.');
            throw new UnreadableItemException(model.Name, KeyText(reader.At(start)), path, error.Message, error.InnerException);
        }
        catch (Exception error) when (ValueException.IsRefusal(error) || error is NullReferenceException)
        {
            var reason = $"a constructor or a setter refused what is stored. {error.Message}";
            throw new UnreadableItemException(model.Name, KeyText(reader.At(start)), WirePath.AtEnd(reader.From(start), valueWasRead: false), reason, error);
        }
    }

    private bool TryReadWithCare(ref WireReader reader, int start, [NotNullWhen(true)] out object? value)
    {
        for (var more = reader.BeginObject(); more; more = reader.NextMember())
        {
            if (reader.ReadName(_marked) is >= 0 and var mark)
                reader.Marks[mark] = reader.Position;
            reader.Skip();
        }

        value = null;
        if (!IsOurs(reader))
            return false;

        var version = StoredVersion(reader, start);
        if (!_migrates || version == model.SchemaVersion)
        {
            value = ReadAs(codec, reader.At(start));
            return true;
        }

        value = codec == model.Codec ? Migrate(reader.At(start), version) : ProjectMigrated(reader.At(start), version);
        return true;
    }

    private object ProjectMigrated(WireReader item, int version)
    {
        var mapper = EntityMapper.For(model);
        object entity;
        using (mapper.Use())
            entity = Migrate(item, version);
        return Read(mapper.Encode(entity));
    }

    /// <summary>Reads an item of an older version, and shows its old shape to <paramref name="beforeSteps"/>.</summary>
    public object Migrate(DynamoItem item, Action<object> beforeSteps)
    {
        using var json = new WireWriter();
        ValueWire.WriteItem(json, item);
        return Migrate(new WireReader(json.Written.Span), model.Layout.SchemaVersionOf(item), beforeSteps);
    }

    private object Migrate(WireReader item, int version, Action<object>? beforeSteps = null)
    {
        var value = ReadAs(model.Spec.Migrations[version - 1].From, item);
        TransformMemo.Current?.CarryToNewerShape();
        beforeSteps?.Invoke(value);
        for (; version < model.SchemaVersion; version++)
        {
            try
            {
                value = model.Spec.Migrations[version - 1].Apply(value) ?? throw new InvalidOperationException("It returned null.");
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw new UnreadableItemException(model.Name, KeyText(item), "", $"the migration from version {version} failed. {error.Message}", error);
            }
        }

        return KeepManagedValues(value, item);
    }

    /// <summary>A step that leaves one of these out must not reset a version, or bring back a deleted item.</summary>
    private object KeepManagedValues(object entity, WireReader item)
    {
        DynamoItem? stored = null;
        foreach (var property in model.Properties)
        {
            if (property.Role != PropertyRole.None && property.IsUnset(entity)
                && (stored ??= ValueWire.ReadItem(ref item)).Find(property.StoredName) is { } kept && kept.Type == property.Codec.StoredType)
            {
                try
                {
                    entity = property.SetValue(entity, property.Codec.Decode(kept));
                }
                catch (ValueException error)
                {
                    var key = model.Layout.KeyOf(stored).ToString();
                    throw new UnreadableItemException(model.Name, key, property.StoredName, error.Message, error.InnerException);
                }
            }
        }

        return entity;
    }

    private bool IsOurs(in WireReader reader)
    {
        if (!model.IsTemplated)
            return true;

        var type = reader.At(reader.Marks[ItemMarks.Type]);
        if (type.Position == 0)
            return model.Layout.Recognizes(ItemLayout.MarkedKey(reader));

        return type.BeginValue() switch
        {
            DynamoType.Text => type.ReadText(_typeName) == 0,
            DynamoType.Null => model.Layout.Recognizes(ItemLayout.MarkedKey(reader)),
            _ => false,
        };
    }

    private int StoredVersion(in WireReader reader, int start)
    {
        var version = reader.Marks[ItemMarks.Schema] == 0 ? 1 : ItemLayout.SchemaVersionOf(ItemLayout.Marked(reader, ItemMarks.Schema));
        return version <= model.SchemaVersion ? version : throw new NewerSchemaException(model.Name, KeyText(reader.At(start)), version, model.SchemaVersion);
    }

    private string KeyText(WireReader reader) => model.Layout.ReadKey(ref reader).ToString();
}
