using Microsoft.Extensions.Hosting;

namespace Dynaloom.Hosting;

/// <summary>Readies a database in the host's first phase, before any server listens or any other hosted service starts.</summary>
internal sealed class DatabaseStartup(DynamoDatabase database, StartupAction action) : IHostedLifecycleService
{
    public Task StartingAsync(CancellationToken cancellationToken) => action switch
    {
        StartupAction.Check => database.Schema.CheckAsync(cancellationToken),
        StartupAction.Ensure => database.EnsureTablesAsync(cancellationToken),
        _ => Task.CompletedTask,
    };

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
