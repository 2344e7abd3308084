using Dynaloom.CompilerServices;
using Dynaloom.Keys;
using Dynaloom.Transport;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Batches;

/// <summary>Writes up to 25 items by BatchWriteItem, until none is left unprocessed. <paramref name="end"/> hears of each once.</summary>
internal sealed class BatchChunk(Action<BatchEntry, Exception?> end)
{
    private static readonly NameTable Unprocessed = new(["UnprocessedItems"]);

    public async Task SendAsync(BatchEntry[] entries, CancellationToken cancellationToken)
    {
        var context = entries[0].Write.Context;
        var options = entries[0].Write.Spec.Options;
        var leftovers = new Leftovers(options, context.Connection.TimeProvider);
        var pending = entries.ToList();
        foreach (var entry in entries)
            await entry.Write.PlanAsync(cancellationToken).ConfigureAwait(false);

        while (pending.Count > 0)
        {
            var (made, error) = await TrySendAsync(pending, options, cancellationToken).ConfigureAwait(false);
            pending.RemoveAll(made.Contains);
            made.ForEach(entry => end(entry, null));

            // DynamoDB refuses a whole batch for one bad item, without saying which.
            if (error is DynamoServiceException { Code: "ValidationException" } && pending.Count > 1)
            {
                foreach (var entry in pending)
                    await SendAsync([entry], cancellationToken).ConfigureAwait(false);
                return;
            }

            if (error is not null || (pending.Count > 0 && !await leftovers.PauseAsync(made.Count > 0, cancellationToken).ConfigureAwait(false)))
            {
                pending.ForEach(entry => end(entry, error ?? Leftovers.Error()));
                return;
            }
        }
    }

    private static List<(string, ItemKey)> ReadUnprocessed(ref WireReader reader, ILookup<string, BatchEntry> tables)
    {
        var keys = new List<(string, ItemKey)>();
        for (var table = reader.BeginObject(); table; table = reader.NextMember())
        {
            var context = Leftovers.TableNamed(reader.ReadName(), tables).Write.Context;
            for (var more = reader.BeginArray(); more; more = reader.NextElement())
            {
                // Each is {"PutRequest":{"Item":...}} or {"DeleteRequest":{"Key":...}}.
                for (var request = reader.BeginObject(); request; request = reader.NextMember())
                {
                    reader.ReadName();
                    for (var item = !reader.TryReadJsonNull() && reader.BeginObject(); item; item = reader.NextMember())
                    {
                        reader.ReadName();
                        keys.Add((context.TableName, context.Model.Layout.ReadKey(ref reader)));
                    }
                }
            }
        }

        return keys;
    }

    private async Task<(List<BatchEntry> Made, DynamoException? Error)> TrySendAsync(
        List<BatchEntry> pending, OperationOptions options, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        var sent = Write(writer, pending);
        if (sent.Count == 0)
            return (sent, null);

        try
        {
            var (context, tables) = (sent[0].Write.Context, sent.ToLookup(entry => entry.Write.Context.TableName));
            var call = new WireCall("BatchWriteItem", writer.Written)
            {
                Table = tables.Count == 1 ? context.TableName : null,
                Entity = sent.TrueForAll(entry => entry.Write.Context == context) ? context.Model.Name : null,
                Timeout = options.Timeout,
            };
            using var reply = await context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
            var left = Replies.Member(reply.Body.Span, Unprocessed, tables, ReadUnprocessed) ?? [];
            var made = sent.FindAll(entry => !left.Contains((entry.Write.Context.TableName, entry.Write.Key)));
            return made.Count + left.Count == sent.Count ? (made, null) : throw new MalformedReplyException("it has an unprocessed item that was not sent");
        }
        catch (DynamoException error)
        {
            return ([], error);
        }
        finally
        {
            sent.ForEach(entry => entry.Write.EvictFromCache());
        }
    }

    /// <summary>Writes as many entries as fit a request. One that cannot be encoded ends here, and leaves <paramref name="pending"/>.</summary>
    private List<BatchEntry> Write(WireWriter writer, List<BatchEntry> pending)
    {
        var written = new List<BatchEntry>(pending.Count);
        writer.WriteRaw("{\"RequestItems\":{"u8);
        foreach (var table in pending.ToLookup(entry => entry.Write.Context.TableName))
        {
            var (tableStart, before) = (writer.Length, written.Count);
            writer.WriteName(table.Key);
            writer.BeginArray();
            foreach (var entry in table)
            {
                var start = writer.Length;
                try
                {
                    entry.Write.Plan.Request.WriteInBatch(writer);
                    if (writer.Length <= Limits.RequestBytes || written.Count == 0)
                        written.Add(entry);
                    else
                        writer.Truncate(start);
                }
                catch (InvalidItemException error)
                {
                    writer.Truncate(start);
                    pending.Remove(entry);
                    end(entry, error);
                }
            }

            if (written.Count == before)
                writer.Truncate(tableStart);
            else
                writer.EndArray();
        }

        writer.EndObject();
        writer.EndObject();
        return written;
    }
}
