using Dynaloom.Tooling;

namespace Dynaloom.Cli.Import;

/// <summary>Matches the names that people give columns to properties.</summary>
internal static class Names
{
    /// <summary>The name without case, spaces and punctuation.</summary>
    public static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    public static bool Alike(string first, string second) => first == second || (Fold(first) is { Length: > 0 } folded && folded == Fold(second));

    /// <summary>The property with exactly this name, or else the only one with a like name.</summary>
    public static PropertyShape? Find(IReadOnlyList<PropertyShape> properties, string name) =>
        properties.FirstOrDefault(property => property.StoredName == name)
        ?? properties.FirstOrDefault(property => property.Name == name)
        ?? (properties.Where(property => Alike(name, property.Name) || Alike(name, property.StoredName)).ToArray() is [var only] ? only : null);

    public static T? Lookup<T>(Dictionary<string, T> byColumn, string name) =>
        byColumn.TryGetValue(name, out T? exact) ? exact : byColumn.FirstOrDefault(entry => Alike(entry.Key, name)).Value;

    public static string List(IEnumerable<PropertyShape> properties) =>
        string.Join(", ", properties.Where(property => !property.IsComputed).Select(property => property.StoredName));
}
