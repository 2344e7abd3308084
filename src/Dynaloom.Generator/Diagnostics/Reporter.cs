using System.Globalization;

namespace Dynaloom.Generator.Diagnostics;

/// <summary>Collects diagnostics, and moves those about other assemblies' types to a place that the user can edit.</summary>
internal sealed class Reporter
{
    private readonly Compilation _compilation;
    private readonly List<Diagnostic> _diagnostics;
    private readonly Location? _fallback;

    public Reporter(Compilation compilation) : this(compilation, [], null)
    {
    }

    private Reporter(Compilation compilation, List<Diagnostic> diagnostics, Location? fallback) =>
        (_compilation, _diagnostics, _fallback) = (compilation, diagnostics, fallback);

    /// <summary>A type that several databases share is read once for each, and its faults are given once.</summary>
    public EquatableArray<Diagnostic> Diagnostics =>
        [.. _diagnostics.GroupBy(diagnostic => (diagnostic.Location, diagnostic.GetMessage(CultureInfo.InvariantCulture)))
            .Select(repeats => repeats.First())];

    /// <summary>A reporter that uses <paramref name="location"/> for what has no place in this compilation.</summary>
    public Reporter Within(Location? location) => new(_compilation, _diagnostics, Place(location));

    public Reporter Muted() => new(_compilation, [], _fallback);

    public void Report(DiagnosticDescriptor fault, Location? location, string message) =>
        _diagnostics.Add(Diagnostic.Create(fault, Place(location), message));

    private Location? Place(Location? location) => location?.SourceTree is { } tree && _compilation.ContainsSyntaxTree(tree) ? location : _fallback;
}
