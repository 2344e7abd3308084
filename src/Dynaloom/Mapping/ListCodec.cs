using System.ComponentModel;
using Dynaloom.Mapping;
using Dynaloom.Wire;

namespace Dynaloom.CompilerServices;

/// <summary>An array or a list, stored as <c>L</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ListCodec<TList, T> : CollectionCodec<TList, T>
    where TList : IEnumerable<T>
{
    internal ListCodec(Codec<T> element, Func<ReadOnlySpan<T>, TList> create, bool nullableElements)
        : base(element, create, nullableElements)
    {
    }

    internal override DynamoType? StoredType => DynamoType.List;

    /// <inheritdoc/>
    public override bool TryRead(ref WireReader reader, out TList value)
    {
        value = default!;
        if (!reader.BeginValue(DynamoType.List))
            return false;

        var buffer = default(ElementBuffer<T>);
        for (var more = reader.BeginArray(); more; more = reader.NextElement())
            buffer.Add(Element.ReadElement(ref reader, NullableElements));
        reader.EndValue();
        value = Create(buffer.Elements);
        buffer.Dispose();
        return true;
    }

    internal override void Write(WireWriter writer, TList value)
    {
        writer.BeginContainer(DynamoType.List);
        foreach (var element in Elements(value))
            Element.WriteElement(writer, element, NullableElements);
        writer.EndContainer(DynamoType.List);
    }
}
