namespace Dynaloom.Embedded;

/// <summary>The engine is one region of one account. An ARN is matched by its resource alone, whatever region and account it names.</summary>
internal static class Arns
{
    public const string Region = "us-east-1";
    public const string Account = "000000000000";

    public static bool IsArn(string text) => text.StartsWith("arn:", StringComparison.Ordinal);

    public static string OfTable(string name) => $"arn:aws:dynamodb:{Region}:{Account}:table/{name}";

    public static string Of(ChangeStream stream) => $"{OfTable(stream.TableName)}/stream/{stream.Label}";

    public static string Of(Backup backup) => $"{OfTable(backup.Source.Name)}/backup/{backup.CreatedAt.ToUnixTimeMilliseconds():D14}-{backup.Space:x8}";

    public static string TableName(string nameOrArn) => IsArn(nameOrArn) ? Resource(nameOrArn) : nameOrArn;

    /// <summary>What follows "table/".</summary>
    public static string Resource(string arn) =>
        arn.Split(':', 6) is ["arn", _, "dynamodb", _, _, var resource] && resource.StartsWith("table/", StringComparison.Ordinal)
            ? resource["table/".Length..]
            : throw Errors.Validation($"Invalid TableArn: Invalid ResourceArn provided as input {Errors.Excerpt(arn)}");
}
