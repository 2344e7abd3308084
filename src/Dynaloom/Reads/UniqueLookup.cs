using Dynaloom.Keys;
using Dynaloom.Rules;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Reads;

/// <summary>Finds an item by a unique value: its marker names the owner. Both reads are consistent.</summary>
internal static class UniqueLookup
{
    public static async Task<object?> FindAsync(EntityContext context, UniqueRule rule, object?[] values, CancellationToken cancellationToken)
    {
        if (rule.MarkerOf(new PartValues(rule.Properties, values)) is not { } id || await OwnerAsync(context, id, cancellationToken).ConfigureAwait(false) is not { } owner)
            return null;

        // The value may have moved on between the two reads.
        var entity = await new GetSpec(context, owner, context.Defaults).AsConsistent().GetRawAsync(null, cancellationToken).ConfigureAwait(false) is { } item
            && Expressions.ConditionEvaluator.Matches(context.Model.Conditions.Visible(Items.Visibility.Live, context.Now), item)
                ? context.Model.Reader.TryRead(item)
                : null;
        return rule.MarkerOf(entity) == id ? context.AfterRead(entity!) : null;
    }

    public static async Task<ItemKey?> OwnerAsync(EntityContext context, string markerId, CancellationToken cancellationToken)
    {
        var table = MarkerTable.NameFor(context);
        using var writer = new WireWriter();
        writer.BeginObject();
        writer.WriteMember("\"TableName\":"u8, table);
        writer.WriteRaw("\"ConsistentRead\":true,\"Key\":"u8);
        ValueWire.WriteItem(writer, MarkerTable.Key(context.Model, MarkerTable.Unique, markerId));
        writer.EndObject();

        var call = new WireCall("GetItem", writer.Written) { Table = table, Entity = context.Model.Name, Timeout = context.Defaults.Timeout };
        using var reply = await context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
        return Replies.RawItem(reply.Body.Span, Replies.Item) is { } marker ? UniqueRule.OwnerOf(context.Model, marker) : null;
    }
}
