using System.Security.Cryptography;
using Dynaloom.Embedded;
using TodoApi;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddProblemDetails();
builder.Services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = false);

// Without a configured Dynaloom:CursorKey, cursors last as long as this process.
builder.Services.AddDynaloom<TodoDb>()
    .Configure(settings => settings.CursorKey ??= Convert.ToBase64String(RandomNumberGenerator.GetBytes(32)))
    .WithEmbedded((path, options) => path is null
        ? EmbeddedDynamo.InMemory(new() { Connection = options })
        : EmbeddedDynamo.Open(path, new() { Connection = options }));

var app = builder.Build();
app.UseStatusCodePages();
app.MapTodos();
app.Run();
