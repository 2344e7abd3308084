using System.ComponentModel;
using System.Runtime.CompilerServices;
using Dynaloom.CompilerServices;
using Dynaloom.Operations;
using Dynaloom.Paging;
using Dynaloom.Reads;
using Dynaloom.Relations;

namespace Dynaloom;

/// <summary>The results of a query or a scan, fetched a page at a time as they are read. Use it with <c>await foreach</c>.</summary>
/// <remarks>
/// It is no <see cref="IAsyncEnumerable{T}"/> itself: LINQ's operators would then take any lambda that DynamoDB cannot, and run it on the
/// client.
/// </remarks>
public class ResultSet<T> : Operation
{
    internal ResultSet(QueryState state) => State = state;

    internal QueryState State { get; }

    /// <summary>Stops after this many results.</summary>
    public ResultSet<T> Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(State with { Take = Math.Min(count, State.Take ?? count) });
    }

    /// <summary>Passes over this many results. DynamoDB still reads them; for paging use <see cref="PageAsync(int, string, CancellationToken)"/>.</summary>
    public ResultSet<T> Skip(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(State with { Skip = State.Skip + count, Take = State.Take is { } take ? Math.Max(0, take - count) : null });
    }

    /// <inheritdoc/>
    public sealed override OperationPlan Explain() => IncludeSpec.Explain(new QueryRequest(State).Explain(), State.Rows is EntityRows ? State.Includes : []);

    /// <summary>The results as a stream, in constant memory.</summary>
    public async IAsyncEnumerable<T> AsAsyncEnumerable([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        await foreach (var batch in BatchesAsync(cancellationToken).ConfigureAwait(false))
        {
            await IncludeLoader.LoadAsync(batch, State, cancellationToken).ConfigureAwait(false);
            foreach (var row in batch)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return row;
            }
        }
    }

    /// <summary>For <c>await foreach</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        AsAsyncEnumerable(cancellationToken).GetAsyncEnumerator(cancellationToken);

    /// <summary>Reads all results.</summary>
    public async Task<List<T>> ToListAsync(CancellationToken cancellationToken = default)
    {
        List<T>? all = null;
        await foreach (var batch in BatchesAsync(cancellationToken).ConfigureAwait(false))
        {
            all?.AddRange(batch);
            all ??= batch;
        }

        await IncludeLoader.LoadAsync(all ??= [], State, cancellationToken).ConfigureAwait(false);
        return all;
    }

    /// <summary>The blocking form of <see cref="ToListAsync"/>, for scripts.</summary>
    public List<T> ToList() => Blocking.Run(() => ToListAsync());

    /// <summary>Reads the first result, or gives the default where there is none.</summary>
    public async Task<T?> FirstOrDefaultAsync(CancellationToken cancellationToken = default) =>
        (await Take(1).ToListAsync(cancellationToken).ConfigureAwait(false)).FirstOrDefault();

    /// <summary>Tells whether there is a result.</summary>
    public async Task<bool> AnyAsync(CancellationToken cancellationToken = default) => await Take(1).CountAsync(cancellationToken).ConfigureAwait(false) > 0;

    /// <summary>Counts the results. Only keys are fetched, but DynamoDB charges for every item that it examines.</summary>
    public async Task<long> CountAsync(CancellationToken cancellationToken = default) =>
        (await CountWithExaminedAsync(cancellationToken).ConfigureAwait(false)).Count;

    /// <summary>Counts the results, and the items that DynamoDB examined to find them.</summary>
    public async Task<(long Count, long Examined)> CountWithExaminedAsync(CancellationToken cancellationToken = default)
    {
        var run = new QueryRun<DynamoItem>(State with { Rows = new RawRows(State.Context.Model, []) });
        var count = 0L;
        await foreach (var batch in run.BatchesAsync(cancellationToken).ConfigureAwait(false))
            count += batch.Count;
        return (count, run.Examined);
    }

    /// <summary>Reads one page, which is full unless it is the last, whatever a filter drops.</summary>
    /// <param name="size">The number of results on a page.</param>
    /// <param name="cursor">An earlier page's <see cref="Page{T}.Next"/> or <see cref="Page{T}.Previous"/>; null for the first page.</param>
    /// <param name="cancellationToken">Cancels the requests.</param>
    /// <exception cref="InvalidCursorException">The cursor is damaged, or is another query's.</exception>
    public Task<Page<T>> PageAsync(int size, string? cursor = null, CancellationToken cancellationToken = default) =>
        Pager.ReadAsync<T>(State, size, cursor, maxExamined: null, cancellationToken);

    /// <summary>Reads one page, but examines about <paramref name="maxExamined"/> items at most. A short or empty page may then have a next one.</summary>
    /// <exception cref="InvalidCursorException">The cursor is damaged, or is another query's.</exception>
    public Task<Page<T>> PageAsync(int size, string? cursor, int maxExamined, CancellationToken cancellationToken = default) =>
        Pager.ReadAsync<T>(State, size, cursor, maxExamined, cancellationToken);

    private IAsyncEnumerable<List<T>> BatchesAsync(CancellationToken cancellationToken) => new QueryRun<T>(State).BatchesAsync(cancellationToken);
}
