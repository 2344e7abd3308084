using Amazon.DynamoDBv2;
using Amazon.Runtime;

namespace Dynaloom.AwsSdk;

/// <summary>Gives code that is written for the AWS SDK a client on a Dynaloom connection.</summary>
public static class SdkClientExtensions
{
    /// <summary>
    /// Creates an SDK client that sends through the connection's handler, with its endpoint, region and credentials; on the embedded
    /// engine nothing leaves the process. The SDK does its own retries. Disposing the client leaves the connection open.
    /// </summary>
    /// <param name="connection">The connection, which must outlive the client.</param>
    /// <param name="configure">Changes the client's other settings.</param>
    public static AmazonDynamoDBClient CreateSdkClient(this DynamoConnection connection, Action<AmazonDynamoDBConfig>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(connection);
        ConnectionSettings settings = connection.GetSettings();
        var config = new AmazonDynamoDBConfig
        {
            ServiceURL = settings.Endpoint.AbsoluteUri,
            AuthenticationRegion = settings.Region,
            HttpClientFactory = new SharedHandlerFactory(settings.Handler),
        };
        configure?.Invoke(config);
        return settings.Credentials is { } credentials ? new AmazonDynamoDBClient(credentials, config) : new AmazonDynamoDBClient(config);
    }

    // The SDK's cache of HttpClients is process-wide, and would send one connection's requests to another's handler.
    private sealed class SharedHandlerFactory(HttpMessageHandler handler) : HttpClientFactory
    {
        public override HttpClient CreateHttpClient(IClientConfig clientConfig)
        {
            var client = new HttpClient(handler, disposeHandler: false);
            if (clientConfig.Timeout is { } timeout) client.Timeout = timeout;
            return client;
        }

        public override bool UseSDKHttpClientCaching(IClientConfig clientConfig) => false;

        public override bool DisposeHttpClientsAfterUse(IClientConfig clientConfig) => true;
    }
}
