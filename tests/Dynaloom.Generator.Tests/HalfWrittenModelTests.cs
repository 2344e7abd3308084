using System.Text.RegularExpressions;
using Dynaloom.Generator.Tests.Harness;

namespace Dynaloom.Generator.Tests;

/// <summary>In an editor the generator runs on every keystroke, so most of what it sees does not compile.</summary>
public sealed partial class HalfWrittenModelTests
{
    private static readonly string[] Replacements =
        ["", "", "null", "0", "\"\"", "[]", "typeof(Missing)", "typeof(int[])", "typeof(List<>)", "Missing", "object", "?"];

    [Fact]
    public void The_generator_survives_any_damage_to_a_model()
    {
        var random = new Random(1);
        var sources = ModelDiagnosticTests.Cases.Select(ModelDiagnosticTests.PlainSource).ToList();

        for (var round = 0; round < 2; round++)
        {
            var build = Build.Of(sources.Select((source, i) => ($"{i}.cs", Damage(source, random))));

            Assert.NotEmpty(build.Result.GeneratedSources);
        }
    }

    private static string Damage(string source, Random random)
    {
        var tokens = Token().Matches(source);
        var token = tokens[random.Next(tokens.Count)];
        var replacement = random.Next(3) == 0 ? tokens[random.Next(tokens.Count)].Value : Replacements[random.Next(Replacements.Length)];
        return source[..token.Index] + replacement + source[(token.Index + token.Length)..];
    }

    [GeneratedRegex("""typeof\(\w+\)|"[^"]*"|\w+|\S""")]
    private static partial Regex Token();
}
