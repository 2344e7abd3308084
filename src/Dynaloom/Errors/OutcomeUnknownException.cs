namespace Dynaloom;

/// <summary>
/// A write was sent and may or may not have been applied. Read the item to find out, or run the write in a transaction,
/// whose token makes it safe to resend. <see cref="Exception.InnerException"/> is the failure that left the outcome open.
/// </summary>
public sealed class OutcomeUnknownException : DynamoException
{
    internal OutcomeUnknownException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
