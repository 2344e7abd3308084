using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Amazon.Runtime;
using Dynaloom.Embedded;

namespace Dynaloom.Cli.Tests.Serve;

public sealed class KillTests : IDisposable
{
    private const int Kills = 20;
    private const int Writers = 4;

    private const string CreateTable = """
        {
          "TableName": "load", "BillingMode": "PAY_PER_REQUEST", "KeySchema": [{"AttributeName": "id", "KeyType": "HASH"}],
          "AttributeDefinitions": [{"AttributeName": "id", "AttributeType": "S"}, {"AttributeName": "g", "AttributeType": "S"}],
          "GlobalSecondaryIndexes": [
            {"IndexName": "byG", "KeySchema": [{"AttributeName": "g", "KeyType": "HASH"}], "Projection": {"ProjectionType": "KEYS_ONLY"}}
          ]
        }
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("dynaloom-");
    private readonly ConcurrentBag<string> _acknowledged = [];

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task Twenty_kills_under_load_lose_no_acknowledged_write_and_split_no_transaction()
    {
        string file = Path.Combine(_folder.FullName, "load.db");
        await using (EmbeddedConnection setup = EmbeddedDynamo.Open(file)) await setup.CallAsync("CreateTable", CreateTable);

        // Nothing closes the file cleanly between kills: each server starts from what the last one left.
        var random = new Random(9);
        for (int round = 0; round < Kills; round++)
        {
            using var server = new ServerProcess("--port", "0", "--db", file);
            await using var client = DynamoConnection.ToEndpoint(
                await server.WaitForAddressAsync(), new() { MaxAttempts = 1, Region = "us-east-1", Credentials = new BasicAWSCredentials("any", "any") });
            var busy = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            int enough = _acknowledged.Count + random.Next(5, 40);
            Task writers = Task.WhenAll(Enumerable.Range(0, Writers).Select(writer => WriteUntilKilledAsync(client, $"{round}-{writer}", enough, busy)));
            await await Task.WhenAny(busy.Task, writers);
            server.Kill();
            await writers;
            Assert.True(busy.Task.IsCompleted, "The writers stopped before the kill.");
        }

        await using EmbeddedConnection survivor = EmbeddedDynamo.Open(file);
        Dictionary<string, JsonNode> items = await ScanAsync(survivor, null), indexed = await ScanAsync(survivor, "byG");
        string[] firsts = [.. Named("first ")], seconds = [.. Named("second ")];
        Assert.Empty(_acknowledged.Except(firsts));
        Assert.Equal(firsts, seconds);
        Assert.Equal($"{firsts.Length}", items["counter"]["n"]!["N"]!.ToString());
        Assert.Equal(IndexKeys(items), IndexKeys(indexed));

        IEnumerable<string> Named(string prefix) =>
            items.Keys.Where(id => id.StartsWith(prefix, StringComparison.Ordinal)).Select(id => id[prefix.Length..]).Order(StringComparer.Ordinal);
        static IEnumerable<string> IndexKeys(Dictionary<string, JsonNode> found) =>
            found.Select(item => $"{item.Key}: {item.Value["g"]!["S"]}").Order(StringComparer.Ordinal);
    }

    // Each transaction adds two items, counts itself, and moves the counter's index entry.
    private async Task WriteUntilKilledAsync(DynamoConnection client, string writer, int enough, TaskCompletionSource busy)
    {
        for (int sequence = 0; ; sequence++)
        {
            string id = $"{writer}-{sequence}";
            try
            {
                await client.CallAsync("TransactWriteItems", $$"""
                    {"TransactItems": [
                      {"Put": {"TableName": "load", "Item": {"id": {"S": "first {{id}}"}, "g": {"S": "{{writer}}"},
                          "pad": {"S": "{{new string('x', 5000)}}"} } } },
                      {"Update": {"TableName": "load", "Key": {"id": {"S": "counter"} }, "UpdateExpression": "ADD n :one SET g = :g",
                        "ExpressionAttributeValues": {":one": {"N": "1"}, ":g": {"S": "{{id}}"} } } },
                      {"Put": {"TableName": "load", "Item": {"id": {"S": "second {{id}}"}, "g": {"S": "{{writer}}"} } } }
                    ]}
                    """);
            }
            catch (DynamoException error) when (error is not DynamoServiceException)
            {
                return;
            }

            _acknowledged.Add(id);
            if (_acknowledged.Count >= enough) busy.TrySetResult();
        }
    }

    private static async Task<Dictionary<string, JsonNode>> ScanAsync(DynamoConnection connection, string? index)
    {
        Dictionary<string, JsonNode> items = [];
        var request = new JsonObject { ["TableName"] = "load", ["IndexName"] = index };
        do
        {
            JsonNode page = JsonNode.Parse(await connection.CallAsync("Scan", request.ToJsonString()))!;
            foreach (JsonNode? item in page["Items"]!.AsArray()) items.Add(item!["id"]!["S"]!.ToString(), item);
            request["ExclusiveStartKey"] = page["LastEvaluatedKey"]?.DeepClone();
        }
        while (request["ExclusiveStartKey"] is not null);
        return items;
    }
}
