namespace Dynaloom.Embedded.Tests;

/// <summary>An error reply.</summary>
internal sealed class RefusedException(JsonNode reply) : Exception((reply["message"] ?? reply["Message"])!.ToString())
{
    public JsonNode Reply => reply;

    public string Code => reply["__type"]!.ToString().Split('#')[1];
}

internal static class Refused
{
    public static RefusedException With(string code, Action request)
    {
        RefusedException error = Assert.Throws<RefusedException>(request);
        Assert.True(error.Code == code, $"Expected {code}, but got {error.Code}: {error.Message}");
        return error;
    }

    public static void AsInvalid(string messagePart, Action request) => Assert.Contains(messagePart, With("ValidationException", request).Message);
}
