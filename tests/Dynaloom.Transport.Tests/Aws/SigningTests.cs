using System.Text.Json;
using Amazon.Runtime;
using Amazon.Runtime.Internal.Auth;
using Microsoft.Extensions.Time.Testing;

namespace Dynaloom.Transport.Tests;

public sealed class SigningTests
{
    private static readonly string[] Endpoints =
    [
        "https://dynamodb.eu-west-1.amazonaws.com", "http://127.0.0.1:8000", "http://[::1]:8000", "https://Tables.Example:443/",
        "https://tables.example:8443/region/b1g/etn", "https://tables.example/with space/é/", "http://localhost",
    ];

    private static readonly string[] Regions = ["us-east-1", "eu-west-1", "cn-north-1", "ap-southeast-2"];
    private static readonly string[] Actions = ["GetItem", "Query", "TransactWriteItems", "DescribeTable", "GetRecords"];

    [Fact]
    public async Task Signatures_agree_with_the_SDKs()
    {
        var random = new Random(20120810);
        for (int round = 0; round < 60; round++)
        {
            AWSCredentials credentials = random.Next(2) == 0
                ? new BasicAWSCredentials(Key(20), Key(40))
                : new SessionAWSCredentials(Key(20), Key(random.Next(1, 100)), Key(random.Next(1, 1200)));
            var time = new FakeTimeProvider(DateTimeOffset.FromUnixTimeSeconds(random.NextInt64(1_000_000_000, 4_000_000_000)));
            var handler = new StubHandler();
            var options = new DynamoConnectionOptions { Region = Pick(Regions), Credentials = credentials, Handler = handler, TimeProvider = time };
            await using var connection = DynamoConnection.ToEndpoint(new Uri(Endpoints[round % Endpoints.Length]), options);

            // Several calls on a connection cross seconds and days, and so every cache of the signer.
            for (int call = 0; call < 6; call++)
            {
                string body = JsonSerializer.Serialize(new { Text = random.GetString("abc é€\"\n", random.Next(3000)) }).Replace("\\u20AC", "€");
                await connection.CallAsync(Pick(Actions), body);

                Assert.Equal(SdkSigner.Authorization(handler.Requests.Last(), body, options), handler.LastHeader("Authorization"));
                time.Advance(TimeSpan.FromSeconds(Pick([0, 0.4, 1, 50_000, 90_000])));
            }
        }

        string Key(int length) => random.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZabcxyz0123456789+/=", length);

        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
    }

    [Fact]
    public async Task The_headers_that_are_signed_are_the_ones_on_the_wire()
    {
        using var server = new ScriptedServer(Answers.Ok());
        await server.Connect(ScriptedServer.Options with { Credentials = new SessionAWSCredentials("AKID", "secret", "token") }).GetAsync();

        SeenRequest seen = Assert.Single(server.Requests);
        Assert.Equal(server.Address.Authority, seen.Headers["Host"]);
        Assert.Equal("application/x-amz-json-1.0", seen.Headers["Content-Type"]);
        Assert.Equal("DynamoDB_20120810.GetItem", seen.Headers["X-Amz-Target"]);
        Assert.Equal("token", seen.Headers["X-Amz-Security-Token"]);
        Assert.Equal(Calls.GetBody, seen.Body);
    }

    [Fact]
    public async Task Concurrent_calls_each_get_their_own_signature_and_reply()
    {
        var time = new FakeTimeProvider();
        var handler = new StubHandler(async request =>
        {
            await Task.Yield();
            return await StubHandler.Reply($"{await request.Content!.ReadAsStringAsync()}{request.Headers.NonValidated["Authorization"]}}}");
        });
        await using var connection = DynamoConnection.ToAws(ScriptedServer.Options with { Handler = handler, TimeProvider = time });
        string[] bodies = [.. Enumerable.Range(0, 500).Select(number => $$"""{"n":"{{new string('x', number * 20)}}"}""")];
        List<string> alone = [];
        foreach (string body in bodies)
            alone.Add(await connection.CallAsync("GetItem", body));

        Assert.Equal(alone, await Task.WhenAll(bodies.Select(body => Task.Run(() => connection.CallAsync("GetItem", body)))));
    }

    /// <summary>
    /// The SDK's signer, step by step. Its one-call form always adds a header with the body's hash, which only S3 requires.
    /// </summary>
    private sealed class SdkSigner : AWS4Signer
    {
        public static string Authorization(HttpRequestMessage request, string body, DynamoConnectionOptions options)
        {
            ImmutableCredentials keys = options.Credentials!.GetCredentials();
            Dictionary<string, string> headers = new(StringComparer.OrdinalIgnoreCase)
            {
                ["Content-Type"] = "application/x-amz-json-1.0",
                ["X-Amz-Target"] = request.Headers.NonValidated["X-Amz-Target"].ToString(),
            };
            if (keys.UseToken)
                headers["X-Amz-Security-Token"] = keys.Token;
            DateTime signedAt = InitializeHeaders(headers, request.RequestUri, options.TimeProvider.GetUtcNow().UtcDateTime);

            IDictionary<string, string> sorted = SortAndPruneHeaders(headers);
            var host = new Uri(request.RequestUri!.GetLeftPart(UriPartial.Authority));
            string path = Uri.UnescapeDataString(request.RequestUri.AbsolutePath);
            string canonical = CanonicalizeRequest(host, path, "POST", sorted, "", Convert.ToHexStringLower(ComputeHash(body)));
            return ComputeSignature(keys, options.Region, signedAt, "dynamodb", CanonicalizeHeaderNames(sorted), canonical).ForAuthorizationHeader;
        }
    }
}
