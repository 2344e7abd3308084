namespace Dynaloom;

/// <summary>DynamoDB's ten attribute types.</summary>
public enum DynamoType
{
    /// <summary>A string, <c>S</c>.</summary>
    Text,

    /// <summary>A number, <c>N</c>.</summary>
    Number,

    /// <summary>Bytes, <c>B</c>.</summary>
    Binary,

    /// <summary>True or false, <c>BOOL</c>.</summary>
    Boolean,

    /// <summary><c>NULL</c>.</summary>
    Null,

    /// <summary>A list, <c>L</c>.</summary>
    List,

    /// <summary>A map, <c>M</c>.</summary>
    Map,

    /// <summary>A set of strings, <c>SS</c>.</summary>
    TextSet,

    /// <summary>A set of numbers, <c>NS</c>.</summary>
    NumberSet,

    /// <summary>A set of byte strings, <c>BS</c>.</summary>
    BinarySet,
}
