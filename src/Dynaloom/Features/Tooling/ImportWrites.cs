using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Dynaloom.Batches;
using Dynaloom.Context;
using Dynaloom.Writes;

namespace Dynaloom.Tooling;

/// <summary>Sends an import's prepared writes. An item's own failure is noted in the run, and any other is thrown.</summary>
internal sealed class ImportWrites(EntityContext context, ImportRun run)
{
    private readonly ConcurrentQueue<FailedWrite> _failures = new();

    public async Task SendAsync(List<BatchEntry> entries, CancellationToken cancellationToken)
    {
        var batch = new BatchWrite(context.Database, run.Options.Batch, Keep) { Bulk = run.Bulk };
        await batch.SendAsync(entries, cancellationToken).ConfigureAwait(false);

        // Items go at once, so one may have asked for a unique value before an earlier one had freed it.
        var byIndex = entries.ToDictionary(entry => entry.Index);
        foreach (var failure in TakeFailures())
        {
            var entry = byIndex[failure.Index];
            if (run.Options.Overwrite && failure.Error is UniqueViolationException)
                await batch.SendAsync([new BatchEntry(entry.Index, entry.Operation, new WriteRun(entry.Run.Intent))], cancellationToken).ConfigureAwait(false);
            else
                run.Fail(entry, failure.Error);
        }

        foreach (var failure in TakeFailures())
            run.Fail(byIndex[failure.Index], failure.Error);
        batch.ThrowLateError();
    }

    private bool Keep(FailedWrite failure)
    {
        _failures.Enqueue(failure);
        return true;
    }

    private FailedWrite[] TakeFailures()
    {
        if (_failures.FirstOrDefault(failure => !ImportRun.IsOfOneItem(failure.Error)) is { } fatal)
            ExceptionDispatchInfo.Throw(fatal.Error);

        FailedWrite[] inOrder = [.. _failures.OrderBy(failure => failure.Index)];
        _failures.Clear();
        return inOrder;
    }
}
