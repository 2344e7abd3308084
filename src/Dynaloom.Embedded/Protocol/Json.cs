using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>JSON access that answers a wrong shape with DynamoDB's SerializationException.</summary>
internal static class Json
{
    // Replies are never embedded in HTML.
    public static readonly JsonWriterOptions WriterOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static byte[] ToBytes(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, WriterOptions)) write(json);
        return buffer.WrittenSpan.ToArray();
    }

    public static JsonElement Expect(this JsonElement json, JsonValueKind kind) => json.ValueKind == kind ? json : throw Mismatch(json, kind.ToString());

    public static string ReadString(this JsonElement json)
    {
        try
        {
            return json.Expect(JsonValueKind.String).GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw NotUnicode();
        }
    }

    public static string ReadName(this JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException)
        {
            throw NotUnicode();
        }
    }

    public static byte[] ReadBytes(this JsonElement json)
    {
        try
        {
            return Convert.FromBase64String(json.ReadString());
        }
        catch (FormatException)
        {
            throw Errors.Serialization("A binary value is not valid Base64");
        }
    }

    public static bool ReadBoolean(this JsonElement json) =>
        json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : throw Mismatch(json, "Boolean");

    public static long ReadInteger(this JsonElement json) =>
        json.Expect(JsonValueKind.Number).TryGetInt64(out long value) ? value : throw Mismatch(json, "Integer");

    public static void WriteTime(this Utf8JsonWriter json, string name, DateTimeOffset time) => json.WriteNumber(name, time.ToUnixTimeMilliseconds() / 1000m);

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> values, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (T value in values)
        {
            json.WriteStartObject();
            writeMembers(value);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values) json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void WriteStringsObject(this Utf8JsonWriter json, string name, params ReadOnlySpan<(string Name, string Value)> members)
    {
        json.WriteStartObject(name);
        foreach ((string member, string value) in members) json.WriteString(member, value);
        json.WriteEndObject();
    }

    private static ApiError Mismatch(JsonElement json, string expected) => Errors.Serialization($"{json.ValueKind} value cannot be converted to {expected}");

    private static ApiError NotUnicode() => Errors.Serialization("A string is not valid Unicode: it holds a lone surrogate or malformed UTF-8");
}
