using Dynaloom.Cli.Common;

namespace Dynaloom.Cli.Import;

/// <summary>The rows that were not imported: all in a file that can be mended and imported in turn, and the first few on the screen.</summary>
/// <param name="source">Knows the file's columns and format.</param>
/// <param name="path">The file, which is made only if a row is rejected. Null for none.</param>
/// <param name="error">The screen.</param>
internal sealed class Rejects(ItemSource source, string? path, TextWriter error) : IDisposable
{
    /// <summary>The column or member that holds the reason. An import ignores it.</summary>
    public const string ReasonName = "$rejected";

    private const int MostShown = 20;

    private readonly List<string> _shown = [];
    private FileStream? _file;
    private string? _path = path;

    public long Count { get; private set; }

    public void Add(IEnumerable<Row> rows)
    {
        (Row Row, string Reason)[] rejected = [.. rows.Select(row => (row, Describe(row)))];
        if (rejected.Length == 0)
            return;

        _shown.AddRange(rejected.Take(MostShown - _shown.Count).Select(entry => entry.Reason));
        if (Count == 0)
            Create();
        if (_file is not null)
            source.WriteRejected(_file, rejected, isFirst: Count == 0);
        Count += rejected.Length;
    }

    public void Print()
    {
        _shown.ForEach(reason => error.WriteLine(Printable.Line(reason)));
        if (Count > _shown.Count)
            error.WriteLine($"...and {Printable.Count(Count - _shown.Count, "more row")}.{(_path is null ? " --rejects FILE keeps them all." : "")}");
        if (_file is not null)
            error.WriteLine($"The rejected rows are in '{_path}', each with its reason. Mend them there, and import that file.");
    }

    public void Dispose() => _file?.Dispose();

    private string Describe(Row row) => $"Line {row.Line}{(row.Fault!.Path.Length == 0 ? "" : $", {source.ColumnOf(row.Fault.Path)}")}: {row.Fault.Message}";

    private void Create()
    {
        try
        {
            _file = _path is null ? null : File.Create(_path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The rows are still in the input, so this is no reason to stop half-way.
            error.WriteLine($"Cannot write the rejects file: {failure.Message}");
            _path = null;
        }
    }
}
