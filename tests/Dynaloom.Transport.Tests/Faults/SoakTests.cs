using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Dynaloom.Embedded;
using Dynaloom.Schema;

namespace Dynaloom.Transport.Tests;

/// <summary>Mixed operations on a real engine, with one attempt in ten failing. <c>DYNALOOM_SOAK_OPERATIONS</c> sets their number.</summary>
[Collection<ProcessWide>]
public sealed class SoakTests(ITestOutputHelper output)
{
    private const int Workers = 8;
    private const int Rounds = 4;

    private static readonly int Operations =
        int.Parse(Environment.GetEnvironmentVariable("DYNALOOM_SOAK_OPERATIONS") ?? "6000", CultureInfo.InvariantCulture);

    [Fact]
    public async Task No_acknowledged_write_is_lost_none_is_applied_twice_and_memory_stays_flat()
    {
        using var faults = new FaultyNetwork();
        await using EmbeddedConnection connection =
            EmbeddedDynamo.InMemory(new() { Connection = new() { Handler = faults, MaxAttempts = 12 }, TimeProvider = new Unpaused() });
        await new DatabaseSchema(connection, [new TableDefinition("soak", new("id", KeyAttributeType.Text))]).EnsureAsync();
        Worker[] workers = [.. Enumerable.Range(0, Workers).Select(number => new Worker(connection, number))];
        faults.IsOn = true;

        List<long> heap = [];
        for (int round = 0; round < Rounds; round++)
        {
            await Task.WhenAll(workers.Select(worker => Task.Run(() => worker.RunAsync(Operations / Workers / Rounds))));
            heap.Add(GC.GetTotalMemory(forceFullCollection: true));
        }

        output.WriteLine($"{Operations} operations, {faults.Injected} faults, {workers.Sum(worker => worker.Unknown)} unknown outcomes, heap {string.Join(", ", heap)}");
        Assert.True(faults.Injected > Operations / 12);
        Assert.All(workers, worker => Assert.True(worker.Unknown > 0));
        Assert.InRange(heap[^1] - heap[0], long.MinValue, 1_000_000);
    }

    /// <summary>Owns one counter, so it knows what every read of it must give.</summary>
    private sealed class Worker(DynamoConnection connection, int number)
    {
        private readonly Random _random = new(number);
        private readonly string _id = $$""" "id":{"S":"w{{number}}"} """;
        private long _expected;
        private int _tokens;

        public int Unknown { get; private set; }

        private string Increment =>
            $$"""{"TableName":"soak","Key":{ {{_id}} },"UpdateExpression":"ADD n :n","ExpressionAttributeValues":{":n":{"N":"1"} } }""";

        private string NextItem => $$""" "TableName":"soak","Item":{ {{_id}},"n":{"N":"{{_expected + 1}}"} } """;

        private string IfUnchanged =>
            $$""" "ConditionExpression":"attribute_not_exists(n) OR n = :n","ExpressionAttributeValues":{":n":{"N":"{{_expected}}"} } """;

        public async Task RunAsync(int operations)
        {
            for (int done = 0; done < operations; done++)
            {
                await (_random.Next(5) switch
                {
                    0 => AddOneAsync("UpdateItem", Increment, mayBeUnknown: true),
                    1 => AddOneAsync("PutItem", $"{{{NextItem},{IfUnchanged}}}", mayBeUnknown: true),
                    2 => AddOneAsync("PutItem", $"{{{NextItem}}}"),
                    3 => AddOneAsync(
                        "TransactWriteItems", $$"""{"ClientRequestToken":"{{number}}-{{_tokens++}}","TransactItems":[{"Update":{{Increment}} }]}"""),
                    _ => CheckAsync(),
                });
            }
        }

        // Every write is checked at once, because a later put would cover up a wrong count.
        private async Task AddOneAsync(string action, string request, bool mayBeUnknown = false)
        {
            try
            {
                await connection.CallAsync(action, request);
                _expected++;
                await CheckAsync();
            }
            catch (OutcomeUnknownException) when (mayBeUnknown)
            {
                Unknown++;
                long actual = await ReadAsync();
                Assert.InRange(actual, _expected, _expected + 1);
                _expected = actual;
            }
        }

        private async Task CheckAsync() => Assert.Equal(_expected, await ReadAsync());

        private async Task<long> ReadAsync()
        {
            string reply = await connection.CallAsync("GetItem", $$"""{"TableName":"soak","ConsistentRead":true,"Key":{ {{_id}} } }""");
            return long.Parse((string?)JsonNode.Parse(reply)!["Item"]?["n"]!["N"] ?? "0", CultureInfo.InvariantCulture);
        }
    }

    private sealed class FaultyNetwork : DelegatingHandler
    {
        private readonly Random _random = new(7);

        public bool IsOn { get; set; }

        public int Injected { get; private set; }

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            int fault;
            lock (_random)
            {
                fault = IsOn ? _random.Next(60) : 60;
                Injected += fault < 6 ? 1 : 0;
            }

            HttpResponseMessage? reply = fault < 3 ? null : await base.SendAsync(request, cancellationToken);
            return fault switch
            {
                0 => await StubHandler.Reply("""{"__type":"x#ThrottlingException"}""", HttpStatusCode.BadRequest),
                1 or 3 => await StubHandler.Reply("""{"__type":"x#InternalServerError"}""", HttpStatusCode.InternalServerError),
                2 or 4 => throw new HttpRequestException("The connection was reset."),
                5 => await StubHandler.Reply((await reply!.Content.ReadAsStringAsync(cancellationToken))[..1]),
                _ => reply!,
            };
        }
    }

    /// <summary>The real clock, without the pauses between attempts.</summary>
    private sealed class Unpaused : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            System.CreateTimer(callback, state, period == Timeout.InfiniteTimeSpan && dueTime > TimeSpan.Zero ? TimeSpan.Zero : dueTime, period);
    }
}
