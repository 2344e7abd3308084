namespace Dynaloom.Cli.Common;

/// <summary>Ends a command with a message that says the fix.</summary>
internal sealed class ToolException(string message, ExitCode code = ExitCode.Usage) : Exception(message)
{
    public ExitCode Code => code;
}
