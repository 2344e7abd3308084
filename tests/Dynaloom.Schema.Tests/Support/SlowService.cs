using System.Net;
using System.Text.Json.Nodes;

namespace Dynaloom.Schema.Tests;

/// <summary>
/// Stands in front of an engine that changes tables at once, and behaves as AWS does: after a change the table is busy for some
/// descriptions, and refuses further changes.
/// </summary>
internal sealed class SlowService(HttpMessageHandler engine) : DelegatingHandler(engine)
{
    private readonly SemaphoreSlim _turn = new(1);
    private int _busyFor;
    private string _status = "";
    private string? _newIndex;

    /// <summary>How many descriptions show a change as under way.</summary>
    public int Slowness { get; set; }

    public List<string> Actions { get; } = [];

    public int Refusals { get; private set; }

    /// <summary>Answers an action in the engine's place, where it gives a reply.</summary>
    public Func<string, Task<HttpResponseMessage?>>? Script { get; set; }

    /// <summary>An action whose next reply is lost after the engine has run it.</summary>
    public string? LoseReplyTo { get; set; }

    public static HttpResponseMessage Reply(string json, HttpStatusCode status = HttpStatusCode.OK) => new(status) { Content = new StringContent(json) };

    public static HttpResponseMessage Error(string code) => Reply($$"""{"__type":"x#{{code}}","message":"Refused."}""", HttpStatusCode.BadRequest);

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        string action = request.Headers.GetValues("X-Amz-Target").Single().Split('.')[1];
        HttpResponseMessage? scripted = Script is null ? null : await Script(action);
        await _turn.WaitAsync(cancellationToken);
        try
        {
            Actions.Add(action);
            HttpResponseMessage reply = scripted ?? await ForwardAsync(action, request, cancellationToken);
            if (action != LoseReplyTo)
                return reply;

            LoseReplyTo = null;
            throw new HttpRequestException("The connection was reset.");
        }
        finally
        {
            _turn.Release();
        }
    }

    protected override void Dispose(bool disposing)
    {
        _turn.Dispose();
        base.Dispose(disposing);
    }

    private async Task<HttpResponseMessage> ForwardAsync(string action, HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (_busyFor > 0 && action is ("UpdateTable" or "UpdateTimeToLive"))
        {
            Refusals++;
            return Error("ResourceInUseException");
        }

        JsonNode asked = JsonNode.Parse(await request.Content!.ReadAsStringAsync(cancellationToken))!;
        HttpResponseMessage reply = await base.SendAsync(request, cancellationToken);
        if (reply.IsSuccessStatusCode && action is ("CreateTable" or "UpdateTable"))
        {
            // While an index is built, AWS shows the table itself as active.
            _newIndex = (string?)asked["GlobalSecondaryIndexUpdates"]?[0]?["Create"]?["IndexName"];
            (_busyFor, _status) = (Slowness, action == "CreateTable" ? "CREATING" : _newIndex is null ? "UPDATING" : "ACTIVE");
        }

        if (_busyFor == 0 || !reply.IsSuccessStatusCode || action is not ("CreateTable" or "DescribeTable"))
            return reply;

        _busyFor--;
        JsonNode body = JsonNode.Parse(await reply.Content.ReadAsStringAsync(cancellationToken))!;
        JsonNode table = body["Table"] ?? body["TableDescription"]!;
        table["TableStatus"] = _status;
        if (_newIndex is not null)
            table["GlobalSecondaryIndexes"]!.AsArray().Single(index => (string?)index!["IndexName"] == _newIndex)!["IndexStatus"] = "CREATING";
        return Reply(body.ToJsonString());
    }
}
