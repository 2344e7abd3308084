using Dynaloom.Rules;
using Dynaloom.Values;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>The actions of one TransactWriteItems: the writes in the caller's order, then their markers.</summary>
internal sealed class TransactionRequest
{
    public const string Action = "TransactWriteItems";

    public TransactionRequest(IReadOnlyList<Write> writes)
    {
        RefuseSharedItems(writes);
        Entries = [.. writes.Select(write => (write, (MarkerChange?)null))];

        // DynamoDB takes one action for an item, so a value that one write frees and another takes passes between them in one.
        var markers = writes.SelectMany(write => write.Plan.Markers, (write, marker) => (Write: write, Marker: marker));
        foreach (var changes in markers.GroupBy(change => (change.Marker.Context.TableName, change.Marker.Id)))
        {
            var claims = changes.Where(change => change.Marker.Claims).ToArray();
            var release = changes.FirstOrDefault(change => !change.Marker.Claims);
            Rejected.AddRange(claims.Skip(1).Select(claim => (claim.Write, (DynamoException)claim.Marker.Violation())));
            Entries.Add(claims is [var (write, claim), ..] ? (write, claim with { FormerOwner = release.Marker?.Owner }) : release);
        }

        CheckCount(Entries.Count);
    }

    public List<(Write Write, MarkerChange? Marker)> Entries { get; }

    /// <summary>Writes that want a unique value which an earlier one of the same transaction takes.</summary>
    public List<(Write Write, DynamoException Error)> Rejected { get; } = [];

    public static void CheckCount(int actions)
    {
        if (actions > Limits.TransactionActions)
        {
            throw new InvalidExpressionException(
                $"A transaction takes up to {Limits.TransactionActions} actions, and each unique value taken or freed is one. Split it, or use a batch.");
        }
    }

    public static void RefuseSharedItems(IEnumerable<Write> writes)
    {
        if (writes.GroupBy(write => (write.Context.TableName, write.Key)).FirstOrDefault(group => group.Skip(1).Any())?.First() is { } shared)
        {
            throw new InvalidExpressionException(
                $"{shared.Model.Name} {shared.Key}: a transaction takes one operation for each item. Make one of them, with If for a check.");
        }
    }

    public void Write(WireWriter writer, string? token) => Write(writer, Entries.Select(entry => entry.Marker?.ToRequest() ?? entry.Write.Plan.Request), token);

    public static void Write(WireWriter writer, IEnumerable<WriteRequest> requests, string? token)
    {
        writer.WriteRaw("{\"TransactItems\":["u8);
        foreach (var request in requests)
            request.WriteInTransaction(writer);
        writer.EndArray();
        writer.WriteMember("\"ClientRequestToken\":"u8, token);
        writer.EndObject();
    }
}
