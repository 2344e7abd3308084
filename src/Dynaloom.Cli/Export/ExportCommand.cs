using System.CommandLine;
using System.IO.Compression;
using Dynaloom.Cli.Common;
using Dynaloom.Cli.Formats;

namespace Dynaloom.Cli.Export;

/// <summary><c>dynaloom export</c>: writes an entity's items, or a table's, to a file.</summary>
internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Write an entity's items, or a table's raw items, in a form that 'import' reads back without loss.");
        var transfer = new TransferOptions(command);
        var formatName = command.AddOption(DataFormats.Option("By default, what the output's name ends in, or jsonl."));
        var output = command.AddOption(OutputFile.Option());
        return command.Runs(async (parsed, cancellationToken) =>
        {
            (string? path, string? named) = (parsed.GetValue(output) is var given and not "-" ? given : null, parsed.GetValue(formatName));
            DataFormat format = DataFormats.Of(named, path) ?? DataFormat.JsonLines;
            OutputFile.RefuseSame(path, "--output", transfer.Place.File(parsed));
            await using Target source = await transfer.OpenAsync(parsed, format, createsTables: false, leavesNoFile: false, cancellationToken);
            using var file = new OutputFile(path, terminal);
            long count;
            bool isZipped = DataFormats.IsGzip(named) || DataFormats.IsGzip(path);
            await using (Stream? zipped = isZipped ? new GZipStream(file.Stream, CompressionLevel.Optimal, leaveOpen: true) : null)
            {
                using ItemSink sink = format != DataFormat.Csv ? new JsonSink(zipped ?? file.Stream, format, source)
                    : new CsvSink(zipped ?? file.Stream, source, byteOrderMark: path is not null);
                count = await ProgressBar.ShowAsync(
                    path is null && terminal.OutputIsOnScreen ? null : terminal.Screen, report => CopyAsync(source, sink, report, cancellationToken));
            }

            file.Complete();
            terminal.Error.WriteLine($"Exported {Printable.Count(count, "item")} of {source.Name}.");
            if (source.Transfer.LeftOut.Count == 0)
                return ExitCode.Success;

            terminal.Error.WriteLine(Printable.Line(
                $"Attributes that {source.Name} does not declare were left out: {string.Join(", ", source.Transfer.LeftOut)}. "
                + "Export with --table to keep them."));
            return ExitCode.Findings;
        });
    }

    private static async Task<long> CopyAsync(Target source, ItemSink sink, Action<string, double?> report, CancellationToken cancellationToken)
    {
        long count = 0;
        await foreach (DynamoItem item in source.Transfer.ExportAsync(cancellationToken))
        {
            sink.Write(item);
            if (++count % 1000 == 0)
                report(Printable.Count(count, "item"), source.IsRaw && count <= source.Table.ItemCount ? (double)count / source.Table.ItemCount : null);
        }

        sink.Complete(cancellationToken);
        return count;
    }
}
