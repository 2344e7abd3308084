using Dynaloom.CompilerServices;
using Dynaloom.Context;
using Dynaloom.Expressions;
using Dynaloom.Keys;
using Dynaloom.RawItems;
using Dynaloom.Rules;
using Dynaloom.Transport;
using Dynaloom.Writes;

namespace Dynaloom.OwnItems;

/// <summary>The counters behind sequence numbers: one for a property, or one for each partition. None is ever lowered.</summary>
internal static class Sequences
{
    private const string CounterAttribute = "_value";

    public static IEnumerable<Property> Of(EntityModel model) => model.Filled.Where(property => property.Generated >= GeneratedValue.Sequence);

    public static async Task<DynamoNumber> NextAsync(
        EntityContext context, Property property, object entity, BulkWork? bulk, CancellationToken cancellationToken)
    {
        var increment = new ArithmeticTerm(new IfMissingTerm(new AttributePath(CounterAttribute), (DynamoValue)0), Subtracts: false, (DynamoValue)1);
        try
        {
            var update = CounterUpdate(context, property, entity, increment);
            var counter = await SendAsync(context.OwnItems.In(bulk), update, cancellationToken).ConfigureAwait(false);
            return counter?.Find(CounterAttribute)?.AsNumber() ?? throw new MalformedReplyException("it lacks the counter's new value");
        }
        catch (Exception error) when (OutcomeUnknownException.In(error) is { InnerException: { } cause })
        {
            // Only the counter is in doubt. The item is known not to be written.
            cancellationToken.ThrowIfCancellationRequested();
            throw cause;
        }
    }

    /// <summary>Raises the one counter of a property to at least a number.</summary>
    public static Task AdvanceAsync(EntityContext context, Property property, DynamoNumber past, CancellationToken cancellationToken) =>
        RaiseAsync(context.OwnItems, CounterRaise(context, property, entity: null, past), cancellationToken);

    /// <summary>Raises the counters past the numbers of every stored item, soft-deleted and expired ones too.</summary>
    public static async Task AdvancePastStoredAsync(EntityContext context, CancellationToken cancellationToken)
    {
        var bulk = context.Database.BeginBulkWork();
        var stored = context.RawItems.In(bulk).ScanAsync(cancellationToken).Where(context.Model.Layout.Recognizes).Select(context.Model.Reader.Read);
        await foreach (var entities in stored.Chunk(BatchOptions.Window).ConfigureAwait(false))
            await KeepAheadAsync(context, entities, bulk, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Raises the counters to at least the values that entities came with, so that later numbers do not collide with them.</summary>
    public static async ValueTask KeepAheadAsync(
        EntityContext context, IEnumerable<object> entities, BulkWork bulk, CancellationToken cancellationToken)
    {
        var highest = new Dictionary<DynamoValue, (DynamoNumber Number, WriteRequest Request)>();
        foreach (var property in Of(context.Model))
        {
            foreach (var entity in entities.Where(entity => !property.IsUnset(entity)))
            {
                var number = property.Codec.Encode(property.GetValue(entity))!.AsNumber();
                try
                {
                    var request = CounterRaise(context, property, entity, number);
                    var counter = request.Raw![MarkerTable.KeyAttributeFor(context.Model)];
                    if (!highest.TryGetValue(counter, out var known) || known.Number < number)
                        highest[counter] = (number, request);
                }
                catch (InvalidItemException)
                {
                    // Without a partition key it has no counter, and its own write will say so.
                }
            }
        }

        // A counter below zero would come to give zero, which means unset.
        foreach (var (_, request) in highest.Values.Where(raise => raise.Number > 0))
            await RaiseAsync(context.OwnItems.In(bulk), request, cancellationToken).ConfigureAwait(false);
    }

    private static async Task RaiseAsync(RawTable counters, WriteRequest request, CancellationToken cancellationToken)
    {
        try
        {
            await SendAsync(counters, request, cancellationToken).ConfigureAwait(false);
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.ConditionFailed)
        {
            // The counter is already ahead.
        }
    }

    private static WriteRequest CounterRaise(EntityContext context, Property property, object? entity, DynamoValue number) =>
        CounterUpdate(context, property, entity, number) with
        {
            Condition = !Condition.Compare(new AttributePath(CounterAttribute), Comparator.GreaterOrEqual, number),
        };

    private static WriteRequest CounterUpdate(EntityContext context, Property property, object? entity, Term value)
    {
        var model = context.Model;
        string[] partition = property.Generated == GeneratedValue.Sequence
            ? []
            : [ItemKey.Text(model.Primary.Build(model.Primary.Partition[0], new PartValues(entity!), shard: 0))];
        List<UpdateAction> actions = [new(UpdateVerb.Set, new AttributePath(CounterAttribute), value)];
        if (model.TypeAttribute is { } type)
            actions.Add(UpdateAction.SetOrRemove(new AttributePath(type), MarkerTable.Counter));
        return new WriteRequest(RequestKind.Update, context.OwnItems.Name)
        {
            Raw = MarkerTable.Key(model, MarkerTable.Counter, MarkerTable.Id(MarkerTable.Counter, model, [property], partition)),
            Actions = actions,
        };
    }

    // Resending can only skip a number, which a sequence may do.
    private static Task<DynamoItem?> SendAsync(RawTable counters, WriteRequest request, CancellationToken cancellationToken) =>
        counters.WriteAsync(request, Resend.Safe, ReplyItem.New, cancellationToken);
}
