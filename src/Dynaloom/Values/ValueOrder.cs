namespace Dynaloom.Values;

/// <summary>The order in which DynamoDB sorts strings, numbers and bytes.</summary>
internal static class ValueOrder
{
    /// <summary>Compares two values of one ordered type.</summary>
    public static int Compare(DynamoValue left, DynamoValue right) => left.Type switch
    {
        DynamoType.Text => Compare(left.AsText(), right.AsText()),
        DynamoType.Number => left.AsNumber().CompareTo(right.AsNumber()),
        _ => left.AsBinary().Span.SequenceCompareTo(right.AsBinary().Span),
    };

    private static int Compare(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        var common = left.CommonPrefixLength(right);
        return common == left.Length || common == right.Length ? left.Length - right.Length : Utf8Rank(left[common]) - Utf8Rank(right[common]);
    }

    // UTF-8 puts characters beyond the basic plane last; UTF-16 has their surrogates before U+E000.
    private static int Utf8Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
}
