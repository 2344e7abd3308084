using System.Net;
using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using Dynaloom.Embedded;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Dynaloom.Cli.Serve;

/// <summary>Passes HTTP requests from a socket to an engine's handler.</summary>
internal sealed class EngineServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly HttpMessageInvoker _engine;
    private readonly ForgeryGuard _guard;
    private readonly TextWriter _errors;

    public EngineServer(EmbeddedConnection engine, IPEndPoint endpoint, ForgeryGuard guard, TextWriter errors)
    {
        (_engine, _guard, _errors) = (new HttpMessageInvoker(engine.CreateHandler()), guard, errors);

        // The empty builder reads no settings file and no environment variable, so nothing but the flags can add an address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(endpoint);
        });
        _app = builder.Build();
        _app.Run(AnswerAsync);
    }

    public async Task<Uri> StartAsync(CancellationToken cancellationToken)
    {
        await _app.StartAsync(cancellationToken);
        return new Uri(_app.Urls.Single());
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
        _engine.Dispose();
    }

    private async Task AnswerAsync(HttpContext context)
    {
        if (_guard.Check(context.Request) is { } refusal)
        {
            await RefuseAsync(context, StatusCodes.Status403Forbidden, "AccessDeniedException", refusal);
        }
        else if (HttpMethods.IsGet(context.Request.Method) && context.Request.Path == "/")
        {
            context.Response.ContentType = "text/plain";
            await context.Response.WriteAsync("healthy: dynaloom", context.RequestAborted);
        }
        else
        {
            try
            {
                await ForwardAsync(context);
            }
            catch (Exception error) when (error is not (OperationCanceledException or HttpRequestException or IOException))
            {
                await _errors.WriteLineAsync($"A request failed: {error}");
                await RefuseAsync(context, StatusCodes.Status500InternalServerError, "InternalServerError", error.Message);
            }
        }
    }

    private async Task ForwardAsync(HttpContext context)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(context.Request.Method), "http://localhost/")
        {
            Content = new StreamContent(context.Request.Body),
        };
        request.Content.Headers.ContentLength = context.Request.ContentLength;
        request.Headers.TryAddWithoutValidation("X-Amz-Target", context.Request.Headers["X-Amz-Target"].ToString());
        using HttpResponseMessage reply = await _engine.SendAsync(request, context.RequestAborted);
        context.Response.StatusCode = (int)reply.StatusCode;
        foreach ((string name, HeaderStringValues values) in reply.Headers.NonValidated.Concat(reply.Content.Headers.NonValidated))
            context.Response.Headers[name] = values.ToString();
        await reply.Content.CopyToAsync(context.Response.Body, context.RequestAborted);
    }

    private static Task RefuseAsync(HttpContext context, int status, string code, string message)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "application/x-amz-json-1.0";
        return context.Response.WriteAsync(
            new JsonObject { ["__type"] = $"com.amazon.coral.service#{code}", ["message"] = message }.ToJsonString(), context.RequestAborted);
    }
}
