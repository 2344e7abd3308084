namespace Dynaloom.Transport;

/// <summary>Where a connection's requests go, and as whom.</summary>
internal sealed class Destination
{
    private const string LocalRegion = "us-east-1";

    private readonly AwsEndpoints? _aws;

    private Destination(Uri endpoint, string region, CredentialSource credentials, AwsEndpoints? aws = null) =>
        (Endpoint, Region, Credentials, _aws) = (endpoint, OptionChecks.CheckRegion(region), credentials, aws);

    public Uri Endpoint { get; }

    public string Region { get; }

    public CredentialSource Credentials { get; }

    public static Destination Aws(DynamoConnectionOptions options)
    {
        AwsSettings settings = AwsSettings.Read(options);
        if (settings is { Endpoint: { Length: > 0 } configured, IgnoreEndpoint: not true })
        {
            return Uri.TryCreate(configured, UriKind.Absolute, out Uri? endpoint)
                ? At(endpoint, options with { Region = settings.Region })
                : throw new DynamoException(
                    "AWS_ENDPOINT_URL_DYNAMODB, AWS_ENDPOINT_URL or the profile's endpoint_url is not a URL. Correct or remove it.");
        }

        string region = OptionChecks.CheckRegion(settings.Region ?? AwsSettings.RegionOfInstance());
        var aws = new AwsEndpoints(region, settings.UseFips ?? false, settings.UseDualStack ?? false, settings.UseAccountEndpoint ?? true);
        return new Destination(aws.Tables(accountId: null), region, CredentialSource.OrChain(options.Credentials), aws);
    }

    public static Destination At(Uri endpoint, DynamoConnectionOptions options)
    {
        OptionChecks.CheckEndpoint(endpoint);

        // A local server checks no signature, but may keep one database for each key and region. So the environment counts, and no more is searched.
        if (endpoint.IsLoopback)
            return new Destination(
                endpoint, options.Region ?? AwsSettings.RegionVariable ?? LocalRegion, CredentialSource.OrEnvironment(options.Credentials));

        string region = options.Region ?? AwsSettings.Read(options).Region ?? AwsSettings.RegionOfInstance();
        return new Destination(endpoint, region, CredentialSource.OrChain(options.Credentials));
    }

    public static Destination InProcess(Uri endpoint, DynamoConnectionOptions options)
    {
        OptionChecks.CheckEndpoint(endpoint);
        ArgumentNullException.ThrowIfNull(options);
        return new Destination(endpoint, options.Region ?? LocalRegion, CredentialSource.OrPlaceholder(options.Credentials));
    }

    public Route TablesRoute(string? accountId) => new(accountId is null ? Endpoint : _aws?.Tables(accountId) ?? Endpoint);

    public Route StreamsRoute() => new(_aws?.Streams() ?? Endpoint);
}
