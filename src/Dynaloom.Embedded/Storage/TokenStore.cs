using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>The idempotency tokens of recent transactions. A token is stored with its transaction's writes, or not at all.</summary>
internal sealed class TokenStore(Database database)
{
    private const long LifetimeMilliseconds = 10 * 60 * 1000;

    /// <summary>Records the request's token. False if the same transaction has already been applied under it.</summary>
    public bool Claim(Call call, string actionsMember)
    {
        if (call.Input.String("ClientRequestToken") is not { } text) return true;
        byte[] token = Encoding.UTF8.GetBytes(text);
        byte[] digest = SHA256.HashData(Json.ToBytes(json => WriteCanonical(json, call.Input[actionsMember]!.Value)));
        long now = call.Now.ToUnixTimeMilliseconds();
        using (Statement row = database.Read("SELECT digest FROM tokens WHERE token = ? AND at > ?").Bind(token).Bind(now - LifetimeMilliseconds))
        {
            if (row.Step())
            {
                return row.Blob(0).SequenceEqual(digest)
                    ? false
                    : throw new ApiError("IdempotentParameterMismatchException", "The request uses the same client token as a previous, but non-identical request.");
            }
        }

        database.Write("DELETE FROM tokens WHERE at <= ?").Bind(now - LifetimeMilliseconds).Run();
        database.Write("INSERT INTO tokens (token, at, digest) VALUES (?, ?, ?)").Bind(token).Bind(now).Bind(digest).Run();
        return true;
    }

    // A retry may come from another process, which can order members and escape text differently.
    private static void WriteCanonical(Utf8JsonWriter json, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                json.WriteStartObject();
                foreach ((string name, JsonElement content) in value.EnumerateObject().Select(member => (Name: member.ReadName(), member.Value)).OrderBy(member => member.Name, StringComparer.Ordinal))
                {
                    json.WritePropertyName(name);
                    WriteCanonical(json, content);
                }
                json.WriteEndObject();
                break;
            case JsonValueKind.Array:
                json.WriteStartArray();
                foreach (JsonElement element in value.EnumerateArray()) WriteCanonical(json, element);
                json.WriteEndArray();
                break;
            case JsonValueKind.String: json.WriteStringValue(value.ReadString()); break;
            default: value.WriteTo(json); break;
        }
    }
}
