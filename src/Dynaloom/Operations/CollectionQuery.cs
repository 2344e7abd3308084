using Dynaloom.CompilerServices;
using Dynaloom.Operations;
using Dynaloom.Reads;

namespace Dynaloom;

/// <summary>One query of a whole partition, whose items are sorted into a list for each entity.</summary>
public sealed class CollectionQuery<TResult> : Operation
{
    private readonly QueryState _state;
    private readonly Func<CollectionItems, TResult> _create;

    internal CollectionQuery(QueryState state, Func<CollectionItems, TResult> create) => (_state, _create) = (state, create);

    /// <summary>Reads from the greatest sort key to the least.</summary>
    public CollectionQuery<TResult> Descending() => new(_state with { IsDescending = true }, _create);

    /// <summary>Overrides the database's default options, such as for a consistent read.</summary>
    public CollectionQuery<TResult> With(OperationOptions options) => new(_state with { Options = options.Over(_state.Options) }, _create);

    /// <inheritdoc/>
    public override OperationPlan Explain() => new QueryRequest(_state).Explain();

    /// <summary>Reads the whole partition.</summary>
    public async Task<TResult> ExecuteAsync(CancellationToken cancellationToken = default) =>
        _create(new CollectionItems(await new ResultSet<(int, object)>(_state).ToListAsync(cancellationToken).ConfigureAwait(false)));

    /// <summary>The blocking form of <see cref="ExecuteAsync"/>, for scripts.</summary>
    public TResult Execute() => Blocking.Run(() => ExecuteAsync());
}
