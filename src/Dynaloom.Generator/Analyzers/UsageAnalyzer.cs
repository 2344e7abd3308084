using System.Collections.Immutable;
using Dynaloom.Generator.Analyzers.Habits;
using Dynaloom.Generator.Analyzers.Refusals;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Dynaloom.Generator.Analyzers;

/// <summary>Finds the misuses of conditions, updates and operations that C# accepts and that types cannot rule out.</summary>
/// <remarks>It also says what to write where a habit from LINQ does not compile.</remarks>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UsageAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(
        Faults.ConditionAsBoolean, Faults.OperationNeverRun, Faults.PathWrittenTwice, Faults.ReferenceComparison, Faults.FieldAsText,
        Faults.OperationAsResult, Faults.AlwaysRefused, Faults.UnseenByGenerators, Faults.PatchSerialised,
        Faults.QueryHabit, Faults.ConditionHabit, Faults.UpdateHabit, Faults.KeyHabit, Faults.OperationNotRun);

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
        context.RegisterOperationAction(EscapingOperations.CheckCall, OperationKind.Invocation);
        context.RegisterOperationAction(EscapingOperations.CheckHandler, OperationKind.MethodBody);
        context.RegisterOperationAction(SerialisedPatches.Check, OperationKind.Invocation);
        context.RegisterOperationAction(UnseenTypes.CheckJsonContext, OperationKind.TypeOf);
        context.RegisterOperationAction(UnseenTypes.CheckEndpoint, OperationKind.Invocation);
        context.RegisterOperationAction(Refusal.Check, Refusal.Kinds);
        context.RegisterOperationBlockAction(Advice.Give);
    }
}
