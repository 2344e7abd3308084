using Dynaloom.Embedded;

namespace Dynaloom.Cli.Import;

/// <summary>What became of some rows.</summary>
internal readonly record struct RowCounts(long Imported, long Skipped, long Deleted, long Rejected)
{
    public long Rows => Imported + Skipped + Deleted + Rejected;

    public RowCounts Plus(RowCounts more) =>
        new(Imported + more.Imported, Skipped + more.Skipped, Deleted + more.Deleted, Rejected + more.Rejected);
}

/// <summary>Commits an import's writes, and counts a row only once it would survive a power cut.</summary>
/// <param name="group">The group that holds the writes, which this ends. Null where each is durable as soon as it is answered.</param>
internal sealed class ImportLedger(WriteGroup? group) : IDisposable
{
    private const int FewestRowsInCommit = 50_000;
    private const int MostRowsInCommit = 400_000;
    private const int MostBytesInCommit = 32 << 20;

    private RowCounts _uncommitted;
    private long _uncommittedBytes;
    private long? _uncommittedFrom;
    private long? _writingFrom;

    public RowCounts Committed { get; private set; }

    /// <summary>All rows so far, also those that wait for a commit.</summary>
    public long RowsRead => Committed.Rows + _uncommitted.Rows;

    /// <summary>The line of the first row whose fate is not yet known.</summary>
    public long? UnfinishedFrom => _uncommittedFrom ?? _writingFrom;

    // Keys are hashed, so a commit rewrites nearly all pages of an index. Growing with the table keeps that cost the same for each row.
    private long RowsInCommit => Math.Clamp(Committed.Rows, FewestRowsInCommit, MostRowsInCommit);

    private bool IsCommitDue => group is null || _uncommitted.Rows >= RowsInCommit || _uncommittedBytes >= MostBytesInCommit;

    public void Begin(RowWindow window) => _writingFrom = window.Rows.FirstOrDefault()?.Line;

    public void End(RowWindow window, RowCounts counts)
    {
        _uncommitted = _uncommitted.Plus(counts);
        _uncommittedBytes += window.Bytes;
        _uncommittedFrom ??= _writingFrom;
        _writingFrom = null;
        if (IsCommitDue)
            Commit();
    }

    public void Commit()
    {
        group?.Commit();
        Committed = Committed.Plus(_uncommitted);
        (_uncommitted, _uncommittedBytes, _uncommittedFrom) = (default, 0, null);
    }

    /// <summary>Keeps what an import wrote before it stopped, if the database still can.</summary>
    public void Salvage()
    {
        try
        {
            Commit();
        }
        catch (EmbeddedStorageException)
        {
            // Those rows stay unfinished, and the error to report is the one that stopped the import.
        }
    }

    public void Dispose() => group?.Dispose();
}
