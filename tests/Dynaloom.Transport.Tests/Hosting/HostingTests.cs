using Amazon.Runtime;
using Dynaloom.Embedded;
using Dynaloom.Schema;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace Dynaloom.Transport.Tests;

public sealed class HostingTests
{
    [Fact]
    public async Task The_embedded_engine_is_ready_at_start_and_its_file_is_closed_at_the_end()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = $"Path={Path.Combine(folder.FullName, "notes.db")}";
        using (IHost first = await StartAsync(AddEmbedded, path, "Startup=Ensure", "TablePrefix=dev-"))
            await first.Services.GetRequiredService<NotesDb>().Notes.CreateAsync(new Note("1", "kept"));

        using (IHost second = await StartAsync(AddEmbedded, path, "Startup=Check", "TableNames:notes=dev-notes"))
            Assert.Equal("kept", (await second.Services.GetRequiredService<NotesDb>().Notes.GetAsync(new NoteKey("1")))!.Text);
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData("https://dynamodb.eu-west-1.amazonaws.com/")]
    [InlineData("https://dynamodb-fips.eu-west-1.amazonaws.com/", "UseFips=true")]
    [InlineData("http://127.0.0.1:8000/", "Endpoint=http://127.0.0.1:8000")]
    [InlineData("https://dynamodb.eu-west-1.amazonaws.com/", "Provider=aws", "Endpoint=http://127.0.0.1:8000", "Path=unused.db")]
    [InlineData("https://dynamodb.eu-west-1.amazonaws.com/", "Endpoint=", "Path=")]
    public async Task Settings_choose_where_requests_go_and_starting_sends_none(string expected, params string[] settings)
    {
        using var handler = new StubHandler();
        using IHost host = await StartAsync(
            services => services.AddDynaloom<DraftsDb>().ConfigureConnection(
                (_, options) => options with { Handler = handler }), ["Region=eu-west-1", .. settings]);

        await host.Services.GetRequiredService<DraftsDb>().Connection.GetAsync();

        Assert.Equal(new Uri(expected), Assert.Single(handler.Requests).RequestUri);
    }

    [Theory]
    [InlineData("Dynaloom:Endpoint must be", "Provider=Endpoint")]
    [InlineData("Dynaloom:Endpoint must be", "Endpoint=localhost:8000")]
    [InlineData("Choose with Dynaloom:Provider", "Endpoint=http://127.0.0.1:8000", "Path=notes.db")]
    [InlineData("WithEmbedded", "Provider=Embedded")]
    [InlineData("Dynaloom:Provider must be", "Provider=7")]
    [InlineData("Dynaloom:Timeout must be", "Timeout=30")]
    [InlineData("Dynaloom:MaxAttempts must be", "MaxAttempts=0")]
    [InlineData("Dynaloom:CursorKey must be Base64", "CursorKey=not base64!")]
    [InlineData("at least 32 bytes", "CursorKey=c2hvcnQ=")]
    [InlineData("DraftsDb takes no options", "TablePrefix=prod-")]
    public async Task Bad_settings_stop_the_start_and_say_the_fix(string fix, params string[] settings)
    {
        var error = await Assert.ThrowsAsync<OptionsValidationException>(() => StartAsync(services => services.AddDynaloom<DraftsDb>(), settings));
        Assert.Contains(fix, error.Message);
    }

    [Fact]
    public async Task A_misspelt_key_stops_the_start_rather_than_falling_back_to_AWS()
    {
        var error =
            await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(AddEmbedded, "Region=eu-west-1", "Endpiont=http://127.0.0.1:8000"));
        Assert.Contains("Endpiont", error.Message);
    }

    [Fact]
    public async Task The_start_up_check_refuses_missing_tables()
    {
        var error = await Assert.ThrowsAsync<SchemaException>(() => StartAsync(AddEmbedded, "Provider=Embedded", "Startup=Check"));
        Assert.Equal(["Table 'notes' does not exist."], error.Problems);
    }

    [Fact]
    public async Task Each_database_has_its_own_settings_and_connection()
    {
        using IHost host = await StartAsync(
            services =>
            {
                services.AddKeyedDynaloom<NotesDb>("eu", "Dynaloom:Europe");
                services.AddKeyedDynaloom<NotesDb>("us", "Dynaloom:America");
                services.AddDynaloom<DraftsDb>("Dynaloom:Drafts").Configure(settings => settings.Region = "ap-south-1");
                Assert.Throws<InvalidOperationException>(() => services.AddDynaloom<DraftsDb>());
            },
            "Europe:Region=eu-west-1",
            "America:Region=us-east-2");

        Assert.Equal("eu-west-1", host.Services.GetRequiredKeyedService<NotesDb>("eu").Connection.Region);
        Assert.Equal("us-east-2", host.Services.GetRequiredKeyedService<NotesDb>("us").Connection.Region);
        Assert.Equal("ap-south-1", host.Services.GetRequiredService<DraftsDb>().Connection.Region);
    }

    [Fact]
    public async Task The_connection_uses_the_applications_clock_log_and_tracker()
    {
        var time = new FakeTimeProvider();
        var tracker = new HotPartitionTracker();
        using var log = new RecordingLog();
        using IHost host = await StartAsync(
            services => AddEmbedded(services.AddSingleton<TimeProvider>(time).AddSingleton<ILoggerFactory>(log).AddSingleton(tracker)),
            "Provider=Embedded",
            "Startup=Ensure");
        NotesDb db = host.Services.GetRequiredService<NotesDb>();

        await db.Notes.GetAsync(new NoteKey("1"));

        Assert.Same(time, db.Connection.TimeProvider);
        Assert.Contains("GetItem on notes ended with success", log.Text);
        Assert.Equal("NOTE#1", Assert.Single(tracker.Top()).Key);
    }

    [Fact]
    public async Task The_health_check_follows_the_tables()
    {
        using IHost host = await StartAsync(services => AddEmbedded(services.AddHealthChecks().AddDynaloom<NotesDb>().Services), "Provider=Embedded");
        HealthCheckService health = host.Services.GetRequiredService<HealthCheckService>();

        HealthReportEntry missing = (await health.CheckHealthAsync()).Entries["NotesDb"];
        await host.Services.GetRequiredService<NotesDb>().EnsureTablesAsync();

        Assert.Equal(HealthStatus.Unhealthy, missing.Status);
        Assert.Contains("'notes' does not exist", missing.Description);
        Assert.Equal(HealthStatus.Healthy, (await health.CheckHealthAsync()).Status);
    }

    [Theory]
    [InlineData("ThrottlingException", HealthStatus.Degraded)]
    [InlineData("AccessDeniedException", HealthStatus.Unhealthy)]
    public async Task The_health_check_tells_throttling_from_failure(string code, HealthStatus expected)
    {
        using var server = new ScriptedServer(Answers.Error(code));
        using IHost host = await StartAsync(
            services => AddEmbedded(services.AddHealthChecks().AddDynaloom<NotesDb>().Services), $"Endpoint={server.Address}", "MaxAttempts=1");

        Assert.Equal(expected, (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Status);
    }

    private static void AddEmbedded(IServiceCollection services) => services.AddDynaloom<NotesDb>().WithEmbedded((path, options) => path is null
        ? EmbeddedDynamo.InMemory(new() { Connection = options })
        : EmbeddedDynamo.Open(path, new() { Connection = options }));

    private static async Task<IHost> StartAsync(Action<IServiceCollection> register, params string[] settings)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddInMemoryCollection(
            settings.ToDictionary(setting => $"Dynaloom:{setting.Split('=')[0]}", setting => (string?)setting.Split('=', 2)[1]));
        builder.Services.AddSingleton<AWSCredentials>(new BasicAWSCredentials("AKID", "secret"));
        register(builder.Services);
        IHost host = builder.Build();
        try
        {
            await host.StartAsync();
            return host;
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }
}
