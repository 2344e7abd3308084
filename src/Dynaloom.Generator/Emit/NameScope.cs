using Dynaloom.Modeling;

namespace Dynaloom.Generator.Emit;

/// <summary>Hands out names for locals, parameters and fields that differ from each other, whatever the properties are called.</summary>
internal sealed class NameScope(params IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = [.. reserved];

    public string For(string name, string prefix = "")
    {
        var wanted = prefix + AttributeNaming.Apply(NamingPolicy.CamelCase, name);
        var unique = wanted;
        for (var i = 2; !_taken.Add(unique); i++)
            unique = wanted + i;
        return CSharpText.Identifier(unique);
    }

    /// <summary>A method's parameters for some key parts, which are never null, and the list that passes them on.</summary>
    public static (string Parameters, string Arguments) Signature(IEnumerable<PropertyModel> parts)
    {
        var scope = new NameScope("cancellationToken");
        var named = parts.Select(part => (part.Value.Type, Name: scope.For(part.Name))).ToList();
        return (string.Join(", ", named.Select(part => $"{part.Type} {part.Name}")), $"[{string.Join(", ", named.Select(part => part.Name))}]");
    }
}
