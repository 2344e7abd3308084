using System.ComponentModel;
using Amazon.Runtime;

namespace Dynaloom;

/// <summary>What another client needs to reach the same service as a <see cref="DynamoConnection"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ConnectionSettings
{
    internal ConnectionSettings(Uri endpoint, string region, AWSCredentials? credentials, HttpMessageHandler handler) =>
        (Endpoint, Region, Credentials, Handler) = (endpoint, region, credentials, handler);

    /// <summary>Where requests go.</summary>
    public Uri Endpoint { get; }

    /// <summary>The region that requests are signed for.</summary>
    public string Region { get; }

    /// <summary>The credentials, or null where the AWS SDK's default chain supplies them.</summary>
    public AWSCredentials? Credentials { get; }

    /// <summary>The connection's handler. It lives as long as the connection; do not dispose it.</summary>
    public HttpMessageHandler Handler { get; }
}
