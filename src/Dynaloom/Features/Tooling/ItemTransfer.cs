using Dynaloom.Schema;
using Dynaloom.Transport;

namespace Dynaloom.Tooling;

/// <summary>Moves untyped items into and out of a table: through an entity's model, so that all its rules hold, or as they are.</summary>
public abstract class ItemTransfer
{
    private protected ItemTransfer()
    {
    }

    /// <summary>The entity's properties. For a table, the attributes that its key and its indexes use.</summary>
    public abstract IReadOnlyList<PropertyShape> Properties { get; }

    /// <summary>The attributes that exports have left out so far, because the model does not declare them. The first 20 names are kept.</summary>
    public virtual IReadOnlyCollection<string> LeftOut => [];

    /// <summary>Whether an import runs hooks of the application, which may act on a write as soon as it is acknowledged.</summary>
    public virtual bool RunsWriteHooks => false;

    /// <summary>Whether an import has generated an item's key so far. Importing such an item again adds it again.</summary>
    public bool HasGeneratedKeys { get; private protected set; }

    /// <summary>Moves an entity's items, soft-deleted and expired ones too, with their timestamps and versions.</summary>
    /// <param name="set">The entity's set.</param>
    /// <param name="asStored">Whether items are whole, as a table holds them. If not, they are the properties in their plain forms.</param>
    public static ItemTransfer ForEntity(EntitySet set, bool asStored = false) =>
        new EntityTransfer((set ?? throw new ArgumentNullException(nameof(set))).Context, asStored);

    /// <summary>Moves all of a table's items as they are.</summary>
    public static ItemTransfer ForTable(DynamoConnection connection, TableDefinition table) =>
        new TableTransfer(connection ?? throw new ArgumentNullException(nameof(connection)), table ?? throw new ArgumentNullException(nameof(table)));

    /// <summary>Reads every item, in constant memory.</summary>
    public abstract IAsyncEnumerable<DynamoItem> ExportAsync(CancellationToken cancellationToken = default);

    /// <summary>Writes some items, and gives those that were refused, in order. For a stream, call it with about a thousand at a time.</summary>
    /// <remarks>The first error of an <c>AfterWrite</c> hook is thrown once all of the items have been tried.</remarks>
    /// <exception cref="DynamoException">The service failed, after any number of the items were written.</exception>
    public async Task<IReadOnlyList<ImportFailure>> ImportAsync(
        IReadOnlyList<DynamoItem> items, ImportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(items);
        options ??= new ImportOptions();
        var run = new ImportRun(options, BeginBulkWork(options.Batch.Throttling));
        await ImportAsync(items, run, cancellationToken).ConfigureAwait(false);
        return [.. run.Failures.OrderBy(failure => failure.Index)];
    }

    private protected abstract BulkWork BeginBulkWork(ThrottlingOptions? given);

    private protected abstract Task ImportAsync(IReadOnlyList<DynamoItem> items, ImportRun run, CancellationToken cancellationToken);
}
