using System.Text;

namespace Dynaloom.Values;

/// <summary>Sizes as DynamoDB counts them.</summary>
internal static class ItemSize
{
    public static int Of(DynamoItem item) => item.Sum(entry => Encoding.UTF8.GetByteCount(entry.Key) + Of(entry.Value));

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
