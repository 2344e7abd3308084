using System.Runtime.CompilerServices;
using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Keys;
using Dynaloom.Reads;
using Dynaloom.Writes;

namespace Dynaloom.Batches;

/// <summary>Makes one write to each item that a query matches, on condition that it still does: an index may lag, and others write too.</summary>
internal static class BulkWrite
{
    public static async Task<long> RunAsync(QueryState matches, WriteSpec template, BatchOptions? options, CancellationToken cancellationToken)
    {
        Condition.SameOwner(matches.Context.Model, template.Context.Model);
        var (found, changed) = (new StrongBox<long>(), 0L);
        var batch = new BatchWrite(template.Context.Database, options) { Handles = NoLongerMatches };
        await batch.RunAsync(WritesAsync(matches, template, found, cancellationToken), cancellationToken).ConfigureAwait(false);
        return found.Value - changed;

        bool NoLongerMatches(FailedWrite failure)
        {
            if (failure.Error is UniqueViolationException or MissingPathException or not ConditionFailedException)
                return false;

            Interlocked.Increment(ref changed);
            return true;
        }
    }

    private static async IAsyncEnumerable<WriteOperation> WritesAsync(
        QueryState matches, WriteSpec template, StrongBox<long> found, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var model = template.Context.Model;

        // An update can move an item ahead in the index being read, where it would be met again.
        var seen = matches.Path.Index is not null && template.Mode == WriteMode.Update ? new HashSet<ItemKey>() : null;
        var stillMatches = matches.Filter & (template.Mode == WriteMode.Purge ? model.Conditions.Visible(matches.Visibility, template.Context.Now) : true);
        var keys = new ResultSet<DynamoItem>(matches with { Rows = new RawRows(model, []) });
        await foreach (var item in keys.AsAsyncEnumerable(cancellationToken).ConfigureAwait(false))
        {
            var key = model.Layout.KeyOf(item);
            if (seen?.Add(key) == false)
                continue;

            var indexKeys = matches.Path.Attributes.Except(model.Primary.Attributes);
            var isStillInPlace = Condition.All(indexKeys.Select(attribute => Condition.Is(new AttributePath(attribute.Name), item[attribute.Name])));

            // A condition keeps it out of DynamoDB's batches, which would delete it unchecked.
            var isKnown = model.Conditions.KnownSchema.Matches(item) ? Condition.True : model.Conditions.KnownSchema;
            found.Value++;
            var write = template with { Key = new LocatedKey(key, model.Layout.PartsOf(key)), Condition = stillMatches & isKnown & isStillInPlace };
            yield return new CheckOperation<NoFields>(write, NoFields.Instance);
        }
    }
}
