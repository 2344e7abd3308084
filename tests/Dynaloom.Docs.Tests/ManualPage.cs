using System.Text;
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
    /// The page's examples as one file. Their types go into a namespace of the page's, or for the README into the global one,
    /// and each block's statements into a method. Errors point at the page's own lines.
    /// </summary>
    public SyntaxTree ToSyntaxTree()
    {
        var (usings, types, methods) = (new HashSet<string>(), new StringBuilder(), new StringBuilder());
        foreach (var code in Examples.Select(block => block.Groups[1]))
        {
            var unit = SyntaxFactory.ParseCompilationUnit(code.Value, options: new CSharpParseOptions(LanguageVersion.CSharp14));
            usings.UnionWith(unit.Usings.Select(directive => directive.ToString()));
            methods.Append("async Task Example").Append(code.Index).AppendLine("() {");
            foreach (var member in unit.Members)
            {
                var line = Text.AsSpan(0, code.Index + member.FullSpan.Start).Count('\n') + 1;
                (member is GlobalStatementSyntax ? methods : types).Append("#line ").Append(line).Append(" \"").Append(Name).AppendLine("\"").AppendLine(member.ToFullString());
            }

            methods.AppendLine("}");
        }

        var scope = Name == "README.md" ? "" : $"namespace Manual.Page_{string.Concat(Name.Where(char.IsLetter))};";
        var source = $"{scope}\n{string.Join('\n', usings)}\n{types}\n#line default\nclass Examples : Context {{\n{methods}}}";
        return CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.CSharp14), Name);
    }
}
