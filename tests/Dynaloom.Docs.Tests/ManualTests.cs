extern alias Generator;

using System.Text.RegularExpressions;
using Generator::Dynaloom.Generator;
using Generator::Dynaloom.Generator.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Dynaloom.Docs.Tests;

public sealed partial class ManualTests
{
    /// <summary>What every example may take for granted.</summary>
    private const string Context = """
        global using System;
        global using System.Collections.Generic;
        global using System.ComponentModel.DataAnnotations;
        global using System.IO;
        global using System.Linq;
        global using System.Text.Json;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Amazon.DynamoDBv2;
        global using Dynaloom;
        global using Dynaloom.AwsSdk;
        global using Dynaloom.Embedded;
        global using Dynaloom.Schema;
        global using Microsoft.Extensions.Caching.Memory;
        global using Microsoft.Extensions.DependencyInjection;
        global using Microsoft.Extensions.Hosting;
        global using Microsoft.Extensions.Time.Testing;

        public class Context
        {
            protected DynamoConnection connection = null!;
            protected ShopDb db = null!;
            protected Order order = null!;
            protected OrderKey key;
            protected CancellationToken cancellationToken;
        }
        """;

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link { get; }

    [Fact]
    public async Task Every_example_compiles_without_a_warning()
    {
        var language = new CSharpParseOptions(LanguageVersion.CSharp14);
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !path.EndsWith("Dynaloom.Generator.dll", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var examples = CSharpCompilation.Create(
            "Examples",
            [CSharpSyntaxTree.ParseText(Context, language), .. ManualPage.All.SelectMany(page => page.ToSyntaxTrees(language))],
            references,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));

        CSharpGeneratorDriver.Create([new DynaloomGenerator().AsSourceGenerator()], parseOptions: language).RunGeneratorsAndUpdateCompilation(examples, out var generated, out var modelErrors);
        var diagnostics = await generated.WithAnalyzers([new UsageAnalyzer(), new FieldNullSuppressor()]).GetAllDiagnosticsAsync();

        Assert.Equal(ManualPage.All.Sum(page => page.Text.AsSpan().Count("```cs")), ManualPage.All.Sum(page => page.Examples.Count));
        Assert.NotNull(generated.GetTypeByMetadataName("OrderKey"));
        AssertNone(modelErrors.Concat(diagnostics).Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false }));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in ManualPage.All
            from link in Link.Matches(page.Text)
            let target = link.Groups[1].Length == 0 ? page.FullPath : Path.GetFullPath(Path.Combine(Path.GetDirectoryName(page.FullPath)!, link.Groups[1].Value))
            where !File.Exists(target) || (link.Groups[2].Success && !File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == link.Groups[2].Value))
            select $"{page.Name}: {link.Value}";

        AssertNone(broken);
    }

    [Fact]
    public void Every_exception_is_listed()
    {
        var errors = ManualPage.All.Single(page => page.Name.EndsWith("errors.md", StringComparison.Ordinal)).Text;
        var exceptions = new[] { typeof(DynamoException), typeof(Embedded.EmbeddedDynamo) }.SelectMany(type => type.Assembly.ExportedTypes).Where(typeof(Exception).IsAssignableFrom);

        Assert.All(exceptions, type => Assert.Contains($"`{type.Name}`", errors));
    }

    private static void AssertNone(IEnumerable<object> problems) => Assert.True(!problems.Any(), string.Join('\n', problems));

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(character => char.IsLetterOrDigit(character) || character == '-'));
}
