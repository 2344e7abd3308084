using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Dynaloom.Generator.Analyzers;

/// <summary>Finds the misuses of conditions, updates and operations that C# accepts and that types cannot rule out.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UsageAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(
        Faults.ConditionAsBoolean, Faults.OperationNeverRun, Faults.PathWrittenTwice, Faults.ReferenceComparison, Faults.FieldAsText);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(FieldMisuse.CheckTruthTest, OperationKind.Unary);
        context.RegisterOperationAction(FieldMisuse.CheckComparison, OperationKind.Binary, OperationKind.IsPattern, OperationKind.Invocation);
        context.RegisterOperationAction(
            FieldMisuse.CheckText, OperationKind.Binary, OperationKind.CompoundAssignment, OperationKind.Interpolation, OperationKind.Invocation);
        context.RegisterOperationAction(DroppedOperations.CheckStatement, OperationKind.ExpressionStatement);
        context.RegisterOperationAction(DroppedOperations.CheckVariable, OperationKind.VariableDeclarator);
        context.RegisterOperationAction(OverlappingWrites.Check, OperationKind.AnonymousFunction, OperationKind.LocalFunction, OperationKind.MethodBody);
    }
}
