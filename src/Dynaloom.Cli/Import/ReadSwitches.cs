using System.CommandLine;
using Dynaloom.Cli.Common;
using Dynaloom.Cli.Formats;

namespace Dynaloom.Cli.Import;

/// <summary>The options that settle what a file leaves open. Creating them adds them to the command.</summary>
internal sealed class ReadSwitches(Command command)
{
    private readonly Option<string> _separator = Add<string>(command, "--delimiter", "char", "What separates CSV values, such as ; or tab. Found by default.");
    private readonly Option<DecimalMark?> _decimal =
        Add<DecimalMark?>(command, "--decimal", "point|comma", "The decimal mark, where the file's numbers do not show it.");
    private readonly Option<DateOrder?> _order =
        Add<DateOrder?>(command, "--date-order", "dmy|mdy|ymd", "How to read 03/04/2026, where the file's other dates do not show it.");
    private readonly Option<string> _zone =
        Add<string>(command, "--time-zone", "name", "The zone of times that name none, such as Europe/Berlin. By default, UTC.");
    private readonly Option<string[]> _nulls = Add<string[]>(command, "--null", "text", "A cell that means no value, such as N/A. Repeatable.");
    private readonly Option<string[]> _renames = Add<string[]>(command, "--map", "column=property", "The property that a column fills. Repeatable.");
    private readonly Option<string[]> _types =
        Add<string[]>(command, "--type", "column=type", $"With --table, a column's type: {ColumnType.Names}. Repeatable.");
    private readonly Option<bool> _ignore =
        Add<bool>(command, "--ignore-unknown", null, "Drop columns that the entity has no property for, in place of refusing them.");

    public static Option<T> Add<T>(Command command, string name, string? value, string description) =>
        command.AddOption(new Option<T>(name) { Description = description, HelpName = value });

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Separator = parsed.GetValue(_separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            [< (char)127 and not ('"' or '\r' or '\n') and var only] => only,
            var other => throw new ToolException($"--delimiter takes one ASCII character, or 'tab'; not '{other}'."),
        },
        Spelling = new Spelling
        {
            Decimal = parsed.GetValue(_decimal),
            DateOrder = parsed.GetValue(_order),
            IgnoresUnknown = parsed.GetValue(_ignore),
            Zone = parsed.GetValue(_zone) is not { } name ? TimeZoneInfo.Utc
                : TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone
                : throw new ToolException($"--time-zone takes a name such as Europe/Berlin, not '{name}'."),
        },
        Nulls = parsed.GetValue(_nulls) ?? [],
        Renames = Pairs(parsed, _renames, property => property),
        Types = Pairs(parsed, _types, type => ColumnType.Named(type) ?? throw new ToolException($"--type takes {ColumnType.Names}; not '{type}'.")),
        IgnoresUnknown = parsed.GetValue(_ignore),
    };

    private static Dictionary<string, T> Pairs<T>(ParseResult parsed, Option<string[]> option, Func<string, T> read)
    {
        Dictionary<string, T> pairs = [];
        foreach (string pair in parsed.GetValue(option) ?? [])
        {
            int equals = pair.LastIndexOf('=');
            if (equals < 1 || equals == pair.Length - 1)
                throw new ToolException($"{option.Name} takes {option.HelpName}, not '{pair}'.");
            pairs[pair[..equals].Trim()] = read(pair[(equals + 1)..].Trim());
        }

        return pairs;
    }
}
