using System.Collections.Immutable;
using System.ComponentModel;
using Dynaloom.Mapping;

namespace Dynaloom.CompilerServices;

/// <summary>What lists and sets share.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class CollectionCodec<TCollection, T> : Codec<TCollection>, IContainerCodec
    where TCollection : IEnumerable<T>
{
    private protected CollectionCodec(Codec<T> element, Func<ReadOnlySpan<T>, TCollection> create, bool nullableElements)
    {
        Element = element;
        Create = create;
        NullableElements = nullableElements;
    }

    Codec IContainerCodec.Element => Element;

    bool IContainerCodec.NullableElements => NullableElements;

    internal override object Form => (StoredType, Element.Form);

    internal override IEnumerable<Codec> Children => [Element];

    private protected Codec<T> Element { get; }

    private protected Func<ReadOnlySpan<T>, TCollection> Create { get; }

    private protected bool NullableElements { get; }

    IEnumerable<(string Step, object? Value)> IContainerCodec.Entries(object container) =>
        Elements((TCollection)container).Select((element, index) => ($"[{index}]", (object?)element));

    object IContainerCodec.CreateFrom(object elements) => Create(((IEnumerable<T>)elements).ToArray());

    internal override object Normalize(object value, int depth) =>
        Create(Elements((TCollection)value).Select(element => element is null ? element : (T)Element.Normalize(element, depth + 1)).ToArray());

    /// <summary>A default <see cref="ImmutableArray{T}"/> throws when enumerated; it counts as empty.</summary>
    private protected static IEnumerable<T> Elements(TCollection collection) => collection is ImmutableArray<T> { IsDefault: true } ? [] : collection;
}
