namespace Dynaloom;

/// <summary>
/// A write was sent and may or may not have been applied. Read the item to find out, or make the write safe to resend with
/// <see cref="OperationOptions.Idempotent"/>. <see cref="Exception.InnerException"/> is the failure that left the outcome open.
/// </summary>
public sealed class OutcomeUnknownException : DynamoException
{
    internal OutcomeUnknownException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
