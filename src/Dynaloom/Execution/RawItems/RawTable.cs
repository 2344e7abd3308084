using System.Runtime.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Keys;
using Dynaloom.Reads;
using Dynaloom.Transport;
using Dynaloom.Wire;
using Dynaloom.Writes;

namespace Dynaloom.RawItems;

/// <summary>Gets, scans and writes a table's items as they are stored, of any entity or of none. Reads are consistent.</summary>
internal sealed record RawTable(DynamoConnection Connection, string Name, string[] KeyNames)
{
    private const int MostUnsettled = 3;

    public OperationOptions Options { get; init; } = OperationOptions.None;

    /// <summary>The entity that telemetry counts its calls for.</summary>
    public string? Entity { get; init; }

    /// <summary>The same table for bulk work, such as a backfill or an import. It goes on where the connection's retries end.</summary>
    public RawTable In(BulkWork? bulk) => bulk is null ? this : this with { Options = Options with { Bulk = bulk } };

    public ItemKey KeyOf(DynamoItem item) => new(item[KeyNames[0]], KeyNames is [_, var sort] ? item[sort] : null);

    public DynamoItem ToItem(ItemKey key)
    {
        var item = new DynamoItem { [KeyNames[0]] = key.Partition };
        if (key.Sort is not null)
            item[KeyNames[1]] = key.Sort;
        return item;
    }

    public DynamoItem KeyItemOf(DynamoItem item) => ToItem(KeyOf(item));

    public async Task<DynamoItem?> GetAsync(DynamoItem key, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        RawReads.WriteGet(writer, Name, key);
        using var reply = await SendAsync(Call("GetItem", writer, Resend.Safe), cancellationToken).ConfigureAwait(false);
        return Replies.RawItem(reply.Body.Span, Replies.Item);
    }

    public async Task<(List<DynamoItem> Items, DynamoItem? Next)> ScanPageAsync(PagePosition page, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        RawReads.WriteScan(writer, Name, page);
        using var reply = await SendAsync(Call("Scan", writer, Resend.Safe), cancellationToken).ConfigureAwait(false);
        return RawReads.ReadPage(reply.Body.Span);
    }

    public async Task<(List<DynamoItem> Items, DynamoItem? Next)> QueryPageAsync(DynamoValue partition, DynamoItem? after, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        RawReads.WriteQuery(writer, Name, Condition.Is(new AttributePath(KeyNames[0]), partition), new PagePosition(after));
        using var reply = await SendAsync(Call("Query", writer, Resend.Safe), cancellationToken).ConfigureAwait(false);
        return RawReads.ReadPage(reply.Body.Span);
    }

    public async IAsyncEnumerable<DynamoItem> ScanAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        DynamoItem? after = null;
        do
        {
            (var items, after) = await ScanPageAsync(new PagePosition(after), cancellationToken).ConfigureAwait(false);
            foreach (var item in items)
                yield return item;
        }
        while (after is not null);
    }

    /// <summary>Makes one write, and gives the item that was asked for.</summary>
    public async Task<DynamoItem?> WriteAsync(WriteRequest request, Resend resend, ReplyItem wanted, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        request.WriteAlone(writer, wanted);
        using var reply = await SendAsync(Call(request.Action, writer, resend), cancellationToken).ConfigureAwait(false);
        return Replies.RawItem(reply.Body.Span, Replies.Attributes);
    }

    /// <summary>
    /// Makes one write, or several as a transaction, and returns false where a condition failed or another write was in the way.
    /// After a lost reply it is sent again, so false may also mean that it has been made: callers look again.
    /// </summary>
    public async Task<bool> TryWriteAsync(WriteRequest[] requests, CancellationToken cancellationToken)
    {
        try
        {
            if (requests is [var only])
                await WriteAsync(only, Resend.Safe, ReplyItem.None, cancellationToken).ConfigureAwait(false);
            else
                await TransactAsync(requests, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (DynamoServiceException error) when (error.Code is WriteFailures.ConditionFailed or WriteFailures.Conflict)
        {
            return false;
        }
        catch (DynamoServiceException error) when (WriteFailures.IsCancellation(error))
        {
            var refusal = WriteFailures.ReasonsOf(error).Find(IsForGood);
            if (refusal.Code is null)
                return false;

            throw new DynamoServiceException(refusal.Message ?? error.Message, WriteFailures.Invalid, error.StatusCode, default);
        }
    }

    public WireCall Call(string action, WireWriter body, Resend resend) =>
        new(action, body.Written, resend) { Table = Name, Entity = Entity, Timeout = Options.Timeout, Bulk = Options.Bulk };

    /// <summary>The one way in which its requests go.</summary>
    public async Task<WireReply> SendAsync(WireCall call, CancellationToken cancellationToken)
    {
        var mayRepeat = call is { Bulk: not null, Resend: Resend.Safe };
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
            }
            catch (OutcomeUnknownException) when (mayRepeat && attempt < MostUnsettled && !call.Bulk!.HasStalled)
            {
                // It is safe to repeat, and a fresh call gets a plain answer.
            }
        }
    }

    private static bool IsForGood(CancellationReason reason) => reason.Code is not (null or CancellationReason.ConditionFailed) && !reason.IsPassing;

    private async Task TransactAsync(WriteRequest[] requests, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        TransactionRequest.Write(writer, requests, FreshToken.Next());
        using var reply = await SendAsync(Call(TransactionRequest.Action, writer, Resend.Safe), cancellationToken).ConfigureAwait(false);
        Replies.Check(reply.Body.Span);
    }
}
