using Dynaloom.CompilerServices;
using Dynaloom.Mapping;
using Dynaloom.Values;

namespace Dynaloom.Items;

/// <summary>The objects that an entity is made of at one moment, laid out as its item is. Two outlines show where a change has put each object.</summary>
internal sealed class Outline
{
    private readonly Dictionary<string, Outline> _members = [];
    private readonly List<Outline> _elements = [];

    private Outline(object instance, Codec? codec) => (Instance, Codec) = (instance, codec);

    public object Instance { get; }

    /// <summary>Null for an element that is null.</summary>
    public Codec? Codec { get; }

    /// <summary>For an object: the properties that hold its state.</summary>
    public Property[] Properties { get; private set; } = [];

    public static Outline Of(IObjectCodec codec, object entity) => Of((Codec)codec, entity, depth: 0);

    public Outline? Member(string name) => _members.GetValueOrDefault(name);

    public Outline? Element(int index) => _elements.ElementAtOrDefault(index);

    private static Outline Of(Codec codec, object value, int depth)
    {
        var outline = new Outline(value, codec);

        // Encoding refuses a cycle, and has the better error for it.
        if (depth > Limits.Nesting)
            return outline;

        if (codec.Core is IObjectCodec owner)
            outline.AddProperties(owner.For(value), depth);
        else if (codec.Core is IContainerCodec { Element.Core: IObjectCodec or IContainerCodec } container)
            outline.AddEntries(container, depth);
        return outline;
    }

    private void AddProperties(IObjectCodec codec, int depth)
    {
        Properties = Array.FindAll(codec.Properties, property => property is { IsStored: true, IsComputed: false });
        foreach (var property in Properties)
        {
            if (property.GetValue(Instance) is { } member)
                _members[property.StoredName] = Of(property.Codec, member, depth + 1);
        }
    }

    private void AddEntries(IContainerCodec container, int depth)
    {
        foreach (var (step, entry) in container.Entries(Instance))
        {
            var inner = entry is null ? new Outline(new object(), codec: null) : Of(container.Element, entry, depth + 1);
            if (container is IDictionaryCodec)
                _members[step[1..^1]] = inner;
            else
                _elements.Add(inner);
        }
    }
}

/// <summary>A value as the model writes it, with the objects that it was written from where those are known.</summary>
internal readonly record struct Traced(DynamoValue? Value, Outline? Outline)
{
    public Traced Member(string name) => new(Value!.Entries.GetValueOrDefault(name), Outline?.Member(name));

    public Traced[] Elements()
    {
        var outline = Outline;
        return [.. Value!.Elements.Select((element, index) => new Traced(element, outline?.Element(index)))];
    }
}
