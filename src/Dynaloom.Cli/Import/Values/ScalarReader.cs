using System.Globalization;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Import;

/// <summary>Reads one number, date, boolean or name from text.</summary>
internal sealed class ScalarReader(Spelling spelling, bool isRaw)
{
    private const string IsoTime = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";

    public DynamoValue? Read(string text, ValueShape shape)
    {
        if (shape.Kind == ValueKind.Text)
            return text;
        if (shape.Kind != ValueKind.Binary && string.IsNullOrWhiteSpace(text))
            return (DynamoValue?)null;

        text = Narrow(text).Trim();
        return shape.Kind switch
        {
            ValueKind.Number or ValueKind.WholeNumber => ReadNumber(text, shape.Kind == ValueKind.WholeNumber),
            ValueKind.Date or ValueKind.Instant => ReadDate(text, shape.Kind == ValueKind.Date),
            ValueKind.Boolean => text.ToUpperInvariant() switch
            {
                "TRUE" or "YES" or "Y" or "T" or "1" => true,
                "FALSE" or "NO" or "N" or "F" or "0" => false,
                _ => throw Refuse(text, "is not true or false"),
            },
            ValueKind.TimeOfDay => Dates.ReadTime(text) is ({ } time, null)
                ? time.ToString("O", CultureInfo.InvariantCulture)
                : throw Refuse(text, "is not a time of day, such as 14:30"),
            ValueKind.Duration => ReadDuration(text),
            ValueKind.Choice => ReadChoice(text, shape),
            _ => System.Buffers.Text.Base64.IsValid(text) ? Convert.FromBase64String(text) : throw Refuse(text, "is not base64"),
        };
    }

    /// <summary>The text with the full-width digits and letters of East Asian keyboards as ordinary ones.</summary>
    public static string Narrow(string text) => text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
        ? string.Concat(text.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter))
        : text;

    private static RowException Refuse(string text, string why) => new($"{ValueReader.Quote(text)} {why}."
        + (text.ToUpperInvariant() is "NULL" or "N/A" or "NA" or "#N/A" or "NONE" or "\\N" or "-" ? $" If it means no value, give --null \"{text}\"." : ""));

    /// <summary>Takes 26:30:00 as hours, as a spreadsheet means it. .NET alone would read 26 days.</summary>
    private static string ReadDuration(string text) =>
        text.Split(':', 2) is [var hours, var rest] && rest.Contains(':', StringComparison.Ordinal)
            ? int.TryParse(hours, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
                ? string.Create(CultureInfo.InvariantCulture, $"{count / 24}.{count % 24:00}:{rest}")
                : text
            : throw Refuse(text, "is not a duration in hours, minutes and seconds, such as 0:03:25");

    private static string ReadChoice(string text, ValueShape shape)
    {
        if (shape.Choices.Contains(text))
            return text;
        if (Named(text) is { } name)
            return name;

        // A flags enum holds several names, and one that is stored as a number may hold any.
        string?[] flags = [.. text.Split([',', '|', ';'], StringSplitOptions.TrimEntries).Select(Named)];
        return flags.Length > 1 && !flags.Contains(null) ? string.Join(", ", flags)
            : Int128.TryParse(text, CultureInfo.InvariantCulture, out _) ? text
            : throw Refuse(text, $"is not one of: {string.Join(", ", shape.Choices)}");

        string? Named(string given) => shape.Choices.Where(choice => Names.Alike(choice, given)).ToArray() is [var only] ? only : null;
    }

    private DynamoNumber ReadNumber(string text, bool isWhole)
    {
        Readings<DynamoNumber> readings = Numbers.Read(text);
        DynamoNumber number = readings.Choose(IsPoint(spelling.Decimal), IsPoint(spelling.LikelyDecimal)) ?? throw Refuse(text, readings switch
        {
            { IsAmbiguous: true } => Numbers.Ambiguity,
            { IsValid: true } => "does not have the decimal mark that --decimal names",
            _ => "is not a number of at most 38 digits",
        });
        return !isWhole ? number
            : text.Contains("E+", StringComparison.Ordinal) && text.AsSpan().ContainsAny('.', ',')
                ? throw Refuse(text, "looks rounded by a spreadsheet. Format the column as a number or as text, and save it again")
            : number.ToString().Contains('.', StringComparison.Ordinal) ? throw Refuse(text, "is not a whole number")
            : number;

        static bool? IsPoint(DecimalMark? mark) => mark is null ? null : mark == DecimalMark.Point;
    }

    private string ReadDate(string text, bool isDay)
    {
        if (isRaw && Dates.IsIso(text))
            return text;

        Readings<Moment> readings = Dates.Read(text, spelling.DateOrder == DateOrder.Ymd, out bool hasShortYear);
        if (hasShortYear && spelling.DateOrder is null)
            throw Refuse(text, Dates.ShortYear);

        var chosen = readings.Choose(IsDayFirst(spelling.DateOrder), IsDayFirst(spelling.LikelyDateOrder));
        (DateOnly day, TimeOnly? time, TimeSpan? offset) = chosen ?? throw Refuse(text, readings switch
        {
            { IsAmbiguous: true } => Dates.Ambiguity,
            { IsValid: true } => "is not a date in the order that --date-order names",
            _ when DynamoNumber.TryParse(text, out _) => "is a number, not a date. Write it as 2026-04-03; in a spreadsheet, format the column as a date",
            _ => "is not a date, such as 2026-04-03 or 2026-04-03T14:30:00Z",
        });
        if (isDay || (isRaw && time is null))
        {
            return time is null or { Ticks: 0 }
                ? day.ToString("O", CultureInfo.InvariantCulture)
                : throw Refuse(text, "has a time, and the property holds only a day");
        }

        DateTime local = day.ToDateTime(time ?? TimeOnly.MinValue);
        if (isRaw && offset is null && spelling.Zone == TimeZoneInfo.Utc)
            return local.ToString(IsoTime, CultureInfo.InvariantCulture);
        if (offset is null && (spelling.Zone.IsInvalidTime(local) || spelling.Zone.IsAmbiguousTime(local)))
            throw Refuse(text, $"falls where the clocks of {spelling.Zone.Id} change. Write its offset after it, such as +01:00");

        long ticks = local.Ticks - (offset ?? spelling.Zone.GetUtcOffset(local)).Ticks;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? new DateTime(ticks).ToString(IsoTime + "'Z'", CultureInfo.InvariantCulture)
            : throw Refuse(text, "is outside the years 1 to 9999");

        static bool? IsDayFirst(DateOrder? order) => order is null or DateOrder.Ymd ? null : order == DateOrder.Dmy;
    }
}
