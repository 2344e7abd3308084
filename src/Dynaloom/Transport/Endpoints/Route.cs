namespace Dynaloom.Transport;

/// <summary>An address, with the lines of the SigV4 canonical request that depend on it alone.</summary>
internal sealed class Route
{
    public const string ContentType = "application/x-amz-json-1.0";

    public Route(Uri address)
    {
        Address = address;
        string host = address.HostNameType == UriHostNameType.IPv6 ? address.Host : address.IdnHost;
        if (!address.IsDefaultPort)
            host = $"{host}:{address.Port}";

        // SigV4 escapes the path as sent, which is already escaped, once more.
        string path = address.AbsolutePath == "/" ? "/" : string.Join('/', address.AbsolutePath.Split('/').Select(Uri.EscapeDataString));
        CanonicalStart = $"POST\n{path}\n\ncontent-type:{ContentType}\nhost:{host}\n";
    }

    public Uri Address { get; }

    public string CanonicalStart { get; }
}
