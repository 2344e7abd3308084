using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Rules;
using Dynaloom.Wire;

namespace Dynaloom.Reads;

/// <summary>Finds an item by a unique value: its marker names the owner. Both reads are consistent.</summary>
internal static class UniqueLookup
{
    public static async Task<object?> FindAsync(EntityContext context, UniqueRule rule, object?[] values, CancellationToken cancellationToken)
    {
        if (rule.MarkerOf(new PartValues(rule.Properties, values)) is not { } id)
            return null;
        if (await OwnerAsync(context, id, cancellationToken).ConfigureAwait(false) is not { } owner)
            return null;

        var item = await new GetSpec(context, owner, context.Defaults).AsConsistent().GetRawAsync(null, cancellationToken).ConfigureAwait(false);
        if (item is null || !context.Model.Conditions.Visible(Visibility.Live, context.Now).Matches(item))
            return null;

        // The value may have moved on between the two reads.
        var entity = context.Model.Reader.TryRead(item);
        return rule.MarkerOf(entity) == id ? context.AfterRead(entity!) : null;
    }

    public static async Task<ItemKey?> OwnerAsync(EntityContext context, string markerId, CancellationToken cancellationToken)
    {
        using var writer = new WireWriter();
        RawReads.WriteGet(writer, MarkerTable.NameFor(context), MarkerTable.Key(context.Model, MarkerTable.Unique, markerId));
        using var reply = await context.Connection.SendAsync(MarkerTable.Call(context, "GetItem", writer.Written), cancellationToken).ConfigureAwait(false);
        return Replies.RawItem(reply.Body.Span, Replies.Item) is { } marker ? UniqueRule.OwnerOf(context.Model, marker) : null;
    }
}
