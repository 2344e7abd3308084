using System.Buffers;
using System.ComponentModel;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dynaloom;

/// <summary>Reads and writes a <see cref="DynamoNumber"/> as a JSON number. Public so that source-generated JSON contexts can use it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DynamoNumberJsonConverter : JsonConverter<DynamoNumber>
{
    /// <inheritdoc/>
    public override DynamoNumber Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType is JsonTokenType.Number or JsonTokenType.String
        && DynamoNumber.TryParse(Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan), out var number)
            ? number
            : throw new JsonException("Expected a number of up to 38 digits.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, DynamoNumber value, JsonSerializerOptions options) => writer.WriteRawValue(value.ToString());
}
