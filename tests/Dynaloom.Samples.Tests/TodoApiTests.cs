using System.Net;
using System.Net.Http.Json;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Testing;
using TodoApi;

namespace Dynaloom.Samples.Tests;

public sealed class TodoApiTests(WebApplicationFactory<TodoDb> app) : IClassFixture<WebApplicationFactory<TodoDb>>
{
    private const string First = "\"1\"";

    private readonly string _list = $"/lists/{Guid.NewGuid():N}/todos";

    [Fact]
    public async Task A_created_todo_is_at_its_location_with_an_etag()
    {
        var created = await SendAsync("POST", _list, """{"title":" Milk "}""");
        var read = await SendAsync("GET", created.Headers.Location!.ToString());

        Assert.Equal(HttpStatusCode.Created, created.StatusCode);
        Assert.Equal(First, read.Headers.ETag!.Tag);
        Assert.Equal("Milk", (await BodyAsync<TodoView>(read)).Title);
    }

    [Fact]
    public async Task An_invalid_todo_gets_every_error_and_is_not_stored()
    {
        var reply = await SendAsync("POST", _list, """{"title":"  ","priority":9}""");

        Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
        Assert.Equal(["Priority", "Title"], (await BodyAsync<HttpValidationProblemDetails>(reply)).Errors.Keys.Order());
        Assert.Empty((await PageAsync(null)).Items);
    }

    [Fact]
    public async Task A_patch_changes_what_it_names_and_a_stale_one_changes_nothing()
    {
        var todo = await CreateAsync("Milk");

        var patched = await SendAsync("PATCH", todo, """{"done":true,"due":null}""", First);
        var stale = await SendAsync("PATCH", todo, """{"title":"Lost"}""", First);

        Assert.Equal("\"2\"", patched.Headers.ETag!.Tag);
        Assert.Equal(HttpStatusCode.PreconditionFailed, stale.StatusCode);
        Assert.True(await BodyAsync<TodoView>(await SendAsync("GET", todo)) is { Title: "Milk", Priority: 3, Done: true, Due: null });
    }

    [Fact]
    public async Task Cursors_page_both_ways_and_serve_only_their_list()
    {
        foreach (var title in new[] { "a", "b", "c" })
            await CreateAsync(title);

        var first = await PageAsync(null);
        var last = await PageAsync(first.Next);

        Assert.Equal(["a", "b", "c"], first.Items.Concat(last.Items).Select(todo => todo.Title));
        Assert.Null(last.Next);
        Assert.Equal(first.Items, (await PageAsync(last.Previous)).Items);
        Assert.Equal(HttpStatusCode.BadRequest, (await SendAsync("GET", $"/lists/other/todos?cursor={first.Next}")).StatusCode);
    }

    [Theory]
    [InlineData(400, "POST", "LIST", "{", null)]
    [InlineData(400, "POST", "LIST", "{}", null)]
    [InlineData(400, "POST", "LIST", "null", null)]
    [InlineData(400, "POST", "LIST", """{"title":"\ud800"}""", null)]
    [InlineData(400, "POST", "/lists/LONG/todos", """{"title":"a"}""", null)]
    [InlineData(400, "GET", "/lists/LONG/todos", null, null)]
    [InlineData(400, "GET", "LIST?size=0", null, null)]
    [InlineData(400, "GET", "LIST?size=many", null, null)]
    [InlineData(400, "GET", "LIST?cursor=nonsense", null, null)]
    [InlineData(404, "GET", "/todos/nonsense", null, null)]
    [InlineData(404, "PATCH", "/todos/LONG", "{}", First)]
    [InlineData(428, "PATCH", "TODO", "{}", null)]
    [InlineData(400, "PATCH", "TODO", "{}", "1")]
    [InlineData(412, "PATCH", "TODO", "{}", "\"9223372036854775807\"")]
    [InlineData(400, "PATCH", "TODO", """{"title":null}""", First)]
    [InlineData(400, "PATCH", "TODO", """{"title":"LONG"}""", First)]
    [InlineData(400, "PATCH", "TODO", """{"priority":0}""", First)]
    [InlineData(400, "PATCH", "TODO", """{"version":7}""", First)]
    public async Task Bad_input_gets_a_problem_and_changes_nothing(int status, string method, string path, string? json, string? etag)
    {
        var (todo, text) = (await CreateAsync("Milk"), new string('x', 3000));

        var reply = await SendAsync(method, path.Replace("LONG", text).Replace("LIST", _list).Replace("TODO", todo), json?.Replace("LONG", text), etag);

        Assert.Equal((status, "application/problem+json"), ((int)reply.StatusCode, reply.Content.Headers.ContentType?.MediaType));
        Assert.Equal(First, (await SendAsync("GET", todo)).Headers.ETag!.Tag);
    }

    private static async Task<T> BodyAsync<T>(HttpResponseMessage reply) => (await reply.Content.ReadFromJsonAsync<T>())!;

    private async Task<string> CreateAsync(string title) =>
        (await SendAsync("POST", _list, $$"""{"title":"{{title}}","due":"2030-01-31"}""")).Headers.Location!.ToString();

    private async Task<Page<TodoView>> PageAsync(string? cursor) => await BodyAsync<Page<TodoView>>(await SendAsync("GET", $"{_list}?size=2&cursor={cursor}"));

    private async Task<HttpResponseMessage> SendAsync(string method, string path, string? json = null, string? etag = null)
    {
        using var client = app.CreateClient();
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        if (etag is not null)
            request.Headers.TryAddWithoutValidation("If-Match", etag);
        return await client.SendAsync(request);
    }
}
