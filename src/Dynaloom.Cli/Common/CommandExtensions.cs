using System.CommandLine;

namespace Dynaloom.Cli.Common;

internal static class CommandExtensions
{
    /// <summary>Sets what a command does. What it throws is printed by <see cref="Failures"/>.</summary>
    public static Command Runs(this Command command, Func<ParseResult, CancellationToken, Task<ExitCode>> action)
    {
        command.SetAction(async (parsed, cancellationToken) => (int)await action(parsed, cancellationToken));
        return command;
    }

    /// <summary>Adds options to a command, and gives them back.</summary>
    public static T AddOption<T>(this Command command, T option)
        where T : Option
    {
        command.Add(option);
        return option;
    }
}
