using System.Text.Json.Nodes;

namespace Dynaloom.Embedded.Benchmarks;

/// <summary>A table of orders, ten to a customer. Each request picks its key at random from all of them.</summary>
internal sealed class Orders(DynamoConnection connection, int count)
{
    private const int PerCustomer = 10;
    private const int BatchSize = 25;

    private readonly Random _random = new(1);

    public static async Task<Orders> LoadAsync(DynamoConnection connection, int count)
    {
        await connection.CallAsync("CreateTable", """
            {
              "TableName": "orders", "BillingMode": "PAY_PER_REQUEST",
              "KeySchema": [{"AttributeName": "pk", "KeyType": "HASH"}, {"AttributeName": "sk", "KeyType": "RANGE"}],
              "AttributeDefinitions": [{"AttributeName": "pk", "AttributeType": "S"}, {"AttributeName": "sk", "AttributeType": "S"}]
            }
            """);
        while (!(await connection.CallAsync("DescribeTable", """{"TableName":"orders"}""")).Contains("ACTIVE", StringComparison.Ordinal)) await Task.Delay(10);
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(BatchSize))
        {
            string puts = string.Join(',', batch.Select(order => $$"""{"PutRequest":{"Item":{{Item(order)}} } }"""));
            await connection.CallAsync("BatchWriteItem", $$"""{"RequestItems":{"orders":[{{puts}}] } }""");
        }

        var orders = new Orders(connection, count);
        bool answers = JsonNode.Parse(await orders.GetAsync())!["Item"] is not null && (int?)JsonNode.Parse(await orders.QueryAsync())!["Count"] == PerCustomer;
        return answers ? orders : throw new InvalidOperationException("The table does not give back what was loaded.");
    }

    public Task<string> GetAsync() => connection.CallAsync("GetItem", $$"""{"TableName":"orders","Key":{ {{Key(_random.Next(count))}} } }""");

    public Task<string> PutAsync() =>
        connection.CallAsync("PutItem", $$"""{"TableName":"orders","Item":{{Item(_random.Next(count), total: _random.Next(1000))}} }""");

    public Task<string> QueryAsync() => connection.CallAsync("Query", $$"""
        {"TableName":"orders","KeyConditionExpression":"pk = :c","ExpressionAttributeValues":{":c":{"S":"CUSTOMER#{{_random.Next(count / PerCustomer):D7}}"} } }
        """);

    private static string Key(int order) => $$"""
        "pk":{"S":"CUSTOMER#{{order / PerCustomer:D7}}"},"sk":{"S":"ORDER#{{order:D7}}"}
        """;

    private static string Item(int order, int total = 120) => $$"""
        { {{Key(order)}},"placedAt":{"S":"2026-01-01T00:00:00.0000000Z"},"status":{"S":"Open"},"total":{"N":"{{total}}.5"},"tags":{"SS":["gift","rush"]} }
        """;
}
