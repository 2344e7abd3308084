using Dynaloom.Cli.Common;
using Dynaloom.Cli.Formats;
using Dynaloom.Embedded;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Import;

/// <summary>Writes a file's rows a window at a time, so that memory does not grow with the file.</summary>
internal sealed class Importer(Target target, ImportOptions options, bool skipsExisting, Rejects rejects) : IDisposable
{
    private readonly SeenKeys _seen = new();
    private readonly ImportLedger _ledger = new(GroupFor(target, options));

    public RowCounts Done => _ledger.Committed;

    /// <inheritdoc cref="ImportLedger.UnfinishedFrom"/>
    public long? UnfinishedFrom => _ledger.UnfinishedFrom;

    /// <summary>
    /// Whether no row needs its key looked up: the table began empty, only this import writes to it, and <see cref="Admit"/> lets
    /// each key in once. The count of items is exact only in the embedded engine.
    /// </summary>
    private bool MeetsNoItem => target is { IsRaw: true, Connection: EmbeddedConnection, Table.ItemCount: 0 };

    public async Task RunAsync(IEnumerable<Row> rows, InputFile input, Action<string, double?> report, CancellationToken cancellationToken)
    {
        try
        {
            await foreach (RowWindow window in RowWindow.ReadAheadAsync(rows, input))
            {
                _ledger.Begin(window);
                window.Failure?.Throw();
                _ledger.End(window, await WriteAsync(window.Rows, cancellationToken));
                report($"{Printable.Count(_ledger.RowsRead, "row")} read", window.Fraction);
            }
        }
        catch
        {
            _ledger.Salvage();
            throw;
        }

        _ledger.Commit();
    }

    public void Dispose()
    {
        _ledger.Dispose();
        _seen.Dispose();
    }

    // A hook may tell the world of a write, which must then already be on the disk.
    private static WriteGroup? GroupFor(Target target, ImportOptions options) =>
        options.DryRun || target.Transfer.RunsWriteHooks ? null : (target.Connection as EmbeddedConnection)?.GroupWrites();

    private async Task<RowCounts> WriteAsync(List<Row> window, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        List<Row> read = window.FindAll(row => row.Item is not null);
        List<Row> deletions = window.FindAll(row => row.Deletes is not null);
        var unadmitted = new Queue<Row>(deletions);
        ImportOptions writing = options with
        {
            Overwrite = options.Overwrite || MeetsNoItem,
            Admit = (index, keys) =>
            {
                AdmitDeletions(unadmitted, before: read[index].Line);
                return Admit(read[index], keys);
            },
        };
        List<DynamoItem> items = read.ConvertAll(row => row.Item!);
        IReadOnlyList<ImportFailure> failures = await target.Transfer.ImportAsync(items, writing, cancellationToken);
        int skipped = 0;
        foreach (ImportFailure failure in failures)
        {
            if (failure.Problem != ImportProblem.Exists)
                read[failure.Index].Fault = new Fault(failure.Path, failure.Message);
            else if (skipsExisting)
                skipped++;
            else
                read[failure.Index].Fault = new Fault("", $"{failure.Message} Give --overwrite to replace it, or --skip-existing.");
        }

        AdmitDeletions(unadmitted, before: long.MaxValue);
        foreach (Row deletion in deletions.Where(row => row.Fault is null && !options.DryRun))
            await DeleteAsync(deletion, cancellationToken);

        int deleted = deletions.Count(row => row.Fault is null);
        List<Row> rejected = window.FindAll(row => row.Fault is not null);
        rejects.Add(rejected);
        return new RowCounts(window.Count - skipped - deleted - rejected.Count, skipped, deleted, rejected.Count);
    }

    /// <summary>They take their turn among the puts, so that of two rows with one key the later is rejected.</summary>
    private void AdmitDeletions(Queue<Row> deletions, long before)
    {
        while (deletions.TryPeek(out Row? row) && row.Line < before)
        {
            deletions.Dequeue();
            if (target.IsRaw && options.Overwrite)
                Admit(row, [KeyText(row.Deletes!)]);
            else
                row.Fault = new Fault("", "It records a deletion. Import it with --table and --overwrite to delete the item.");
        }
    }

    private async Task DeleteAsync(Row row, CancellationToken cancellationToken)
    {
        try
        {
            string request = $"{{\"TableName\":{(DynamoValue)target.Table.Definition.Name},\"Key\":{row.Deletes!.ToDynamoJson()}}}";
            await target.Connection.CallAsync("DeleteItem", request, cancellationToken);
        }
        catch (DynamoServiceException error) when (error.Code == "ValidationException")
        {
            row.Fault = new Fault("", error.Message);
        }
    }

    /// <summary>As the transfer spells a key, so that a put and a deletion of one item meet.</summary>
    private string KeyText(DynamoItem key) => new DynamoItem(key.OrderBy(part => part.Key != target.Table.Definition.PartitionKey.Name)).ToString();

    private bool Admit(Row row, IReadOnlyList<string> keys)
    {
        if (_seen.Add(keys, row.Line) is not var (position, line))
            return true;

        row.Fault = new Fault("", position == 0
            ? $"Duplicate key: line {line} already has {keys[0]}."
            : $"Duplicate value: line {line} already has one that must be unique ({keys[position].Split('#', 3)[^1].Replace('#', ' ')}).");
        return false;
    }
}
