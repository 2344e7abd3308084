using Dynaloom.Operations;
using Dynaloom.Values;
using Dynaloom.Writes;

namespace Dynaloom;

/// <summary>Writes and checks that are all made, or none. It takes up to 100, counting unique markers, and one for each item.</summary>
public sealed class Transaction : Operation
{
    private readonly WriteOperation[] _operations;
    private readonly string? _token;

    internal Transaction(DynamoDatabase database, IEnumerable<WriteOperation> operations)
    {
        ArgumentNullException.ThrowIfNull(operations);
        _operations = [.. operations.Take(Limits.TransactionActions + 1)];
        TransactionRequest.CheckCount(_operations.Length);
        foreach (var operation in _operations)
            database.RequireOwn(operation?.Spec.Context);
    }

    private Transaction(WriteOperation[] operations, string token) => (_operations, _token) = (operations, token);

    /// <summary>
    /// Gives the transaction your own idempotency token: sent again within ten minutes, it is not applied again. If the request then
    /// differs, as a new timestamp or id makes it, DynamoDB refuses it. Without one, each run has a token that covers its own retries.
    /// </summary>
    /// <param name="token">1 to 36 characters.</param>
    public Transaction WithToken(string token) => token is { Length: >= 1 and <= 36 }
        ? new(_operations, token)
        : throw new ArgumentException("A transaction's token has 1 to 36 characters.", nameof(token));

    /// <inheritdoc/>
    public override OperationPlan Explain() => WriteExplainer.Explain(Array.ConvertAll(_operations, operation => operation.Spec), asTransaction: true, _token);

    /// <summary>Runs the transaction.</summary>
    /// <exception cref="TransactionFailedException">A condition or a rule failed; it says whose.</exception>
    public async Task<TransactionResult> ExecuteAsync(CancellationToken cancellationToken = default) =>
        new(_operations, await WriteRunner.TransactAsync(_operations, _token, cancellationToken).ConfigureAwait(false));

    /// <summary>Runs the transaction, and returns a cancellation or failed validation rather than throwing it.</summary>
    public Task<WriteResult<TransactionResult>> TryExecuteAsync(CancellationToken cancellationToken = default) =>
        WriteResult.CatchAsync(ExecuteAsync(cancellationToken));

    /// <summary>The blocking form of <see cref="ExecuteAsync"/>, for scripts.</summary>
    public TransactionResult Execute() => Blocking.Run(() => ExecuteAsync());
}

/// <summary>A transaction that was made.</summary>
public sealed class TransactionResult
{
    private readonly WriteOperation[] _operations;
    private readonly object?[] _stored;

    internal TransactionResult(WriteOperation[] operations, object?[] stored) => (_operations, _stored) = (operations, stored);

    /// <summary>The entity as a create, put, replace or modify of the transaction stored it, with its generated values.</summary>
    /// <exception cref="ArgumentException">The operation was not in the transaction, or is an update, whose result DynamoDB does not return.</exception>
    public T Of<T, TFields>(SaveOperation<T, TFields> operation) =>
        Array.IndexOf(_operations, operation) is >= 0 and var index && operation.Spec.Mode is <= WriteMode.Replace or WriteMode.Modify
            ? (T)_stored[index]!
            : throw new ArgumentException(
                "Only a create, put, replace or modify of this transaction has a result. Read an updated item with GetAsync.", nameof(operation));
}
