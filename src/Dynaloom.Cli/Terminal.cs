using System.Text;
using Spectre.Console;

namespace Dynaloom.Cli;

/// <summary>The streams that a command reads and writes. Results go to the output; progress and problems go to the error stream.</summary>
/// <param name="input">Standard input.</param>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
public sealed class Terminal(Stream input, Stream output, TextWriter error)
{
    /// <summary>Draws progress bars. Null where nobody watches.</summary>
    public IAnsiConsole? Screen { get; init; }

    /// <summary>Whether the output goes to the screen too, where a progress bar would be drawn through it.</summary>
    internal bool OutputIsOnScreen { get; private init; }

    internal Stream Input => input;

    internal Stream RawOutput => output;

    internal TextWriter Output { get; private init; } = TextWriter.Synchronized(new StreamWriter(output, new UTF8Encoding(false)) { AutoFlush = true });

    internal TextWriter Error { get; } = TextWriter.Synchronized(error);

    internal static Terminal OfProcess() => new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.Error)
    {
        Output = Console.Out,
        OutputIsOnScreen = !Console.IsOutputRedirected,
        Screen = Console.IsErrorRedirected ? null : AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }),
    };
}
