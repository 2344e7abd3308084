using System.CommandLine;
using Dynaloom.Cli.Common;
using Dynaloom.Cli.Formats;
using Dynaloom.Schema;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Import;

/// <summary><c>dynaloom import</c>: reads a file into an entity, or into a table as raw items.</summary>
internal sealed class ImportCommand(Command command, Terminal terminal)
{
    private const int MostRequests = 512;
    private const int ItemsSampled = 100;

    private readonly Argument<string> _file = AddFile(command);
    private readonly TransferOptions _transfer = new(command);
    private readonly Option<string> _format = command.AddOption(DataFormats.Option("By default, found from the file's name and its start."));
    private readonly Option<bool> _dryRun = ReadSwitches.Add<bool>(command, "--dry-run", null, "Check every row, and write nothing.");
    private readonly Option<bool> _overwrite =
        ReadSwitches.Add<bool>(command, "--overwrite", null, "Replace items that exist. By default their rows are rejected.");
    private readonly Option<bool> _skip = ReadSwitches.Add<bool>(command, "--skip-existing", null, "Pass over rows whose item exists, as when resuming.");
    private readonly Option<string> _rejects = ReadSwitches.Add<string>(command, "--rejects", "file", "Where rejected rows go. By default, beside the input.");
    private readonly Option<int?> _concurrency =
        ReadSwitches.Add<int?>(command, "--concurrency", "count", "How many requests are under way at once. By default, 32.");
    private readonly Option<string> _encoding =
        ReadSwitches.Add<string>(command, "--encoding", "name", "The code page, such as windows-1250. Found by default.");
    private readonly ReadSwitches _reading = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("import", "Read CSV or JSON into an entity, or into a table as raw items. Exits with 3 if rows were rejected.");
        return command.Runs(new ImportCommand(command, terminal).RunAsync);
    }

    private static Argument<string> AddFile(Command command)
    {
        var file = new Argument<string>("file") { Description = "The file, an S3 export's folder, or - for standard input." };
        command.Add(file);
        return file;
    }

    private static string RejectsStem(string path) => path switch
    {
        "-" => "rejects",
        _ when Directory.Exists(path) => Path.Combine(path, "rejects"),
        _ => $"{Path.ChangeExtension(DataFormats.WithoutGzip(path), null)}.rejects",
    };

    private static string HowToFinish(Target target, ImportOptions writing) => (target.Transfer.HasGeneratedKeys, writing.Overwrite) switch
    {
        (true, _) => "Its keys are generated, so running it again would add items twice. Import only the rows that the table lacks.",
        (_, true) => "Run it again to finish.",
        _ => "Run it again with --skip-existing to finish.",
    };

    private static TableBundle Choose(TableBundle[] tables, string name) => tables is [var only]
        ? only
        : Array.Find(tables, table => table.Name == name)
            ?? throw new ToolException($"The file has no table '{name}'. It has: {string.Join(", ", tables.Select(table => table.Name))}.");

    private static async Task<HashSet<string>> AttributesInAsync(Target table, CancellationToken cancellationToken)
    {
        try
        {
            var sample = table.Transfer.ExportAsync(cancellationToken).Take(ItemsSampled);
            return await sample.SelectMany(item => item.Keys).ToHashSetAsync(cancellationToken: cancellationToken);
        }
        catch (DynamoServiceException error) when (error.Code == "AccessDeniedException")
        {
            // Whoever may only write gets the headers as they are.
            return [];
        }
    }

    private async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        string path = parsed.GetRequiredValue(_file);
        bool isDryRun = Options(parsed).Writing.DryRun;
        DataFormat? named = DataFormats.Of(parsed.GetValue(_format), path);
        OutputFile.RefuseSame(parsed.GetValue(_rejects), "--rejects", path, _transfer.Place.File(parsed));

        using InputFile input = await InputFile.OpenAsync(path, parsed.GetValue(_encoding), terminal, cancellationToken);
        if (S3Export.IsIon(path, input.Peek()))
            throw S3Export.Ion;

        string beside = RejectsStem(path);
        if (!input.IsDynamoJson && parsed.GetValue(_format) is null && TableBundle.ReadAll(input) is { } tables)
            return await ImportAsync(parsed, tables, beside, cancellationToken);

        DataFormat format = input switch
        {
            { IsDynamoJson: true } => DataFormat.DynamoJson,
            _ when parsed.GetValue(_format) is not null => named!.Value,
            _ => JsonSource.Sniff(input.Peek(), named),
        };
        await using Target target = await _transfer.OpenAsync(parsed, format, createsTables: !isDryRun, leavesNoFile: isDryRun, cancellationToken);
        return await ImportAsync(parsed, input, format, target, beside, cancellationToken);
    }

    /// <summary>Imports every table of a file under its own name, or the one that the command line chooses.</summary>
    private async Task<ExitCode> ImportAsync(ParseResult parsed, TableBundle[] tables, string beside, CancellationToken cancellationToken)
    {
        bool isDryRun = parsed.GetValue(_dryRun);
        if (_transfer.NamesTarget(parsed))
        {
            string? name = _transfer.Table(parsed);
            await using Target target = name is null
                ? await _transfer.OpenAsync(parsed, DataFormat.DynamoJson, createsTables: !isDryRun, leavesNoFile: isDryRun, cancellationToken)
                : await _transfer.OpenAsync(parsed, name, Choose(tables, name).Definition, isDryRun, cancellationToken);
            return await ImportAsync(parsed, Choose(tables, target.Table.Definition.Name), target, beside, cancellationToken);
        }

        if (tables.Length != 1 && parsed.GetValue(_rejects) is not null)
            throw new ToolException($"The file has {tables.Length} tables, and each gets a rejects file of its own. Leave out --rejects, or give --table.");

        await CheckTargetsAsync(parsed, tables, cancellationToken);
        ExitCode worst = ExitCode.Success;
        foreach ((int index, TableBundle table) in tables.Index())
        {
            await using Target target = await _transfer.OpenAsync(parsed, table.Name, table.Definition, isDryRun, cancellationToken);
            ExitCode code = await ImportAsync(parsed, table, target, tables.Length == 1 ? beside : $"{beside}-{index + 1}", cancellationToken);
            worst = code == ExitCode.Success ? worst : code;
        }

        return worst;
    }

    /// <summary>Opens each table as a dry run does, so that one which is missing or cannot be created stops the import before any write.</summary>
    private async Task CheckTargetsAsync(ParseResult parsed, TableBundle[] tables, CancellationToken cancellationToken)
    {
        foreach (TableBundle table in tables)
        {
            table.CheckName();
            try
            {
                await using Target target = await _transfer.OpenAsync(parsed, table.Name, table.Definition, isDryRun: true, cancellationToken);
            }
            catch (Exception error) when (error is ArgumentException or SchemaException)
            {
                throw new ToolException($"The file's table '{table.Name}' cannot be created. {error.Message} Nothing was imported.");
            }
        }
    }

    private async Task<ExitCode> ImportAsync(ParseResult parsed, TableBundle table, Target target, string beside, CancellationToken cancellationToken)
    {
        foreach (string note in table.IndexesMissingFrom(target.Table.Definition))
            terminal.Error.WriteLine(note);

        using var input = InputFile.OfRecords(table.Records);
        return await ImportAsync(parsed, input, DataFormat.DynamoJson, target, beside, cancellationToken);
    }

    private async Task<ExitCode> ImportAsync(
        ParseResult parsed, InputFile input, DataFormat format, Target target, string beside, CancellationToken cancellationToken)
    {
        (ReadOptions reading, ImportOptions writing) = Options(parsed);
        if (!target.IsRaw && reading.Types.Count > 0)
            throw new ToolException("--type is for raw items. With a model, each property's own type counts.");

        if (target.IsRaw && format == DataFormat.Csv)
            reading = reading with { Attributes = await AttributesInAsync(target, cancellationToken) };

        ItemSource source = format == DataFormat.Csv ? new CsvSource(input, target, reading) : new JsonSource(input, format, target, reading);
        using var rejects = new Rejects(source, parsed.GetValue(_rejects) ?? (writing.DryRun ? null : beside + source.RejectsExtension), terminal.Error);
        using var importer = new Importer(target, writing, parsed.GetValue(_skip), rejects);
        using var notes = new StringWriter();
        try
        {
            await ProgressBar.ShowAsync(terminal.Screen, async report =>
            {
                long surveyed = 0;
                source.Survey(notes, reached: () =>
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    if (++surveyed % 10_000 == 0)
                        report("Checking the file", input.Fraction);
                });
                await importer.RunAsync(source.Read(), input, report, cancellationToken);
                return importer.Done.Imported;
            });
        }
        finally
        {
            terminal.Error.Write(notes.ToString());
            rejects.Print();
            if (importer.UnfinishedFrom is { } line && !writing.DryRun)
            {
                terminal.Error.WriteLine(
                    $"The import stopped after {Printable.Count(importer.Done.Imported, "item")}. Rows from line {line} on may or may not be written. "
                    + HowToFinish(target, writing));
            }
        }

        terminal.Output.WriteLine($"{(writing.DryRun ? "Dry run: would import" : "Imported")} {Printable.Count(importer.Done.Imported, "item")} into {target.Name}"
            + (importer.Done.Deleted > 0 ? $"; {Printable.Count(importer.Done.Deleted, "deletion")}" : "")
            + (importer.Done.Skipped > 0 ? $"; {Printable.Count(importer.Done.Skipped, "existing item")} skipped" : "")
            + (rejects.Count > 0 ? $"; {Printable.Count(rejects.Count, "row")} rejected." : "."));
        return rejects.Count > 0 ? ExitCode.Findings : ExitCode.Success;
    }

    private (ReadOptions Reading, ImportOptions Writing) Options(ParseResult parsed)
    {
        ReadOptions reading = _reading.Read(parsed);
        return (reading, WriteOptions(parsed) with { DropUndeclared = reading.IgnoresUnknown });
    }

    private ImportOptions WriteOptions(ParseResult parsed)
    {
        if (parsed.GetValue(_overwrite) && parsed.GetValue(_skip))
            throw new ToolException("--overwrite and --skip-existing each say what happens to an item that exists. Give only one.");
        if (parsed.GetValue(_concurrency) is < 1 or > MostRequests)
            throw new ToolException($"--concurrency must be from 1 to {MostRequests}.");

        // The embedded engine keeps its file to itself, and makes one write at a time.
        bool isFile = _transfer.Place.File(parsed) is not null;
        return new ImportOptions
        {
            Overwrite = parsed.GetValue(_overwrite),
            DryRun = parsed.GetValue(_dryRun),
            Exclusive = isFile,
            Batch = new BatchOptions { MaxConcurrency = parsed.GetValue(_concurrency) ?? (isFile ? 2 : 32) },
        };
    }
}
