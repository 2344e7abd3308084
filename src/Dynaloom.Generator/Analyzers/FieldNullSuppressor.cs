using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Dynaloom.Generator.Analyzers;

/// <summary>
/// After <c>o.Note == null</c> the compiler believes that <c>o.Note</c> may be null, and warns at its next use.
/// But the comparison builds a condition, and a field object is never null.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class FieldNullSuppressor : DiagnosticSuppressor
{
    private const string Reason = "Comparing a field with null builds a condition; the field object itself is never null.";

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = ImmutableArray.Create(
        new SuppressionDescriptor("DYNS01", "CS8602", Reason),
        new SuppressionDescriptor("DYNS02", "CS8604", Reason),
        new SuppressionDescriptor("DYNS03", "CS8600", Reason),
        new SuppressionDescriptor("DYNS04", "CS8603", Reason));

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var warning in context.ReportedDiagnostics)
        {
            if (warning.Location.SourceTree is not { } tree)
                continue;

            var expression = tree.GetRoot(context.CancellationToken).FindNode(warning.Location.SourceSpan, getInnermostNodeForTie: true);
            if (context.GetSemanticModel(tree).GetSymbolInfo(expression, context.CancellationToken).Symbol is IPropertySymbol property
                && IsField(property.ContainingType) && IsField(property.Type))
            {
                context.ReportSuppression(Suppression.Create(SupportedSuppressions.First(suppression => suppression.SuppressedDiagnosticId == warning.Id), warning));
            }
        }
    }

    private static bool IsField(ITypeSymbol? type) =>
        type is not null && (type is { MetadataName: "Field", ContainingNamespace: { Name: "Dynaloom", ContainingNamespace.IsGlobalNamespace: true } } || IsField(type.BaseType));
}
