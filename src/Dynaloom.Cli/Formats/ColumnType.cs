using Dynaloom.Tooling;

namespace Dynaloom.Cli.Formats;

/// <summary>The type that a raw table's column can be given, in its header (<c>zip:text</c>) or by <c>--type</c>.</summary>
internal static class ColumnType
{
    public const string Names = "text, number, boolean, date, binary or json";

    private static readonly Dictionary<string, ValueKind> Kinds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["text"] = ValueKind.Text,
        ["number"] = ValueKind.Number,
        ["boolean"] = ValueKind.Boolean,
        ["date"] = ValueKind.Instant,
        ["binary"] = ValueKind.Binary,
        ["json"] = ValueKind.Any,
    };

    public static ValueKind? Named(string name) => Kinds.TryGetValue(name, out ValueKind kind) ? kind : null;

    public static string NameOf(ValueKind kind) => Kinds.First(entry => entry.Value == kind).Key;

    public static (string Name, ValueKind? Kind) Split(string header) =>
        header.LastIndexOf(':') is > 0 and var colon && Named(header[(colon + 1)..]) is { } kind
            ? (header[..colon], kind)
            : (header.Trim().TrimStart('\uFEFF'), null);
}
