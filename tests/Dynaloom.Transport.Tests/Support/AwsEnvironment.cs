using System.Runtime.CompilerServices;

namespace Dynaloom.Transport.Tests;

/// <summary>For tests that change what the whole process shares: environment variables, and trace and metric listeners.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class ProcessWide;

/// <summary>Sets environment variables until it is disposed.</summary>
internal sealed class AwsEnvironment : IDisposable
{
    private readonly string[] _names;

    public AwsEnvironment(params string[] assignments)
    {
        _names = [.. assignments.Select(assignment => assignment.Split('=')[0])];
        foreach (string[] parts in assignments.Select(assignment => assignment.Split('=', 2)))
            Environment.SetEnvironmentVariable(parts[0], parts[1]);
    }

    public void Dispose() => Array.ForEach(_names, name => Environment.SetEnvironmentVariable(name, null));

    /// <summary>Cuts the tests off from the machine's own AWS settings, before the SDK reads and caches them.</summary>
    [ModuleInitializer]
    internal static void Isolate()
    {
        foreach (string name in Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => name.StartsWith("AWS_", StringComparison.Ordinal)))
            Environment.SetEnvironmentVariable(name, null);
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        Environment.SetEnvironmentVariable("AWS_CONFIG_FILE", Path.Combine(AppContext.BaseDirectory, "Aws", "profiles.ini"));
        Environment.SetEnvironmentVariable("AWS_SHARED_CREDENTIALS_FILE", Path.Combine(AppContext.BaseDirectory, "Aws", "absent.ini"));
    }
}
