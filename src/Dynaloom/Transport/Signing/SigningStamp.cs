using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Dynaloom.Transport;

/// <summary>
/// All of a SigV4 signature that the requests of one second share.
/// See https://docs.aws.amazon.com/IAM/latest/UserGuide/reference_sigv-create-signed-request.html.
/// </summary>
internal sealed class SigningStamp
{
    private readonly string _day;

    public SigningStamp(long second, AccessKeys keys, string region, Route route, SigningStamp? previous)
    {
        (Second, Keys, Route) = (second, keys, route);
        Date = new DateTime(second * TimeSpan.TicksPerSecond, DateTimeKind.Utc).ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        _day = Date[..8];
        SigningKey = previous is not null && previous._day == _day && previous.Keys.Secret == keys.Secret
            ? previous.SigningKey
            : DeriveKey(keys.Secret, _day, region);

        string scope = $"{_day}/{region}/dynamodb/aws4_request";
        string tokenLine = keys.Token is null ? "" : $"x-amz-security-token:{keys.Token}\n";
        string signedHeaders = keys.Token is null
            ? "content-type;host;x-amz-date;x-amz-target"
            : "content-type;host;x-amz-date;x-amz-security-token;x-amz-target";
        BeforeTarget = Encoding.UTF8.GetBytes($"{route.CanonicalStart}x-amz-date:{Date}\n{tokenLine}x-amz-target:");
        AfterTarget = Encoding.UTF8.GetBytes($"\n\n{signedHeaders}\n");
        StringToSignStart = Encoding.UTF8.GetBytes($"AWS4-HMAC-SHA256\n{Date}\n{scope}\n");
        AuthorizationStart = $"AWS4-HMAC-SHA256 Credential={keys.Id}/{scope}, SignedHeaders={signedHeaders}, Signature=";
    }

    /// <summary>The service's time, in seconds since year 1.</summary>
    public long Second { get; }

    public AccessKeys Keys { get; }

    public Route Route { get; }

    /// <summary>The value of the <c>X-Amz-Date</c> header.</summary>
    public string Date { get; }

    /// <summary>The same array for as long as the day and the secret stay the same.</summary>
    public byte[] SigningKey { get; }

    /// <summary>The canonical request up to the action.</summary>
    public byte[] BeforeTarget { get; }

    /// <summary>The canonical request between the action and the body's hash.</summary>
    public byte[] AfterTarget { get; }

    public byte[] StringToSignStart { get; }

    public string AuthorizationStart { get; }

    private static byte[] DeriveKey(string secret, string day, string region)
    {
        byte[] key = Encoding.UTF8.GetBytes("AWS4" + secret);
        key = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(day));
        key = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(region));
        key = HMACSHA256.HashData(key, "dynamodb"u8);
        return HMACSHA256.HashData(key, "aws4_request"u8);
    }
}
