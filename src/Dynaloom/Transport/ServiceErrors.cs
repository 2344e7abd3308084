using System.Text.Json;

namespace Dynaloom.Transport;

/// <summary>Reads the service's error replies, and knows what their codes mean for a retry.</summary>
internal static class ServiceErrors
{
    public const string TransactionInProgress = "TransactionInProgressException";

    // A failed condition's reply carries the item, at two levels of JSON for each of its own.
    private static JsonDocumentOptions Parsing => new() { MaxDepth = 256 };

    public static DynamoServiceException Read(in WireCall call, HttpResponseMessage response, byte[] body, AccessKeys keys)
    {
        int status = (int)response.StatusCode;
        (string? type, string? message, string[] reasons) = Parse(body);
        string code = CodeOf(type ?? ReplyChecks.Header(response, "x-amzn-ErrorType")) ?? $"Http{status}";
        message ??= type is null ? "The answer is not in DynamoDB's format. Check the endpoint, and any proxy in front of it." : "No reason was given.";
        string text = $"{call.Subject} failed with {code}: {keys.Redact(message)}";
        if (IsForModel(call) && AdviceFor(code, message) is { } advice)
            text = $"{text.TrimEnd('.')}. {advice}";
        return new DynamoServiceException(text, code, status, body)
        {
            RequestId = ReplyChecks.Header(response, "x-amzn-RequestId"),
            IsThrottling = status == 429 || code is "ProvisionedThroughputExceededException" or "ThrottlingException" or "RequestLimitExceeded"
                or "LimitExceededException" or TransactionInProgress,
            ThrottlingReasons = reasons,
        };
    }

    /// <summary>Whether another attempt may fare better, and the failed one may have been applied.</summary>
    public static bool IsTransient(DynamoServiceException error) => !error.IsThrottling
        && (error.StatusCode is 408 or (>= 500 and not (501 or 505))
            || error.Code is "RequestTimeout" or "RequestTimeoutException" or "ReplicatedWriteConflictException");

    public static bool MayBeClockSkew(DynamoServiceException error) =>
        error.Code is "InvalidSignatureException" or "SignatureDoesNotMatch" or "RequestTimeTooSkewed" or "RequestExpired" or "RequestInTheFuture"
            or "AuthFailure";

    public static bool IsExpiredKey(DynamoServiceException error) => error.Code is "ExpiredTokenException" or "ExpiredToken";

    public static bool IsUnknownKey(DynamoServiceException error) => error.Code is "UnrecognizedClientException" or "InvalidClientTokenId";

    // A transaction or a batch may span entities, and then names none.
    private static bool IsForModel(in WireCall call) =>
        call.Entity is not null || call.Action is "TransactWriteItems" or "TransactGetItems" or "BatchWriteItem" or "BatchGetItem";

    /// <summary>The fix where the live table is not what the model says. Only the service's wording tells these validation errors apart.</summary>
    private static string? AdviceFor(string code, string message)
    {
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);

        return code switch
        {
            "ResourceNotFoundException" => "Check the region and the table's name, or create the model's tables with EnsureTablesAsync.",
            "ValidationException" when Says("does not have the specified index") => "Add the model's indexes with EnsureTablesAsync.",
            "ValidationException" when Says("key element does not match the schema") || Says("missed key schema element") || Says("Missing the key ")
                || Says("Type mismatch for key") || Says("does not match schema type") =>
                "The table's keys may differ from the model's in name or type: Schema.CheckAsync shows how.",
            _ => null,
        };
    }

    /// <summary>Takes <c>Code</c> from <c>namespace#Code</c> or <c>Code:address</c>.</summary>
    private static string? CodeOf(string? type)
    {
        string? code = type?[(type.LastIndexOf('#') + 1)..].Split(':')[0];
        return code is { Length: > 0 and <= 100 } && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_') ? code : null;
    }

    private static (string? Type, string? Message, string[] Reasons) Parse(byte[] body)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(body, Parsing);
            JsonElement error = document.RootElement;
            string[] reasons = Member(error, "ThrottlingReasons", JsonValueKind.Array) is { } list
                ? [.. list.EnumerateArray().Select(reason => Text(reason, "reason")).OfType<string>()]
                : [];
            return (Text(error, "__type"), Text(error, "message"), reasons);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return (null, null, []);
        }
    }

    private static string? Text(JsonElement owner, string name) => Member(owner, name, JsonValueKind.String)?.GetString();

    // The service spells these names with either first letter.
    private static JsonElement? Member(JsonElement owner, string name, JsonValueKind kind)
    {
        if (owner.ValueKind != JsonValueKind.Object)
            return null;

        foreach (JsonProperty member in owner.EnumerateObject())
        {
            if (member.Value.ValueKind == kind && member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return member.Value;
        }

        return null;
    }
}
