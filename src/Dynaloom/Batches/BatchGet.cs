using Dynaloom.CompilerServices;
using Dynaloom.Keys;
using Dynaloom.Reads;
using Dynaloom.Relations;
using Dynaloom.Transport;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Batches;

/// <summary>Reads up to 100 distinct items by BatchGetItem, until none is left unprocessed. A key that is asked for twice is read once.</summary>
internal sealed class BatchGet(IEnumerable<IGrouping<(string Table, ItemKey Key), GetOperation>> items, Dictionary<GetOperation, object?> results)
{
    private static readonly NameTable Members = new(["Responses", "UnprocessedKeys"]);
    private static readonly NameTable KeysMember = new(["Keys"]);

    private Dictionary<(string Table, ItemKey Key), GetOperation[]> _pending = items.ToDictionary(item => item.Key, item => item.ToArray());

    public static async Task<ReadResults> RunAsync(
        DynamoDatabase database, IEnumerable<GetOperation> gets, BatchOptions? options, CancellationToken cancellationToken)
    {
        options ??= BatchOptions.Default;
        var results = new Dictionary<GetOperation, object?>();
        foreach (var get in gets)
        {
            database.RequireOwn(get?.Spec.Context);
            results[get!] = null;
        }

        var done = 0L;
        var chunks = results.Keys.GroupBy(get => (get.Spec.Context.TableName, get.Spec.Key)).Chunk(Limits.BatchGetKeys).ToArray();
        await options.ForEachAsync(chunks, async (chunk, token) =>
        {
            await new BatchGet(chunk, results).RunAsync(token).ConfigureAwait(false);
            options.Progress?.Report(Interlocked.Add(ref done, chunk.Sum(item => item.Count())));
        }, cancellationToken).ConfigureAwait(false);
        await IncludeLoader.LoadAsync(results, options, cancellationToken).ConfigureAwait(false);
        return new ReadResults(results);
    }

    private async Task RunAsync(CancellationToken cancellationToken)
    {
        var first = _pending.Values.First()[0].Spec;
        var leftovers = new Leftovers(first.Options, first.Context.Connection.TimeProvider);
        while (true)
        {
            var asked = _pending.Count;
            var tables = _pending.Values.SelectMany(gets => gets).Select(get => get.Spec).ToLookup(get => get.Context.TableName);
            using (var writer = new WireWriter())
            {
                Write(writer, tables);
                var onlyTable = tables.Count == 1 ? tables.First().Key : null;
                var call = new WireCall("BatchGetItem", writer.Written) { Table = onlyTable, Timeout = first.Options.Timeout };
                using var reply = await first.Context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
                Read(reply.Body.Span, tables);
            }

            if (_pending.Count == 0)
                return;
            if (!await leftovers.PauseAsync(progressed: _pending.Count < asked, cancellationToken).ConfigureAwait(false))
                throw Leftovers.Error();
        }
    }

    private static void Write(WireWriter writer, ILookup<string, GetSpec> tables)
    {
        writer.WriteRaw("{\"RequestItems\":{"u8);
        foreach (var table in tables)
        {
            writer.WriteName(table.Key);
            writer.WriteRaw(table.Any(get => get.IsConsistent) ? "{\"ConsistentRead\":true,\"Keys\":["u8 : "{\"Keys\":["u8);
            foreach (var get in table.DistinctBy(get => get.Key))
                get.Context.Model.Writer.WriteKey(writer, get.Key);
            writer.EndArray();
            writer.EndObject();
        }

        writer.EndObject();
        writer.EndObject();
    }

    private void Read(ReadOnlySpan<byte> body, ILookup<string, GetSpec> tables)
    {
        var unprocessed = new Dictionary<(string, ItemKey), GetOperation[]>();
        var reader = new WireReader(body);
        var answered = false;
        for (var more = reader.BeginObject(); more; more = reader.NextMember())
        {
            var member = reader.ReadName(Members);
            answered |= member == 0;
            if (member < 0)
            {
                reader.Skip();
                continue;
            }

            for (var next = !reader.TryReadJsonNull() && reader.BeginObject(); next; next = reader.NextMember())
            {
                var context = Leftovers.TableNamed(reader.ReadName(), tables).Context;
                if (member == 0)
                    ReadItems(ref reader, context);
                else
                    Replies.Member(ref reader, KeysMember, (this, context, unprocessed), ReadUnprocessed);
            }
        }

        reader.EndDocument();
        _pending = answered ? unprocessed : throw new MalformedReplyException("it has no Responses");
    }

    private static int ReadUnprocessed(ref WireReader reader, (BatchGet Batch, EntityContext Context, Dictionary<(string, ItemKey), GetOperation[]> Into) state)
    {
        for (var more = reader.BeginArray(); more; more = reader.NextElement())
        {
            var key = state.Context.Model.Layout.ReadKey(ref reader);
            state.Into[(state.Context.TableName, key)] = state.Batch.Asked(state.Context, key);
        }

        return 0;
    }

    private static object? ReadItem(WireReader item, GetSpec get)
    {
        if (get.Rows is null)
            return get.Context.ReadVisible(ref item, get.Visibility);
        return get.Rows.TryRead(ref item, out var row) ? row : null;
    }

    private void ReadItems(ref WireReader reader, EntityContext table)
    {
        for (var more = reader.BeginArray(); more; more = reader.NextElement())
        {
            var start = reader;
            foreach (var get in Asked(table, table.Model.Layout.ReadKey(ref reader)))
            {
                var entity = ReadItem(start, get.Spec);
                lock (results)
                    results[get] = entity;
            }
        }
    }

    private GetOperation[] Asked(EntityContext table, ItemKey key) =>
        _pending.GetValueOrDefault((table.TableName, key)) ?? throw new MalformedReplyException("it has an item that was not asked for");
}
