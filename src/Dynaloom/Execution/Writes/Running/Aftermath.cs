namespace Dynaloom.Writes;

/// <summary>What follows writes that are known to be applied. Whatever fails here, the caller is not led to think that they were not.</summary>
internal static class Aftermath
{
    /// <summary>Whether nothing follows a write, which is the common case.</summary>
    public static bool IsEmpty(WriteRun run) => run.LateError is null && run.Intent.Hooks.AfterWrite.Count == 0 && !LacksResult(run);

    public static bool LacksResult(WriteRun run) => run is { Intent.Mode.Returns: Returns.Stored, Plan.Kind: WriteKinds.Update, Result: null, LateError: null };

    /// <summary>Tells the hooks of each write. All are told, whatever some throw, and the first error is given back.</summary>
    public static async ValueTask<Exception?> AnnounceAsync(IReadOnlyList<WriteRun> applied, CancellationToken cancellationToken)
    {
        Exception? first = null;
        for (var index = 0; index < applied.Count; index++)
        {
            var run = applied[index];
            if (run.Plan.Kind != WriteKinds.None && run.Intent.Hooks.AfterWrite.Count > 0)
                await TellHooksAsync(run, cancellationToken).ConfigureAwait(false);
            first ??= run.LateError is { } error ? Disarmed(error, run) : null;
        }

        return first;
    }

    /// <summary>Reads the result of an update that went as a transaction, and could not work it out beforehand.</summary>
    public static async Task ReadBackAsync(WriteRun run, CancellationToken cancellationToken)
    {
        try
        {
            await run.ReadAsync(cancellationToken).ConfigureAwait(false);
            run.Result = run.Intent.Model.Reader.Read(run.Known.Stored ?? throw new DynamoException("The item was deleted before it could be read back."));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            run.FailToReadResult(error);
        }
    }

    /// <summary>The entity for the caller. What an update gives comes from the table, so it is a read, whichever way it was planned.</summary>
    public static ValueTask<object?> ResultOfAsync(WriteRun run, CancellationToken cancellationToken)
    {
        var isAsStored = run.Intent.Mode.Returns != Returns.Old && run.Intent.Context.Hooks.AfterRead.Count == 0;
        return isAsStored ? new(run.Result) : ReadResultAsync(run, Uncancelled(cancellationToken));
    }

    private static async ValueTask<object?> ReadResultAsync(WriteRun run, CancellationToken cancellationToken)
    {
        var intent = run.Intent;
        try
        {
            var entity = intent.Mode.Returns == Returns.Old ? OldEntityOf(run) : run.Result;
            var isRead = intent.Mode.Returns == Returns.Old || intent.Spec is { IsEdit: true, IsSoftDelete: false };
            return entity is not null && isRead ? await intent.Context.AfterReadAsync(entity, cancellationToken).ConfigureAwait(false) : entity;
        }
        catch (Exception error) when (error is DynamoException or OperationCanceledException)
        {
            throw Disarmed(error, run);
        }
    }

    private static object? OldEntityOf(WriteRun run)
    {
        var wasThere = !run.Plan.ChangesNothing && new Situation(run.Intent, run.Known).IsPresent;
        return wasThere ? run.Intent.Model.Reader.Read(run.Known.Stored!) : null;
    }

    /// <summary>A cancellation that came too late for the write must not keep its hooks from running.</summary>
    private static CancellationToken Uncancelled(CancellationToken token) => token.IsCancellationRequested ? CancellationToken.None : token;

    private static async Task TellHooksAsync(WriteRun run, CancellationToken cancellationToken)
    {
        var entity = run.Plan.Kind == WriteKinds.Delete ? null : run.Result;
        foreach (var hook in run.Intent.Hooks.AfterWrite)
        {
            try
            {
                await hook(run.Plan.Kind, run.Intent.TypedKey, entity, Uncancelled(cancellationToken)).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                run.LateError ??= error;
            }
        }
    }

    /// <summary>Wraps the errors that the write itself could have thrown. Those of the user's own types reach the caller as they are.</summary>
    private static Exception Disarmed(Exception error, WriteRun run) => error switch
    {
        DynamoException => new AfterWriteException([run.Intent.Item], error),
        OperationCanceledException cancelled => new AfterWriteException([run.Intent.Item], error).AsCancellation(cancelled.CancellationToken),
        _ => error,
    };
}
