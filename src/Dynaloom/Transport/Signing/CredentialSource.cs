using Amazon.Runtime;
using Amazon.Runtime.Credentials;

namespace Dynaloom.Transport;

/// <summary>The keys that sign a request. Not a record, whose <c>ToString</c> would print them.</summary>
internal sealed class AccessKeys(string id, string secret, string? token = null, string? accountId = null)
{
    public string Id => id;

    public string Secret => secret;

    public string? Token { get; } = string.IsNullOrEmpty(token) ? null : token;

    public string? AccountId { get; } = string.IsNullOrEmpty(accountId) ? null : accountId;

    public bool SameAs(AccessKeys other) => Id == other.Id && Secret == other.Secret && Token == other.Token && AccountId == other.AccountId;

    /// <summary>A signature error quotes the request's headers, and so its session token.</summary>
    public string Redact(string message) => Token is null ? message : message.Replace(Token, "[redacted]", StringComparison.Ordinal);
}

/// <summary>Supplies keys: fixed ones, or the current ones of an SDK provider or of the SDK's default chain.</summary>
internal sealed class CredentialSource
{
    private readonly AccessKeys? _fixed;
    private readonly AWSCredentials? _given;
    private volatile AWSCredentials? _lastAsked;

    private CredentialSource(AccessKeys keys) => _fixed = keys;

    private CredentialSource(AWSCredentials? given) => _given = given;

    public static CredentialSource OrChain(AWSCredentials? given) => new(given);

    public static CredentialSource OrPlaceholder(AWSCredentials? given) => given is null ? new(new AccessKeys("local", "local")) : new(given);

    public static CredentialSource OrEnvironment(AWSCredentials? given) =>
        given is null && AwsSettings.Variable("AWS_ACCESS_KEY_ID") is { } id && AwsSettings.Variable("AWS_SECRET_ACCESS_KEY") is { } secret
            ? new(new AccessKeys(id, secret, AwsSettings.Variable("AWS_SESSION_TOKEN")))
            : OrPlaceholder(given);

    public AWSCredentials? ForSdk() => _fixed switch
    {
        null => _given,
        { Token: null } => new BasicAWSCredentials(_fixed.Id, _fixed.Secret),
        _ => new SessionAWSCredentials(_fixed.Id, _fixed.Secret, _fixed.Token),
    };

    public ValueTask<AccessKeys> GetAsync(CancellationToken cancellationToken)
    {
        if (_fixed is not null)
            return new(_fixed);
        if (_given?.GetType() == typeof(BasicAWSCredentials) || _given?.GetType() == typeof(SessionAWSCredentials))
            return new(KeysOf(_given!.GetCredentials()));

        // Providers take no token and some block, so they run where a timeout can leave them behind.
        return new(Task.Run(AskProviderAsync, cancellationToken).WaitAsync(cancellationToken));
    }

    /// <summary>Makes a caching provider fetch new keys, after the service has called its current ones expired.</summary>
    public void Expire() => (_lastAsked as RefreshingAWSCredentials)?.ClearCredentials();

    private static AccessKeys KeysOf(ImmutableCredentials keys)
    {
        // Keys go into headers unvalidated, and one read from a file often ends in a line break.
        if (!IsHeaderText(keys.AccessKey) || !IsHeaderText(keys.Token))
        {
            throw new DynamoTransportException(
                TransportFailure.Credentials, "The AWS access key id or session token holds a space, a line break or a non-ASCII character. Remove it.");
        }

        return new AccessKeys(keys.AccessKey, keys.SecretKey, keys.Token, keys.AccountId);
    }

    private static bool IsHeaderText(string? text) => !text.AsSpan().ContainsAnyExceptInRange('!', '~');

    private async Task<AccessKeys> AskProviderAsync()
    {
        try
        {
            AWSCredentials provider = _given ?? await DefaultAWSCredentialsIdentityResolver.GetCredentialsAsync().ConfigureAwait(false);
            _lastAsked = provider;
            return KeysOf(await provider.GetCredentialsAsync().ConfigureAwait(false));
        }
        catch (Exception error) when (error is not DynamoException)
        {
            throw new DynamoTransportException(
                TransportFailure.Credentials,
                "No AWS credentials could be had; the inner exception says why. Set DynamoConnectionOptions.Credentials, the AWS environment "
                + "variables, a profile or a role. Assumed roles and web identity need the AWSSDK.SecurityToken package; SSO needs AWSSDK.SSO "
                + "and AWSSDK.SSOOIDC.",
                error);
        }
    }
}
