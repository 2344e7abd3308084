using System.ComponentModel;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Mapping;
using Dynaloom.Reads;
using Dynaloom.Relations;

namespace Dynaloom.CompilerServices;

/// <summary>Everything that a query or a scan has been told so far.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record QueryState
{
    private QueryState(EntityContext context, AccessPath path, object fields)
    {
        (Context, Path, Fields, Options) = (context, path, fields, context.Defaults);
        Rows = path.Index switch
        {
            { KeysOnly: true } => new KeyRows(context.Model),
            { Projection: IObjectCodec projection } => new ProjectionRows(context.Model, projection, path),
            _ => new EntityRows(context),
        };
    }

    internal EntityContext Context { get; }

    internal AccessPath Path { get; }

    internal object Fields { get; }

    internal RowReader Rows { get; init; }

    internal OperationOptions Options { get; init; }

    internal bool IsScan { get; private init; }

    /// <summary>The key parts that have a value: the partition's, and the first of the sort key's.</summary>
    internal PartValues Fixed { get; init; } = new([], []);

    /// <summary>The range on the next sort part.</summary>
    internal IReadOnlyList<SortBound> Range { get; init; } = [];

    internal Condition Filter { get; init; } = Condition.True;

    internal Visibility Visibility { get; init; }

    internal IncludeSpec[] Includes { get; init; } = [];

    internal bool IsDescending { get; init; }

    internal long Skip { get; init; }

    internal long? Take { get; init; }

    /// <summary>The number of segments that a scan is split into.</summary>
    internal int Segments { get; init; } = 1;

    /// <summary>The one segment to read, or null for all at once.</summary>
    internal int? Segment { get; init; }

    internal Property? NextPart => Array.Find(Path.Parts, part => !Fixed.Has(part));

    internal static QueryState Scan(EntityContext context, AccessPath path, object fields) => new(context, path, fields) { IsScan = true };

    /// <summary>A query whose parts, the partition's too, are all still to be given.</summary>
    internal static QueryState Unfixed(EntityContext context, AccessPath path, object fields) => new(context, path, fields);

    internal static QueryState Query(EntityContext context, AccessPath path, object fields, object?[] partition) =>
        Unfixed(context, path, fields) with { Fixed = new PartValues(path.PartitionParts, partition) };

    internal QueryState Fix(object? value) => this with { Fixed = Fixed.With(NextPart!, value) };
}
