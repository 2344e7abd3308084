using System.Reflection;
using Dynaloom.Schema;

namespace Dynaloom.Cli.Common;

/// <summary>Turns whatever ended a command into one message and an exit code.</summary>
internal static class Failures
{
    private const string DebugVariable = "DYNALOOM_DEBUG";

    public static ExitCode Print(Exception error, Terminal terminal)
    {
        (string message, ExitCode code) = Explain(error);
        terminal.Error.WriteLine(Printable.Lines(Environment.GetEnvironmentVariable(DebugVariable) is "1" ? error.ToString() : message));
        return code;
    }

    private static (string Message, ExitCode Code) Explain(Exception error) => error switch
    {
        TargetInvocationException or TypeInitializationException or AggregateException when error.InnerException is { } cause => Explain(cause),
        OperationCanceledException => ("Interrupted.", ExitCode.Interrupted),
        ToolException known => (known.Message, known.Code),
        SchemaException => (error.Message, ExitCode.Refused),
        DynamoServiceException { Code: "ResourceNotFoundException" } =>
            ($"{error.Message}{Environment.NewLine}'dynaloom schema apply' creates a model's tables.", ExitCode.Failure),
        DynamoException or IOException or UnauthorizedAccessException => (error.Message, ExitCode.Failure),
        _ => ($"{error.GetType().Name}: {error.Message}{Environment.NewLine}Set {DebugVariable}=1 to see where it was thrown.", ExitCode.Failure),
    };
}
