using System.Collections;
using System.Globalization;

namespace Dynaloom.Embedded.Tests;

/// <summary>Writes DynamoDB's JSON from plain objects, and reads it back.</summary>
internal static class Wire
{
    public const string TableName = "things";

    public static JsonObject Attributes(object item, string prefix = "") => item as JsonObject
        ?? new JsonObject(item.GetType().GetProperties().Select(
            property => KeyValuePair.Create(prefix + property.Name, (JsonNode?)Typed(property.GetValue(item)))));

    public static JsonObject? ValueMap(object? values) => values is null ? null : Attributes(values, ":");

    public static JsonObject KeyOf(string pk, string sk = "s") => Attributes(new { pk, sk });

    public static JsonObject N(string number) => new() { ["N"] = number };

    public static JsonObject SS(params string[] members) => new() { ["SS"] = new JsonArray([.. members.Select(member => JsonValue.Create(member))]) };

    public static JsonNode Typed(object? value) => value switch
    {
        null => new JsonObject { ["NULL"] = true },
        JsonNode typed => typed.DeepClone(),
        string text => new JsonObject { ["S"] = text },
        bool flag => new JsonObject { ["BOOL"] = flag },
        byte[] bytes => new JsonObject { ["B"] = Convert.ToBase64String(bytes) },
        IFormattable number => N(number.ToString(null, CultureInfo.InvariantCulture)),
        IEnumerable list => new JsonObject { ["L"] = new JsonArray([.. list.Cast<object?>().Select(Typed)]) },
        _ => new JsonObject { ["M"] = Attributes(value) },
    };

    public static object[] KeyedBy(string partition, string sort = "") =>
    [
        .. partition.Split(' ').Select(name => new { AttributeName = name, KeyType = "HASH" }),
        .. sort.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => new { AttributeName = name, KeyType = "RANGE" }),
    ];

    /// <summary>Attribute definitions from "pk:S n:N".</summary>
    public static object[] Definitions(string attributes) =>
        [.. attributes.Split(' ').Select(attribute => new { AttributeName = attribute[..^2], AttributeType = attribute[^1..] })];

    public static object IndexOn(string name, string partition, string sort = "", string projection = "ALL") =>
        new { IndexName = name, KeySchema = KeyedBy(partition, sort), Projection = new { ProjectionType = projection } };

    /// <summary>The text of a scalar attribute.</summary>
    public static string Scalar(this JsonNode? item, string attribute) => item![attribute]!.AsObject().Single().Value!.ToString();

    public static string[] Column(this JsonNode reply, string attribute) => [.. reply["Items"]!.AsArray().Select(item => item.Scalar(attribute))];

    /// <summary>The node at a path such as "Table.GlobalSecondaryIndexes.0.IndexStatus".</summary>
    public static JsonNode? At(this JsonNode? node, string path) =>
        path.Split('.').Aggregate(node, (parent, step) => parent is JsonArray list ? list[int.Parse(step, CultureInfo.InvariantCulture)] : parent?[step]);

    public static string? Text(this JsonNode? node, string path) => node.At(path)?.ToString();

    public static void AssertItem(object expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(Attributes(expected), actual), $"Expected {Attributes(expected).ToJsonString()}\nbut got {actual?.ToJsonString()}");
}
