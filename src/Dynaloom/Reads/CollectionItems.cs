using System.ComponentModel;

namespace Dynaloom.CompilerServices;

/// <summary>The entities that a collection's query found.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CollectionItems
{
    private readonly List<(int Entity, object Item)> _rows;

    internal CollectionItems(List<(int, object)> rows) => _rows = rows;

    /// <summary>Those of the entity at a position in the collection's declaration.</summary>
    public IReadOnlyList<T> Of<T>(int entity) => [.. _rows.Where(row => row.Entity == entity).Select(row => (T)row.Item)];
}
