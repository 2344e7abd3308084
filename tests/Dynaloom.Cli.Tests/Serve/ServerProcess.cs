using System.Diagnostics;
using Amazon.DynamoDBv2;
using Amazon.Runtime;

namespace Dynaloom.Cli.Tests.Serve;

/// <summary><c>dynaloom serve</c> as a process of its own. Disposing kills it.</summary>
internal sealed class ServerProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Process _process;

    public ServerProcess(params string[] arguments)
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "Dynaloom.Cli.dll");
        _process = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [tool, "serve", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A killed runtime would leave its diagnostic pipes in the temporary folder.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        })!;
    }

    public async Task<Uri> WaitForAddressAsync()
    {
        string? line = await _process.StandardOutput.ReadLineAsync().WaitAsync(Patience);
        return line?.Split(' ') is ["Listening", "on", var address, ..]
            ? new Uri(address)
            : throw new InvalidOperationException((await WaitForExitAsync()).Errors);
    }

    public async Task<(int ExitCode, string Errors)> WaitForExitAsync()
    {
        string errors = await _process.StandardError.ReadToEndAsync().WaitAsync(Patience);
        await _process.WaitForExitAsync();
        return (_process.ExitCode, errors);
    }

    public static AmazonDynamoDBClient ClientFor(Uri address) => new(
        new BasicAWSCredentials("any", "any"),
        new AmazonDynamoDBConfig { ServiceURL = address.AbsoluteUri, AuthenticationRegion = "us-east-1", MaxErrorRetry = 0 });

    /// <summary>SIGKILL on Unix: the server gets no chance to tidy up.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
