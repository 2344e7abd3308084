using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Amazon.Runtime;

namespace Dynaloom.Transport.Tests;

/// <summary>A request as it came off the wire, with the number of the TCP connection that carried it.</summary>
internal sealed record SeenRequest(int Connection, string Path, IReadOnlyDictionary<string, string> Headers, string Body);

/// <summary>Answers a request on its socket, and says whether the connection stays open.</summary>
internal delegate Task<bool> Answer(Socket socket, CancellationToken stopping);

/// <summary>An HTTP server on loopback that gives its answers in order, and then repeats the last.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<SeenRequest> _requests = new();
    private readonly ConcurrentBag<DynamoConnection> _clients = [];
    private readonly TaskCompletionSource _firstRequest = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Answer[] _script;
    private int _answered;

    public ScriptedServer(params Answer[] script)
    {
        _script = script;
        _listener.Start();
        Address = new Uri($"http://{_listener.LocalEndpoint}");
        _ = AcceptAsync(_stop.Token);
    }

    public static DynamoConnectionOptions Options { get; } = new() { Region = "eu-west-1", Credentials = new BasicAWSCredentials("AKID", "top-secret") };

    public Uri Address { get; }

    public IReadOnlyList<SeenRequest> Requests => [.. _requests];

    public Task FirstRequest => _firstRequest.Task;

    /// <summary>Makes a connection that is disposed with the server.</summary>
    public DynamoConnection Connect(DynamoConnectionOptions? options = null)
    {
        var client = DynamoConnection.ToEndpoint(Address, options ?? Options);
        _clients.Add(client);
        return client;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
        foreach (DynamoConnection client in _clients)
            client.Dispose();
    }

    private async Task AcceptAsync(CancellationToken stopping)
    {
        for (int number = 0; !stopping.IsCancellationRequested; number++)
            _ = ServeAsync(await _listener.AcceptSocketAsync(stopping), number, stopping);
    }

    private async Task ServeAsync(Socket socket, int number, CancellationToken stopping)
    {
        using Socket owned = socket;
        socket.NoDelay = true;

        // Latin-1 has one character for each byte, so lengths hold.
        using var reader = new StreamReader(new NetworkStream(socket), Encoding.Latin1);
        while (await reader.ReadLineAsync(stopping) is { } requestLine)
        {
            Dictionary<string, string> headers = new(StringComparer.OrdinalIgnoreCase);
            while (await reader.ReadLineAsync(stopping) is { Length: > 0 } line)
                headers.Add(line.Split(": ", 2)[0], line.Split(": ", 2)[1]);

            char[] body = new char[int.Parse(headers["Content-Length"], CultureInfo.InvariantCulture)];
            await reader.ReadBlockAsync(body, stopping);
            _requests.Enqueue(new SeenRequest(number, requestLine.Split(' ')[1], headers, Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(body))));
            _firstRequest.TrySetResult();
            if (!await _script[Math.Min(Interlocked.Increment(ref _answered), _script.Length) - 1](socket, stopping))
                return;
        }
    }
}
