namespace Dynaloom.Values;

internal static class DynamoTypes
{
    private static readonly string[] Tags = ["S", "N", "B", "BOOL", "NULL", "L", "M", "SS", "NS", "BS"];

    public static string Tag(this DynamoType type) => Tags[(int)type];

    public static DynamoType? FromTag(string tag) => Array.IndexOf(Tags, tag) is >= 0 and var index ? (DynamoType)index : null;

    public static bool IsSet(this DynamoType type) => type >= DynamoType.TextSet;

    /// <summary>Whether keys and sets can hold the type, which is also whether DynamoDB can order it.</summary>
    public static bool IsOrdered(this DynamoType type) => type <= DynamoType.Binary;

    public static DynamoType ToSet(this DynamoType member) => member + (int)DynamoType.TextSet;

    public static DynamoType ToMember(this DynamoType set) => set - (int)DynamoType.TextSet;
}
