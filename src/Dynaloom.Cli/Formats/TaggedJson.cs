using System.Text.Encodings.Web;
using System.Text.Json;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Formats;

/// <summary>
/// Ordinary JSON that loses nothing. Where no model says the type, what JSON lacks is an object with one member:
/// <c>$B</c> for bytes, <c>$SS</c>, <c>$NS</c> and <c>$BS</c> for sets, and <c>$M</c> around a map that looks like one of these.
/// </summary>
internal static class TaggedJson
{
    public static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static readonly ValueShape Any = ValueShape.Of(ValueKind.Any);

    public static void WriteItem(Utf8JsonWriter writer, IReadOnlyDictionary<string, DynamoValue> item, Func<string, ValueShape?> shapeOf)
    {
        writer.WriteStartObject();
        foreach ((string name, DynamoValue value) in item)
        {
            writer.WritePropertyName(name);
            Write(writer, value, shapeOf(name) ?? Any);
        }

        writer.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter writer, DynamoValue value, ValueShape shape)
    {
        string? tag = shape.Kind == ValueKind.Any ? TagOf(value) : null;
        if (tag is not null)
        {
            writer.WriteStartObject();
            writer.WritePropertyName(tag);
        }

        if (value.Type == DynamoType.Map)
        {
            IReadOnlyList<PropertyShape> properties = shape.PropertiesOf(value.AsMap());
            WriteItem(writer, value.AsMap(), name => shape.Element ?? properties.FirstOrDefault(property => property.StoredName == name)?.Shape);
        }
        else if (value.Type == DynamoType.List)
        {
            writer.WriteStartArray();
            foreach (DynamoValue element in value.AsList())
                Write(writer, element, shape.Element ?? Any);
            writer.WriteEndArray();
        }
        else
        {
            value.WriteJson(writer);
        }

        if (tag is not null)
            writer.WriteEndObject();
    }

    /// <exception cref="FormatException">It holds something that DynamoDB cannot.</exception>
    public static DynamoValue Read(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Array)
            return DynamoValue.List(json.EnumerateArray().Select(Read));
        if (json.ValueKind != JsonValueKind.Object)
            return DynamoValue.FromJson(json);
        if (json.GetPropertyCount() != 1 || json.EnumerateObject().First() is var only && !IsTag(only.Name))
            return ReadMap(json);

        try
        {
            return only.Name switch
            {
                "$B" => only.Value.GetBytesFromBase64(),
                "$BS" => DynamoValue.Set(only.Value.EnumerateArray().Select(member => (DynamoValue)member.GetBytesFromBase64())),
                "$SS" => DynamoValue.Set(only.Value.EnumerateArray().Select(member => (DynamoValue)member.GetString())),
                "$NS" => DynamoValue.Set(only.Value.EnumerateArray().Select(member => (DynamoValue)DynamoNumber.Parse(member.GetRawText()))),
                _ => ReadMap(only.Value),
            };
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new FormatException($"{only.Name} does not hold what it names: $B base64, $M an object, and a set a list that is not empty.", error);
        }
    }

    private static DynamoItem ReadMap(JsonElement json) => new(json.EnumerateObject().Select(member => KeyValuePair.Create(member.Name, Read(member.Value))));

    private static bool IsTag(string name) => name is "$B" or "$SS" or "$NS" or "$BS" or "$M";

    private static string? TagOf(DynamoValue value) => value.Type switch
    {
        DynamoType.Binary => "$B",
        DynamoType.TextSet => "$SS",
        DynamoType.NumberSet => "$NS",
        DynamoType.BinarySet => "$BS",
        DynamoType.Map when value.AsMap() is { Count: 1 } map && IsTag(map.Keys.First()) => "$M",
        _ => null,
    };
}
