using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Dynaloom.Generator.Analyzers;

internal static class OperationExtensions
{
    public static IOperation WithoutConversions(this IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion ? conversion.Operand.WithoutConversions() : operation;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
            yield return parent;
    }

    public static void Report(this OperationAnalysisContext context, DiagnosticDescriptor fault, IOperation at, string message) =>
        context.ReportDiagnostic(Diagnostic.Create(fault, at.Syntax.GetLocation(), message));
}
