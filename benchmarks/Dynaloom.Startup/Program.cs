using Amazon.Runtime;
using Dynaloom;
using Dynaloom.Benchmarks;

// Reads one item and prints a nested value of it. Each client has its own method, so that neither loads the other's code.
var endpoint = new Uri(args[1]);
#if WITH_SDK
Console.WriteLine(await (args[0] == "sdk" ? WithSdkAsync(endpoint) : WithDynaloomAsync(endpoint)));

static async Task<string> WithSdkAsync(Uri endpoint) =>
    (await SdkClients.Mapper(SdkClients.Create(endpoint)).LoadAsync<SdkOrder>(BenchmarkItem.Pk, BenchmarkItem.Sk))!.ShipTo.City;
#else
Console.WriteLine(await WithDynaloomAsync(endpoint));
#endif

static async Task<string> WithDynaloomAsync(Uri endpoint)
{
    var connection = DynamoConnection.ToEndpoint(endpoint, new() { Region = "us-east-1", Credentials = new BasicAWSCredentials("id", "secret") });
    return (await new OrderDb(connection).Orders.GetAsync(new OrderKey(BenchmarkItem.Pk, BenchmarkItem.Sk)))!.ShipTo.City;
}
