using Amazon.DynamoDBv2;
using Amazon.DynamoDBv2.Model;
using Dynaloom.AwsSdk;

namespace Dynaloom.Embedded.Tests;

public sealed class ConnectionTests
{
    [Fact]
    public async Task SDK_clients_reach_their_own_engine_and_get_the_SDKs_errors()
    {
        using TestEngine first = new TestEngine().WithTable(), second = new();
        using (AmazonDynamoDBClient client = first.Connection.CreateSdkClient(), other = second.Connection.CreateSdkClient())
        {
            var put = new PutItemRequest(TableName, new() { ["pk"] = new("a"), ["sk"] = new("s") })
            {
                ConditionExpression = "attribute_not_exists(pk)",
                ReturnValuesOnConditionCheckFailure = "ALL_OLD",
            };
            await client.PutItemAsync(put);
            Assert.Equal("a", (await Assert.ThrowsAsync<ConditionalCheckFailedException>(() => client.PutItemAsync(put))).Item["pk"].S);
            await Assert.ThrowsAsync<ResourceNotFoundException>(() => other.PutItemAsync(put));
            Assert.Equal(first.Clock.GetUtcNow().UtcDateTime, (await client.DescribeTableAsync(TableName)).Table.CreationDateTime);
        }
        Assert.NotNull(first.Get("a"));
    }

    [Fact]
    public async Task The_connections_options_apply_and_a_handler_can_stand_in_front_of_the_engine()
    {
        var counter = new CountingHandler();
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory(new() { Connection = new() { MaxAttempts = 2, Handler = counter } });
        connection.Faults.ThrottleNext(action: "ListTables");
        Assert.Equal("""{"TableNames":[]}""", await connection.CallAsync("ListTables", "{}"));
        connection.Faults.ThrottleNext(2, "ListTables");
        Assert.True((await Assert.ThrowsAnyAsync<DynamoServiceException>(() => connection.CallAsync("ListTables", "{}"))).IsThrottling);
        Assert.Equal(4, counter.Requests);
        Assert.Throws<ArgumentException>(() => EmbeddedDynamo.InMemory(new() { Connection = new() { Handler = counter } }));
    }

    [Fact]
    public async Task A_lost_reply_reaches_the_caller_as_an_unknown_outcome()
    {
        using TestEngine engine = new TestEngine().WithTable();
        engine.Faults.LoseNextReply();
        string increment = TestEngine.Serialize(
            new { TableName, Key = KeyOf("a"), UpdateExpression = "ADD n :n", ExpressionAttributeValues = ValueMap(new { n = 1 }) });
        await Assert.ThrowsAsync<OutcomeUnknownException>(() => engine.Connection.CallAsync("UpdateItem", increment));
        Assert.Equal("1", engine.Get("a").Scalar("n"));
    }

    [Fact]
    public void A_disposed_engine_answers_nothing()
    {
        using var engine = new TestEngine();
        engine.Connection.Dispose();
        Assert.Throws<ObjectDisposedException>(() => engine.Call("ListTables", new { }));
    }

    private sealed class CountingHandler : DelegatingHandler
    {
        public int Requests { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Requests++;
            return base.SendAsync(request, cancellationToken);
        }
    }
}
