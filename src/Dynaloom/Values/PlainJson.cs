using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Dynaloom.Values;

/// <summary>Converts between values and ordinary JSON, which has no type tags.</summary>
internal static class PlainJson
{
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static DynamoValue Read(JsonElement json, int depth = 0)
    {
        if (depth > Limits.Nesting + 1)
            throw new FormatException($"The JSON is nested deeper than the {Limits.Nesting} levels that DynamoDB allows.");

        switch (json.ValueKind)
        {
            case JsonValueKind.Object:
                var entries = new DynamoItem();
                foreach (var property in json.EnumerateObject())
                    entries[Unescape(() => property.Name)] = Read(property.Value, depth + 1);
                return new DynamoValue(DynamoType.Map, entries);
            case JsonValueKind.Array:
                return DynamoValue.List(json.EnumerateArray().Select(element => Read(element, depth + 1)));
            case JsonValueKind.String:
                return Unescape(() => json.GetString()!);
            case JsonValueKind.Number:
                return DynamoNumber.Parse(json.GetRawText());
            case JsonValueKind.True or JsonValueKind.False:
                return json.GetBoolean();
            default:
                return DynamoValue.Null;
        }
    }

    public static void Write(Utf8JsonWriter writer, DynamoValue? value)
    {
        switch (value?.Type)
        {
            case null or DynamoType.Null:
                writer.WriteNullValue();
                break;
            case DynamoType.Text:
                writer.WriteStringValue(value.AsText());
                break;
            case DynamoType.Number:
                writer.WriteRawValue(value.AsNumber().ToString(), skipInputValidation: true);
                break;
            case DynamoType.Binary:
                writer.WriteBase64StringValue(value.AsBinary().Span);
                break;
            case DynamoType.Boolean:
                writer.WriteBooleanValue(value.AsBoolean());
                break;
            case DynamoType.Map:
                writer.WriteStartObject();
                foreach (var (name, entry) in value.Entries)
                {
                    writer.WritePropertyName(name);
                    Write(writer, entry);
                }

                writer.WriteEndObject();
                break;
            default:
                writer.WriteStartArray();
                foreach (var element in value.Elements)
                    Write(writer, element);
                writer.WriteEndArray();
                break;
        }
    }

    public static string ToText(DynamoValue value) => Encoding.UTF8.GetString(ToUtf8(value));

    public static JsonElement ToElement(DynamoValue value) => JsonElement.Parse(ToUtf8(value));

    private static ReadOnlySpan<byte> ToUtf8(DynamoValue value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, Readable))
            Write(writer, value);
        return buffer.WrittenSpan;
    }

    private static string Unescape(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException error) when (error is not ObjectDisposedException)
        {
            throw new FormatException("The JSON holds a string that is not valid Unicode.", error);
        }
    }
}
