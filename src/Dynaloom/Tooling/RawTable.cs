using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Dynaloom.Batches;
using Dynaloom.CompilerServices;
using Dynaloom.Keys;
using Dynaloom.Reads;
using Dynaloom.Transport;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Tooling;

/// <summary>The requests that move whole items of any entity, or of none. Reads are consistent.</summary>
internal sealed class RawTable(DynamoConnection connection, string name, string[] keyNames)
{
    private static readonly ReplyShape GetReply = new(new(["Responses", "UnprocessedKeys"]), ["{[", "{K["]);
    private static readonly ReplyShape WriteReply = new(new(["UnprocessedItems"]), ["{[{{"]);

    public ItemKey KeyOf(DynamoItem item) => new(item[keyNames[0]], keyNames is [_, var sort] ? item[sort] : null);

    public DynamoItem KeyItemOf(DynamoItem item) => ToItem(KeyOf(item));

    public async IAsyncEnumerable<DynamoItem> ScanAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        DynamoItem? start = null;
        do
        {
            (var items, start) = await ScanPageAsync(start, cancellationToken).ConfigureAwait(false);
            foreach (var item in items)
                yield return item;
        }
        while (start is not null);
    }

    /// <summary>The stored items among distinct keys.</summary>
    public async Task<IReadOnlyDictionary<ItemKey, DynamoItem>> GetAsync(IEnumerable<ItemKey> keys, BatchOptions options, CancellationToken cancellationToken)
    {
        var found = new ConcurrentDictionary<ItemKey, DynamoItem>();
        await options.ForEachAsync(keys.Select(ToItem).Chunk(Limits.BatchGetKeys), (chunk, token) => UntilProcessedAsync([.. chunk], async pending =>
        {
            var (items, left) = await SendAsync("BatchGetItem", GetReply, Resend.Safe, writer =>
            {
                BeginRequestItems(writer);
                writer.WriteRaw("{\"ConsistentRead\":true,\"Keys\":["u8);
                pending.ForEach(key => ValueWire.WriteItem(writer, key));
                writer.EndArray();
                writer.EndObject();
                writer.EndObject();
            }, token).ConfigureAwait(false);
            items.ForEach(item => found[KeyOf(item)] = item);
            return left;
        }, token), cancellationToken).ConfigureAwait(false);
        return found;
    }

    public Task PutAsync(DynamoItem item, bool onlyIfAbsent, CancellationToken cancellationToken) =>
        SendAsync("PutItem", WriteReply, onlyIfAbsent ? Resend.Conditional : Resend.Safe, writer =>
        {
            writer.WriteMember("\"TableName\":"u8, name);
            writer.WriteName("Item");
            ValueWire.WriteItem(writer, item);
            if (!onlyIfAbsent)
                return;
            writer.WriteRaw("\"ConditionExpression\":\"attribute_not_exists(#k)\",\"ExpressionAttributeNames\":{"u8);
            writer.WriteMember("\"#k\":"u8, keyNames[0]);
            writer.EndObject();
        }, cancellationToken);

    public ValueTask PutManyAsync(List<DynamoItem> items, CancellationToken cancellationToken) => UntilProcessedAsync(items, async pending =>
        (await SendAsync("BatchWriteItem", WriteReply, Resend.Safe, writer =>
        {
            BeginRequestItems(writer);
            writer.BeginArray();
            foreach (var item in pending)
            {
                writer.WriteRaw("{\"PutRequest\":{\"Item\":"u8);
                ValueWire.WriteItem(writer, item);
                writer.EndObject();
                writer.EndObject();
            }

            writer.EndArray();
            writer.EndObject();
        }, cancellationToken).ConfigureAwait(false)).First, cancellationToken);

    /// <summary>The items or keys under each of a reply's members of interest.</summary>
    private static (List<DynamoItem> First, List<DynamoItem> Second) Read(ReadOnlySpan<byte> body, ReplyShape shape)
    {
        List<DynamoItem>[] found = [[], []];
        var reader = new WireReader(body);
        for (var more = reader.BeginObject(); more; more = reader.NextMember())
        {
            var member = reader.ReadName(shape.Members);
            if (member < 0)
                reader.Skip();
            else if (!reader.TryReadJsonNull())
                Descend(ref reader, shape.Routes[member], found[member]);
        }

        reader.EndDocument();
        return (found[0], found[1]);
    }

    /// <summary>Follows a route to items: <c>[</c> into each element, <c>{</c> into each member, and <c>K</c> into the member <c>Keys</c>.</summary>
    private static void Descend(ref WireReader reader, ReadOnlySpan<char> route, List<DynamoItem> items)
    {
        if (route.IsEmpty)
        {
            items.Add(ValueWire.ReadItem(ref reader));
            return;
        }

        var inArray = route[0] == '[';
        for (var more = inArray ? reader.BeginArray() : reader.BeginObject(); more; more = inArray ? reader.NextElement() : reader.NextMember())
        {
            if (!inArray && reader.ReadName() != "Keys" && route[0] == 'K')
                reader.Skip();
            else if (!reader.TryReadJsonNull())
                Descend(ref reader, route[1..], items);
        }
    }

    private async Task<(List<DynamoItem> Items, DynamoItem? Next)> ScanPageAsync(DynamoItem? after, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        RawReads.WriteScan(writer, name, after);
        using var reply = await connection.SendAsync(new WireCall("Scan", writer.Written) { Table = name }, cancellationToken).ConfigureAwait(false);
        return RawReads.ReadPage(reply.Body.Span);
    }

    private DynamoItem ToItem(ItemKey key)
    {
        var item = new DynamoItem { [keyNames[0]] = key.Partition };
        if (key.Sort is not null)
            item[keyNames[1]] = key.Sort;
        return item;
    }

    private void BeginRequestItems(WireWriter writer)
    {
        writer.WriteRaw("\"RequestItems\":{"u8);
        writer.WriteName(name);
    }

    private async ValueTask UntilProcessedAsync(
        List<DynamoItem> pending, Func<List<DynamoItem>, Task<List<DynamoItem>>> send, CancellationToken cancellationToken)
    {
        var leftovers = new Leftovers(OperationOptions.None, connection.TimeProvider);
        while (await send(pending).ConfigureAwait(false) is { Count: > 0 } left)
            pending = await leftovers.PauseAsync(left.Count < pending.Count, cancellationToken).ConfigureAwait(false) ? left : throw Leftovers.Error();
    }

    private async Task<(List<DynamoItem> First, List<DynamoItem> Second)> SendAsync(
        string action, ReplyShape shape, Resend resend, Action<WireWriter> writeMembers, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        writer.BeginObject();
        writeMembers(writer);
        writer.EndObject();
        using var reply = await connection.SendAsync(new WireCall(action, writer.Written, resend) { Table = name }, cancellationToken).ConfigureAwait(false);
        return Read(reply.Body.Span, shape);
    }

    /// <summary>The members of a reply that hold items or keys, and for each the route to them.</summary>
    private sealed record ReplyShape(NameTable Members, string[] Routes);
}
