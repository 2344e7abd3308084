using NameMap = System.Collections.Generic.Dictionary<string, string>;
using ValueMap = System.Collections.Generic.Dictionary<string, Amazon.DynamoDBv2.Model.AttributeValue>;

namespace Dynaloom.AwsSdk;

/// <summary>
/// Renders beside a request's placeholders, and gives new maps with both. Requests can share a map, and DynamoDB refuses
/// a placeholder that is not used, so the old maps are never changed.
/// </summary>
internal static class Placeholders
{
    public static (T Text, NameMap? Names, ValueMap? Values) Merge<T>(NameMap? names, ValueMap? values, Func<ExpressionBuilder, T> render)
    {
        var builder = new ExpressionBuilder([.. (names ?? []).Keys, .. (values ?? []).Keys]);
        return (render(builder), Union(names, builder.Names), Union(values, builder.Values.ToAttributeMap()));
    }

    public static (string? Text, NameMap? Names, ValueMap? Values) And(string? existing, NameMap? names, ValueMap? values, Condition condition) =>
        Merge(names, values, builder => builder.RenderCondition(condition, existing));

    public static (string Text, NameMap? Names) Project(string? existing, NameMap? names, IEnumerable<Field> fields)
    {
        var merged = Merge(names, null, builder => builder.RenderProjection(fields, existing));
        return (merged.Text, merged.Names);
    }

    private static Dictionary<string, T>? Union<T>(Dictionary<string, T>? known, IReadOnlyDictionary<string, T> added) =>
        added.Count == 0 ? known : new((known ?? []).Concat(added));
}
