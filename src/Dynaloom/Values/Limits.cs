namespace Dynaloom.Values;

/// <summary>DynamoDB's limits, which the client checks before it sends.</summary>
internal static class Limits
{
    public const int ItemBytes = 409_600;
    public const int PartitionKeyBytes = 2_048;
    public const int SortKeyBytes = 1_024;
    public const int Nesting = 31;
    public const int ExpressionBytes = 4_096;
    public const int ExpressionOperators = 300;
    public const int InOperands = 100;
    public const int BatchGetKeys = 100;
    public const int BatchWrites = 25;
    public const int RequestBytes = 16_000_000;
    public const int TransactionActions = 100;
}
