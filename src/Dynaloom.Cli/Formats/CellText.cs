using System.Buffers;
using CsvHelper;

namespace Dynaloom.Cli.Formats;

/// <summary>
/// Keeps text from becoming a formula in a spreadsheet by an apostrophe before it, and takes that away again. A lone apostrophe
/// is the empty string. An apostrophe before any other text, as in 'Round Midnight, is part of the text.
/// </summary>
internal static class CellText
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\uFF1D\uFF0B\uFF0D\uFF20");
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;|\t");

    public static string Guard(string text) => NeedsGuard(text) ? "'" + text : text;

    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell.AsSpan(1)) ? cell[1..] : cell;

    public static CsvWriter CreateWriter(Stream stream, char separator, bool byteOrderMark)
    {
        var options = new CsvWriterOptions { Separator = separator, WriteByteOrderMark = byteOrderMark, ValidateFieldCount = false };
        return CsvWriter.Create(stream, options, leaveOpen: true);
    }

    /// <summary>Also quotes what another separator would split, or what a reader would trim.</summary>
    public static void WriteCell(this CsvWriter csv, string cell) =>
        csv.WriteField(cell, cell.AsSpan().ContainsAny(Separators) ? CsvQuoting.Always : CsvQuoting.WhenNeededOrWhitespace);

    private static bool NeedsGuard(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> rest = text.TrimStart('\'');
        return rest is [] or ['\t' or '\r' or '\n', ..] || (rest.TrimStart() is [var first, ..] && FormulaStarts.Contains(first));
    }
}
