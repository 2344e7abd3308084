using System.Net;
using Microsoft.AspNetCore.Http;

namespace Dynaloom.Cli.Serve;

/// <summary>Refuses what a web page could make a browser send, since the server checks no credentials.</summary>
internal sealed class ForgeryGuard(IPAddress listening, string[] allowedHosts)
{
    /// <summary>Why the request is refused; null if it is not.</summary>
    public string? Check(HttpRequest request)
    {
        // A page can point its own domain at this machine, but cannot make the browser send another name.
        string host = request.Host.Host;
        bool ours = IPAddress.TryParse(host, out IPAddress? address)
            ? IPAddress.IsLoopback(address) || !IPAddress.IsLoopback(listening)
            : host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        if (!ours && !allowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase))
            return "The Host header does not name this server. Use its IP address or localhost, or start it with --allow-host NAME.";

        return request.Headers.Origin.Count > 0 && !string.Equals(request.Headers.Origin, $"http://{request.Host.Value}", StringComparison.OrdinalIgnoreCase)
            ? "Requests from web pages are refused."
            : null;
    }
}
