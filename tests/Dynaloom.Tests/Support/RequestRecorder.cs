using System.Collections.Concurrent;
using System.Text.Json;

namespace Dynaloom.Tests.Support;

/// <summary>Records what the client sends, on any server, and lets a test slip in a write of its own.</summary>
public sealed class RequestRecorder : RequestInterceptor
{
    private readonly ConcurrentQueue<(string Action, byte[] Body)> _sent = new();
    private (string Action, Func<Task> Run)? _interference;

    public string[] Actions => [.. _sent.Select(request => request.Action)];

    public JsonElement Last => JsonElement.Parse(_sent.Last().Body);

    public void Clear() => _sent.Clear();

    /// <summary>Runs something once, just before the next request with this action is sent.</summary>
    public void Before(string action, Func<Task> run) => _interference = (action, run);

    public override async ValueTask BeforeAsync(RequestInfo request, CancellationToken cancellationToken)
    {
        if (_interference is var (action, run) && action == request.Action)
        {
            _interference = null;
            await run();
        }

        _sent.Enqueue((request.Action, request.Body.ToArray()));
    }
}
