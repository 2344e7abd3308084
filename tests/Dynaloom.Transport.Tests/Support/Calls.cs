namespace Dynaloom.Transport.Tests;

/// <summary>One request of each kind that the transport treats differently.</summary>
internal static class Calls
{
    public const string GetBody = """{"TableName":"shop","Key":{"id":{"S":"private-value"}}}""";

    public static Task<string> GetAsync(this DynamoConnection connection, CancellationToken cancellationToken = default) =>
        connection.CallAsync("GetItem", GetBody, cancellationToken);

    public static Task<string> PutAsync(this DynamoConnection connection) =>
        connection.CallAsync("PutItem", """{"TableName":"shop","Item":{"id":{"S":"a"}}}""");

    public static Task<string> CreateAsync(this DynamoConnection connection) =>
        connection.CallAsync("PutItem", """{"TableName":"shop","Item":{"id":{"S":"a"}},"ConditionExpression":"attribute_not_exists(id)"}""");

    public static Task<string> IncrementAsync(this DynamoConnection connection) => connection.CallAsync(
        "UpdateItem", """{"TableName":"shop","Key":{"id":{"S":"a"}},"UpdateExpression":"ADD n :one","ExpressionAttributeValues":{":one":{"N":"1"}}}""");

    public static Task<string> TransactAsync(this DynamoConnection connection, bool withToken = true) =>
        connection.CallAsync("TransactWriteItems", withToken ? """{"ClientRequestToken":"t1","TransactItems":[]}""" : """{"TransactItems":[]}""");
}
