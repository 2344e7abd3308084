using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Dynaloom.Generator.Analyzers;

/// <summary>JSON writes every property of a generated patch, so one that was not set arrives as set to null or zero.</summary>
internal static class SerialisedPatches
{
    // Enough for a patch in a list in a message. It also ends the search in a type that refers to itself.
    private const int MostDepth = 4;

    public static void Check(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!WritesJson(call.TargetMethod))
            return;

        foreach (var argument in call.Arguments.Where(argument => argument.Parameter?.Name is "value" or "inputValue"))
        {
            var declared = argument.Parameter!.Type;
            var written = declared.SpecialType == SpecialType.System_Object ? argument.Value.Unconverted().Type : declared;
            if (PatchIn(written, depth: 0) is not { } patch)
                continue;

            context.Report(Faults.PatchSerialised, argument.Value,
                $"JSON writes every property of '{patch.Display()}', so applying what it wrote resets those that were not set. "
                + $"Give it the type Patch<{patch.ArgumentOf("Patch")!.Display()}>, which writes only what was set.");
        }
    }

    private static bool WritesJson(IMethodSymbol method) =>
        method.ContainingType.Is("System.Text.Json", "JsonSerializer") || method.ContainingType.IsIn("System.Net.Http.Json");

    private static ITypeSymbol? PatchIn(ITypeSymbol? type, int depth)
    {
        if (type is null || depth > MostDepth)
            return null;
        if (type.Derives("Patch"))
            return type.Is("Dynaloom", "Patch") ? null : type;

        return PartsOf(type).Select(part => PatchIn(part, depth + 1)).FirstOrDefault(patch => patch is not null);
    }

    private static IEnumerable<ITypeSymbol> PartsOf(ITypeSymbol type)
    {
        var members = type.IsUnder("System") ? [] : type.GetMembers();
        var written = members.OfType<IPropertySymbol>().Where(property => property is { DeclaredAccessibility: Accessibility.Public, IsStatic: false });
        return type.Components().Concat(written.Select(property => property.Type));
    }
}
