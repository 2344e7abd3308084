namespace Dynaloom.Cli.Import;

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>How a column writes numbers and dates, as far as that is known.</summary>
internal sealed record Spelling
{
    /// <summary>The user's word. A value in the other spelling is refused.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <inheritdoc cref="Decimal"/>
    public DateOrder? DateOrder { get; init; }

    /// <summary>What the file's other values show. It decides only values that could be read both ways.</summary>
    public DecimalMark? LikelyDecimal { get; init; }

    /// <inheritdoc cref="LikelyDecimal"/>
    public DateOrder? LikelyDateOrder { get; init; }

    /// <summary>The zone of times that name none.</summary>
    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>Whether nested objects may have members that the model lacks.</summary>
    public bool IgnoresUnknown { get; init; }
}

/// <summary>What a text means under each of two conventions: point or comma, day first or month first. Null where it breaks one.</summary>
internal readonly record struct Readings<T>(T? First, T? Second)
    where T : struct
{
    public bool IsValid => First is not null || Second is not null;

    public bool IsAmbiguous => First is { } first && Second is { } second && !first.Equals(second);

    /// <summary>The reading under a convention that is certain, or else the only one, or else that under the likely convention.</summary>
    public T? Choose(bool? certainlyFirst, bool? likelyFirst) => (certainlyFirst ?? (IsAmbiguous ? likelyFirst : First is not null)) switch
    {
        true => First,
        false => Second,
        null => null,
    };
}
