namespace Dynaloom.Generator.Reading.Naming;

/// <summary>English plurals for set names. An analyzer cannot bring a library along, and <c>[Entity(Set = ...)]</c> covers the rest.</summary>
internal static class Plural
{
    private static readonly HashSet<string> Unchanged = new(StringComparer.OrdinalIgnoreCase)
    {
        "aircraft", "data", "deer", "equipment", "feedback", "fish", "hardware", "information", "media", "metadata", "people", "sheep", "software", "staff",
    };

    private static readonly Dictionary<string, string> Irregular = new(StringComparer.OrdinalIgnoreCase)
    {
        ["alias"] = "aliases",
        ["atlas"] = "atlases",
        ["axis"] = "axes",
        ["bias"] = "biases",
        ["canvas"] = "canvases",
        ["child"] = "children",
        ["criterion"] = "criteria",
        ["datum"] = "data",
        ["echo"] = "echoes",
        ["epoch"] = "epochs",
        ["foot"] = "feet",
        ["gas"] = "gases",
        ["half"] = "halves",
        ["hero"] = "heroes",
        ["knife"] = "knives",
        ["leaf"] = "leaves",
        ["lens"] = "lenses",
        ["life"] = "lives",
        ["man"] = "men",
        ["matrix"] = "matrices",
        ["mouse"] = "mice",
        ["person"] = "people",
        ["potato"] = "potatoes",
        ["quiz"] = "quizzes",
        ["shelf"] = "shelves",
        ["tomato"] = "tomatoes",
        ["tooth"] = "teeth",
        ["vertex"] = "vertices",
        ["wife"] = "wives",
        ["wolf"] = "wolves",
        ["woman"] = "women",
    };

    /// <summary>Changes the last word of a PascalCase name. A name that is a plural already stays.</summary>
    public static string Of(string name)
    {
        var start = Math.Max(0, Array.FindLastIndex(name.ToCharArray(), char.IsUpper));
        var word = name[start..];
        if (Irregular.TryGetValue(word, out var plural))
            return name[..(start + 1)] + plural[1..];

        return word switch
        {
            _ when Unchanged.Contains(word) => name,
            [.., 's', 'i', 's'] => name[..^2] + "es",
            [.., 's' or 'u' or 'i', 's'] or [.., 'x' or 'z'] or [.., 'c' or 's', 'h'] => name + "es",
            [.., 's'] => name,
            [.., var before, 'y'] when !"aeiouAEIOU".Contains(before) => name[..^1] + "ies",
            _ => name + "s",
        };
    }
}
