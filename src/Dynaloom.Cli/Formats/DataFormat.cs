using System.CommandLine;
using Dynaloom.Cli.Common;

namespace Dynaloom.Cli.Formats;

internal enum DataFormat
{
    Csv,
    Json,
    JsonLines,
    DynamoJson,
}

internal static class DataFormats
{
    private const string Names = "csv, json, jsonl or dynamodb-json, each also with .gz";

    public static Option<string> Option(string byDefault) => new("--format") { Description = $"{Names}. {byDefault}", HelpName = "name" };

    /// <summary>The format that <c>--format</c> names, or else the file's ending, if it names one.</summary>
    public static DataFormat? Of(string? option, string? path) => option is not null
        ? Named(WithoutGzip(option)) ?? throw new ToolException($"--format takes {Names}; not '{option}'.")
        : Named(Path.GetExtension(WithoutGzip(path ?? "")).TrimStart('.'));

    public static bool IsGzip(string? name) => name?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true;

    public static string WithoutGzip(string name) => IsGzip(name) ? name[..^3] : name;

    private static DataFormat? Named(string name) => name.ToUpperInvariant() switch
    {
        "CSV" or "TSV" => DataFormat.Csv,
        "JSON" => DataFormat.Json,
        "JSONL" or "NDJSON" => DataFormat.JsonLines,
        "DYNAMODB-JSON" => DataFormat.DynamoJson,
        _ => null,
    };
}
