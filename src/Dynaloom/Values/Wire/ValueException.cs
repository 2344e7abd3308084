namespace Dynaloom.Wire;

/// <summary>
/// A value that cannot be written or read. Codecs know nothing of where they are, so the layer that does
/// catches this and throws a public error with the entity, the key and the path.
/// </summary>
internal sealed class ValueException(string message, Exception? innerException = null) : DynamoException(message, innerException)
{
    /// <summary>An attribute that is absent, and so is not where the reader stands.</summary>
    public string? MissingAttribute { get; init; }

    /// <summary>Where the fault is inside a value that was being encoded by itself.</summary>
    public string PathInside { get; set; } = "";

    /// <summary>Whether the user's code has turned a value down. Any other error, such as a key service's, may pass and says nothing of the value.</summary>
    public static bool IsRefusal(Exception error) => error is FormatException or ArgumentException or OverflowException or InvalidOperationException;

    public static ValueException EmptyName() => new("It has an empty name or key, which DynamoDB does not allow.");

    public static ValueException TooDeep() =>
        new($"It is nested deeper than the {Values.Limits.Nesting} levels that DynamoDB allows, or refers to itself. Flatten it, or break the cycle.");

    public static ValueException TooLarge() =>
        new($"The item is larger than DynamoDB's limit of {Values.Limits.ItemBytes} bytes. Split it into several items, or keep large values elsewhere.");

    public static ValueException LoneSurrogate() =>
        new("The string holds half of a surrogate pair, which UTF-8 cannot express. Store it as bytes, or mend it.");

    public static ValueException NullNotAllowed() => new("It is null, but its type is not nullable. Give it a value, or make the type nullable.");
}
