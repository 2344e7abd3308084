using System.Text;

namespace Dynaloom.Values;

/// <summary>Sizes as DynamoDB counts them.</summary>
internal static class ItemSize
{
    public static int Of(DynamoItem item) => item.Sum(entry => Encoding.UTF8.GetByteCount(entry.Key) + Of(entry.Value));

    /// <summary>How many lists and maps lie within each other in a value.</summary>
    public static int Nesting(DynamoValue? value) => value?.Type switch
    {
        DynamoType.Map => 1 + value.Entries.Values.Select(Nesting).DefaultIfEmpty().Max(),
        DynamoType.List => 1 + value.Elements.Select(Nesting).DefaultIfEmpty().Max(),
        _ => 0,
    };

    public static int Of(DynamoValue? value) => value?.Type switch
    {
        null or DynamoType.Boolean or DynamoType.Null => 1,
        DynamoType.Text => Encoding.UTF8.GetByteCount(value.AsText()),
        DynamoType.Number => value.AsNumber().StoredSize,
        DynamoType.Binary => value.AsBinary().Length,
        DynamoType.Map => 3 + value.Entries.Count + Of(value.Entries),
        DynamoType.List => 3 + value.Elements.Length + value.Elements.Sum(Of),
        _ => value.Elements.Sum(Of),
    };
}
