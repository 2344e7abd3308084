using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Dynaloom.Generator.Analyzers;

/// <summary>A field stands for a value that only DynamoDB sees. These are the places where C# would use the stand-in as if it were the value.</summary>
internal static class FieldMisuse
{
    public static void CheckTruthTest(OperationAnalysisContext context)
    {
        // '&&' and '||' also call the operator, but appear as binary operations.
        if (context.Operation is IUnaryOperation { OperatorKind: UnaryOperatorKind.True, OperatorMethod.ContainingType: var type } test
            && (type.Is("Dynaloom", "Condition") || type.Inherits("Dynaloom", "SortRange")))
        {
            context.Report(Faults.ConditionAsBoolean, test,
                "DynamoDB evaluates this condition, so here it is neither true nor false. "
                + "Combine conditions with &&, || and !, and branch only on your own values.");
        }
    }

    public static void CheckComparison(OperationAnalysisContext context)
    {
        IEnumerable<IOperation?> operands = context.Operation switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals, OperatorMethod: null } binary
                when binary.LeftOperand.Type?.SpecialType == SpecialType.System_Object => [binary.LeftOperand, binary.RightOperand],
            IIsPatternOperation { Pattern: IConstantPatternOperation or INegatedPatternOperation { Pattern: IConstantPatternOperation } } test =>
                [test.Value],
            IInvocationOperation { TargetMethod.Name: "Equals" or "ReferenceEquals" } call =>
                [call.Instance, .. call.Arguments.Select(argument => argument.Value)],
            _ => [],
        };
        if (operands.FirstOrDefault(IsStandIn) is { } field)
        {
            context.Report(Faults.ReferenceComparison, context.Operation,
                $"This compares the object '{field.WithoutConversions().Syntax}' in C#, whatever the item holds. "
                + "In a condition, use == with a value or a field of the same type.");
        }
    }

    public static void CheckText(OperationAnalysisContext context)
    {
        IEnumerable<IOperation?> operands = context.Operation switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_String } join =>
                [join.LeftOperand, join.RightOperand],
            ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add, OperatorMethod: null } append => [append.Target, append.Value],
            IInterpolationOperation hole => [hole.Expression],
            IInvocationOperation { TargetMethod.Name: "ToString" } call => [call.Instance],
            _ => [],
        };
        if (operands.FirstOrDefault(operand => IsStandIn(operand) && !operand!.WithoutConversions().Type.Is("Dynaloom", "Condition")) is { } field)
        {
            context.Report(Faults.FieldAsText, context.Operation,
                $"This makes text of the object '{field.WithoutConversions().Syntax}', not of the stored value. "
                + "DynamoDB cannot join strings: use ModifyAsync.");
        }
    }

    /// <summary>Only what is reached on the spot counts. A variable that holds a field or a condition may fairly be tested for null.</summary>
    private static bool IsStandIn(IOperation? operation) => operation?.WithoutConversions() switch
    {
        IPropertyReferenceOperation { Instance.Type: var owner } => owner.Inherits("Dynaloom", "Field") || owner.Inherits("Dynaloom", "ObjectUpdate"),
        IBinaryOperation { OperatorMethod: not null, Type: var result } => result.Is("Dynaloom", "Condition") || result.Is("Dynaloom", "NumberSum"),
        IInvocationOperation { Instance.Type: var owner, Type: var result } => owner.Inherits("Dynaloom", "Field") && result.Is("Dynaloom", "Condition"),
        _ => false,
    };
}
