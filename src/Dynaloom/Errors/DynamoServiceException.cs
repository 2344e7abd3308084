namespace Dynaloom;

/// <summary>The service, or something in front of it, answered with an error.</summary>
public class DynamoServiceException : DynamoException
{
    internal DynamoServiceException(string message, string code, int statusCode, ReadOnlyMemory<byte> body)
        : base(message)
    {
        Code = code;
        StatusCode = statusCode;
        Body = body;
    }

    /// <summary>The error's name without its namespace, such as <c>ResourceNotFoundException</c>.</summary>
    public string Code { get; }

    /// <summary>The HTTP status.</summary>
    public int StatusCode { get; }

    /// <summary>The reply as received, from which operations read <c>Item</c> and <c>CancellationReasons</c>.</summary>
    internal ReadOnlyMemory<byte> Body { get; }
}
