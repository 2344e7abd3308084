using System.Runtime.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.Keys;
using Dynaloom.Reads;
using Dynaloom.Values;
using Dynaloom.Writes;

namespace Dynaloom.Batches;

/// <summary>Makes one write to each item that a query matches, on condition that it still does: an index may lag, and others write too.</summary>
internal static class BulkWrite
{
    public static async Task<long> RunAsync(QuerySpec matches, WriteSpec template, BatchOptions? options, CancellationToken cancellationToken)
    {
        var bulk = matches.Options.BeginBulkWork(matches.Context.Connection, options?.Throttling);
        matches = Checked(matches, template) with { Options = matches.Options with { Bulk = bulk } };
        var batch = new BatchWrite(template.Context.Database, options, StoppedMatching) { Bulk = bulk };
        await batch.RunAsync(WritesAsync(matches, template, cancellationToken), cancellationToken).ConfigureAwait(false);
        return batch.Written;
    }

    /// <summary>Makes the writes as one transaction, which goes again without any item that has stopped matching.</summary>
    public static async Task<long> TransactAsync(QuerySpec matches, WriteSpec template, CancellationToken cancellationToken)
    {
        var found = WritesAsync(Checked(matches, template), template, cancellationToken).Take(Limits.TransactionActions + 1);
        var writes = await found.ToArrayAsync(cancellationToken).ConfigureAwait(false);
        TransactionRequest.CheckCount(writes.Length);
        while (true)
        {
            try
            {
                var specs = Array.ConvertAll(writes, write => write.Spec);
                await WriteCalls.TransactAsync(specs, writes, Returns.Nothing, TransactionTerms.None, cancellationToken).ConfigureAwait(false);
                return writes.Length;
            }
            catch (TransactionFailedException error) when (Unmatched(error).Any())
            {
                writes = [.. writes.Except(Unmatched(error))];
            }
        }

        // A hook may throw the error of a transaction of its own.
        IEnumerable<WriteOperation> Unmatched(TransactionFailedException error) =>
            error.Failures.Where(StoppedMatching).Select(failure => failure.Operation).Intersect(writes);
    }

    private static QuerySpec Checked(QuerySpec matches, WriteSpec template)
    {
        EntityIdentity.RequireSame(matches.Context.Model.Identity, template.Context.Model.Identity);
        var (read, written) = (matches.Context, template.Context);
        if (read.Connection != written.Connection || read.TableName != written.TableName)
            throw new ArgumentException($"The query reads another database's items. Start it from the set of table '{written.TableName}'.", nameof(matches));

        var reachesDeleted = template.Mode == WriteMode.Purge && matches.Visibility == Visibility.Live;
        return reachesDeleted ? matches with { Visibility = Visibility.WithDeleted } : matches;
    }

    /// <summary>A hook's own write may fail a condition too, and that error names another item.</summary>
    private static bool StoppedMatching(FailedWrite failure) =>
        failure.Error is ConditionFailedException refusal and not (UniqueViolationException or MissingPathException)
        && refusal.Entity == failure.Operation.Spec.Context.Model.Name
        && refusal.Key == failure.Operation.Spec.Key.Key.ToString();

    private static async IAsyncEnumerable<WriteOperation> WritesAsync(
        QuerySpec matches, WriteSpec template, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var model = template.Context.Model;
        var index = IndexMatch.For(matches);

        // An update can move an item ahead in the index being read, where it would be met again.
        var seen = index is not null && template.Mode == WriteMode.Update ? new HashSet<ItemKey>() : null;

        // A whole item shows whether it matches, which saves reading it again.
        var fetchesWhole = index is not null && !matches.Path.IsPartial;
        var raw = matches with { Rows = new RawRows(model, fetchesWhole ? null : []) };
        await foreach (var item in QueryResults.StreamAsync<DynamoItem>(raw, cancellationToken).ConfigureAwait(false))
        {
            var key = model.Layout.KeyOf(item);
            if (seen?.Add(key) == false)
                continue;

            var showsMatch = fetchesWhole && model.Layout.SchemaVersionOf(item) == model.SchemaVersion && index!.Holds(item);
            var selection = new Selection(matches.Visibility, index, showsMatch ? index!.StillAsIn(item) : null);
            var write = template with { Key = new LocatedKey(key, model.Layout.PartsOf(key)), Condition = matches.Filter, Selection = selection };
            yield return new ImpliedWrite(write);
        }
    }
}
