using System.Text;
using Dynaloom.Expressions;
using Dynaloom.Keys;
using Dynaloom.Transport;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Reads;

/// <summary>A query or a scan worked out into what the server is asked and what the client checks. Each shard or segment is one of its streams.</summary>
internal sealed class QueryRequest
{
    private readonly KeyRange _range;
    private readonly Condition _filter;
    private readonly AttributePath[]? _projection;
    private readonly BulkWork? _bulk;

    public QueryRequest(QuerySpec spec, bool keepsKeys = false)
    {
        Spec = spec;
        _bulk = spec.Options.Bulk ?? (spec.IsScan ? spec.Options.BeginBulkWork(spec.Context.Connection) : null);
        var (model, path) = (spec.Context.Model, spec.Path);
        KeyNames = model.Layout.PositionNamesIn(path);
        _range = spec.IsScan || spec.Rows.SeesEverything ? KeyRange.Everything : KeyRange.For(spec);
        SortCondition = _range.Condition;

        var filter = spec.Filter;
        if (!spec.Rows.SeesEverything)
            filter &= model.Conditions.Visible(spec.Visibility, spec.Context.Now);

        // An index of keys alone lacks the type attribute, and DynamoDB refuses a filter on what a global one lacks. The keys tell the type.
        if (!spec.Rows.SeesEverything && path.Index is not { KeysOnly: true })
            filter &= model.Conditions.OfThisType;

        (_filter, var onKeys) = spec.IsScan || !ReadsKeys(filter, path) ? (filter, Condition.True) : SplitOffKeys(filter, path);
        Residual = onKeys & _range.Residual;

        KeepsKeys = keepsKeys || (path.Shards > 1 && !spec.IsScan);
        if (KeepsKeys || Residual != Condition.True)
        {
            Inspected = [.. KeyNames.Union(Residual.Paths.Select(used => used.Root))];
            InspectedTable = new NameTable(Inspected);
        }

        // A partial index holds little else, and a global one refuses a projection of what it lacks.
        if (spec.Rows.Needs is { } needs && !path.IsPartial)
        {
            var ownNeeds = KeyNames.Concat(Inspected).Append(model.TypeAttribute).Append(model.SchemaAttribute).OfType<string>();
            _projection = [.. needs, .. ownNeeds.Select(name => new AttributePath(name))];
        }
    }

    public QuerySpec Spec { get; }

    public string Action => Spec.IsScan ? "Scan" : "Query";

    /// <summary>The attributes of a position: the index's keys and the table's.</summary>
    public string[] KeyNames { get; }

    /// <summary>What the key condition asks of the sort key.</summary>
    public Condition SortCondition { get; init; }

    public Condition Residual { get; }

    /// <summary>Whether each row's position is kept, for merging shards or making cursors.</summary>
    public bool KeepsKeys { get; }

    /// <summary>The attributes that the client reads of each item for itself.</summary>
    public string[] Inspected { get; } = [];

    public NameTable? InspectedTable { get; }

    public bool MatchesNothing => SortCondition == Condition.False || _filter == Condition.False;

    public int[] Streams => (MatchesNothing, Spec.Segment, Spec.IsScan ? Spec.Segments : Spec.Path.Shards) switch
    {
        (true, _, _) => [],
        (_, { } segment, _) => [segment],
        (_, _, 1) => [0],
        (_, _, var count) => [.. Enumerable.Range(0, count)],
    };

    /// <summary>What makes it this query and no other. It leaves out the time, against which expiry is tested.</summary>
    public string Identity => string.Join(
        '\n', Spec.Context.TableName, Spec.Context.Model.Name, Spec.Path.Index?.On, Spec.IsScan ? "scan" : KeyCondition(0), _range.Residual, Spec.Filter,
        (int)Spec.Visibility, Spec.IsDescending, Spec.Path.Shards, Spec.Segments, Spec.Segment);

    /// <summary>Whether an item with these keys is in the index, and in the part of it that is read.</summary>
    public bool HoldsKeysOf(DynamoItem item)
    {
        if (!Array.TrueForAll(Spec.Path.Attributes, attribute => item.ContainsKey(attribute.Name)))
            return false;

        var shard = Spec.Context.Model.Layout.KeyOf(item).Shard(Spec.Path.Shards);
        return Spec.IsScan || ((KeyCondition(shard) & _range.Residual).Matches(item) && !IsBeforeStart(item));
    }

    public WireCall Write(WireWriter writer, int stream, DynamoItem? after, int? limit, bool descending)
    {
        var (context, index) = (Spec.Context, Spec.Path.Index?.On);
        var expressions = ExpressionWriter.Rent();
        writer.BeginObject();
        writer.WriteMember("\"TableName\":"u8, context.TableName);
        writer.WriteMember("\"IndexName\":"u8, index);
        expressions.Write(writer, "\"KeyConditionExpression\":"u8, Spec.IsScan ? Condition.True : KeyCondition(stream));
        expressions.Write(writer, "\"FilterExpression\":"u8, _filter);
        expressions.Write(writer, _projection);
        expressions.Finish(writer);
        if (descending)
            writer.WriteRaw("\"ScanIndexForward\":false"u8);
        if (Spec.Options.ConsistentRead == true && !Spec.Path.IsGlobal)
            writer.WriteRaw("\"ConsistentRead\":true"u8);
        new PagePosition(after, limit, stream, Spec.Segments).WriteMembers(writer);
        writer.EndObject();
        var partition = !Spec.IsScan && context.Connection.TracksPartitionKeys ? Spec.Path.Build(Spec.Path.Partition[0], Spec.Fixed, stream) : null;
        return context.Call(Action, writer.Written, Spec.Options, partition) with { Index = index, Bulk = _bulk };
    }

    public OperationPlan Explain()
    {
        var start = new StartPositions(this);
        return new(start.LeavesNothing ? [] : Streams.Select(stream => Explain(stream, start.Inside)));
    }

    private static bool ReadsKeys(Condition condition, AccessPath path)
    {
        foreach (var key in path.Attributes)
        {
            if (condition.Reads(key.Name))
                return true;
        }

        return false;
    }

    /// <summary>DynamoDB refuses a query's filter on the keys being queried, so those tests are made here.</summary>
    private static (Condition Sent, Condition OnKeys) SplitOffKeys(Condition filter, AccessPath path)
    {
        var onKeys = filter.Conjuncts.ToLookup(test => ReadsKeys(test, path) && test.CanEvaluate());
        return (Condition.All(onKeys[false]), Condition.All(onKeys[true]));
    }

    private bool IsBeforeStart(DynamoItem item)
    {
        if (Spec.StartAfter is not { } start)
            return false;

        var order = Spec.Path.Sort.Select(key => ValueOrder.Compare(item[key.Name], start[key.Name])).FirstOrDefault(order => order != 0);
        return Spec.IsDescending ? order > 0 : order < 0;
    }

    private PlannedRequest Explain(int stream, DynamoItem? after)
    {
        using var writer = new WireWriter();
        Write(writer, stream, after, RowStream.FirstLimit(Spec.Take + Spec.Skip), Spec.IsDescending);
        var subject = $"{Spec.Context.Model.Name} by {Spec.Path}";
        var purpose = Spec.IsScan ? $"scans {subject}" : $"queries {subject}, where {KeyCondition(stream)}";
        var looksForItsStart = after is not null && Streams.Length > 1;
        return new PlannedRequest(Action, purpose, looksForItsStart ? null : Encoding.UTF8.GetString(writer.Written.Span));
    }

    private Condition KeyCondition(int shard)
    {
        var partition = Condition.True;
        foreach (var attribute in Spec.Path.Partition)
            partition &= Condition.Is(attribute.Path, Spec.Path.Build(attribute, Spec.Fixed, shard));
        return partition & SortCondition;
    }
}
