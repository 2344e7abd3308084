using System.CommandLine;
using System.Text;

namespace Dynaloom.Cli.Common;

/// <summary>Where a result goes: standard output, or a file that replaces an older one only once it is complete.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string? _path;
    private readonly string? _draft;

    /// <param name="path">The file. Null or "-" is standard output.</param>
    /// <param name="terminal">Has the standard output.</param>
    public OutputFile(string? path, Terminal terminal)
    {
        if (path is null or "-")
        {
            Stream = terminal.RawOutput;
            return;
        }

        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new ToolException($"Cannot write '{path}'. Name a file in a folder that exists.");

        // Renaming over a link, a pipe or a device would replace it rather than write to it. The last two have no length.
        var target = new FileInfo(path);
        _path = target.FullName;
        _draft = target.Exists && (target.LinkTarget is not null || target.Length == 0) ? null : $"{_path}.{Environment.ProcessId}.partial";
        Stream = new FileStream(_draft ?? _path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        if (_draft is not null && target.Exists && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(_draft, target.UnixFileMode);
    }

    public Stream Stream { get; }

    public static Option<string> Option() => new("--output", "-o") { Description = "The file to write. By default, standard output.", HelpName = "file" };

    /// <summary>Refuses to write over a file that the command reads.</summary>
    public static void RefuseSame(string? path, string option, params string?[] inputs)
    {
        if (path is { Length: > 0 } && inputs.Any(input => input is { Length: > 0 } && Resolved(input) == Resolved(path)))
            throw new ToolException($"{option} would write over '{path}', which the command reads. Name another file.");

        static string Resolved(string file) =>
            (File.Exists(file) ? File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(file);
    }

    public static void Write(string? path, Terminal terminal, string text)
    {
        using var output = new OutputFile(path, terminal);
        output.Stream.Write(Encoding.UTF8.GetBytes(text));
        output.Complete();
    }

    public void Complete()
    {
        Stream.Flush();
        if (_draft is null)
            return;

        Stream.Dispose();
        File.Move(_draft, _path!, overwrite: true);
    }

    public void Dispose()
    {
        if (_path is not null)
            Stream.Dispose();
        if (_draft is not null)
            File.Delete(_draft);
    }
}
