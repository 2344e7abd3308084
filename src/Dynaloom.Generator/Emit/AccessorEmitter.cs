using static Dynaloom.Generator.Symbols.CSharpText;

namespace Dynaloom.Generator.Emit;

/// <summary>Writes a codec's UnsafeAccessors, and the calls to them or to what needs none.</summary>
internal sealed class AccessorEmitter(ShapeModel shape)
{
    private const string Namespace = "global::System.Runtime.CompilerServices";
    private const string Constructor = "Construct";

    private readonly HashSet<string> _called = [];

    public string Creation(string arguments) =>
        shape.Constructor?.Accessor is { } accessor ? $"{Target(Constructor, accessor)}({arguments})" : $"new {shape.Name.Type}({arguments})";

    public string Assignment(PropertyModel property, string owner, string value)
    {
        if (property.Setter is not { } accessor)
            return $"{owner}.{Identifier(property.Name)} = {value};";

        _called.Add(property.Name);
        var call = $"{Target(NameOf(property), accessor)}({(shape.Name.IsValueType ? "ref " : "")}{owner}";
        return accessor.Kind == AccessorKind.Field ? $"{call}) = {value};" : $"{call}, {value});";
    }

    /// <summary>Declares the accessors that the code so far has called.</summary>
    public void Emit(CodeWriter writer)
    {
        if (shape.Constructor?.Accessor is { } constructor)
            Declare(writer, Constructor, constructor);
        foreach (var property in shape.Properties.Where(property => _called.Contains(property.Name)))
            Declare(writer, NameOf(property), property.Setter!);
    }

    private static string NameOf(PropertyModel property) => (property.Setter!.Kind == AccessorKind.Field ? "FieldOf" : "Assign") + property.Name;

    private static string Target(string name, AccessorModel accessor) => accessor.TypeArguments.Length == 0 ? name : $"{name}{accessor.TypeArguments}.Call";

    private static void Declare(CodeWriter writer, string name, AccessorModel accessor)
    {
        writer.Gap();
        if (accessor.TypeParameters.Length == 0)
        {
            DeclareMethod(writer, "private", name, accessor);
            return;
        }

        using var holder = writer.Block($"private static class {name}{accessor.TypeParameters}{accessor.Constraints}");
        DeclareMethod(writer, "public", "Call", accessor);
    }

    private static void DeclareMethod(CodeWriter writer, string accessibility, string name, AccessorModel accessor)
    {
        var owner = $"{(accessor.OwnerIsValueType ? "ref " : "")}{accessor.Owner} owner";
        var signature = accessor.Kind switch
        {
            AccessorKind.Constructor => $"{accessor.Owner} {name}({string.Join(", ", accessor.ParameterTypes.Select((type, i) => $"{type} argument{i}"))})",
            AccessorKind.Field => $"ref {accessor.ParameterTypes[0]} {name}({owner})",
            _ => $"void {name}({owner}, {accessor.ParameterTypes[0]} value)",
        };
        var member = accessor.Kind == AccessorKind.Constructor ? "" : $", Name = {Quote(accessor.Member)}";
        writer.Line($"[{Namespace}.UnsafeAccessor({Namespace}.UnsafeAccessorKind.{accessor.Kind}{member})]")
            .Line($"{accessibility} static extern {signature};");
    }
}
