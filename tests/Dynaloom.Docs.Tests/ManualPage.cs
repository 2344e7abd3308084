using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dynaloom.Docs.Tests;

/// <summary>A Markdown page of the repository.</summary>
internal sealed partial class ManualPage(string path)
{
    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "Manual");

    public static ManualPage[] All { get; } = [.. Directory.GetFiles(Root, "*.md", SearchOption.AllDirectories).Order().Select(file => new ManualPage(file))];

    public string FullPath => path;

    public string Name => Path.GetRelativePath(Root, path);

    public string Text { get; } = File.ReadAllText(path);

    public MatchCollection Examples => CSharpBlock.Matches(Text);

    [GeneratedRegex(@"^```csharp\r?\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CSharpBlock { get; }

    /// <summary>
    /// Each example as a file. Its types go into a namespace of the page's, or for the README into the global one,
    /// and its statements into a method. Errors point at the page's own lines.
    /// </summary>
    public IEnumerable<SyntaxTree> ToSyntaxTrees(CSharpParseOptions language) => Examples.Select(block => block.Groups[1]).Select(code =>
    {
        var unit = SyntaxFactory.ParseCompilationUnit(code.Value, options: language);
        var parts = unit.Members.ToLookup(
            member => member is GlobalStatementSyntax,
            member => $"#line {Text.AsSpan(0, code.Index + member.FullSpan.Start).Count('\n') + 1} \"{Name}\"\n{member.ToFullString()}\n");
        var source = $$"""
            {{(Name == "README.md" ? "" : $"namespace Manual.Page_{string.Concat(Name.Where(char.IsLetter))};")}}
            {{unit.Usings}}
            {{string.Concat(parts[false])}}
            class Example{{code.Index}} : Context { async Task RunAsync() {
            {{string.Concat(parts[true])}}
            } }
            """;
        return CSharpSyntaxTree.ParseText(source, language, Name);
    });
}
