namespace Dynaloom.Generator.Reading.Values;

/// <summary>One <c>IDynamoConverter&lt;TValue, TStored&gt;</c> that a class implements.</summary>
internal sealed record Converter(INamedTypeSymbol Type, ITypeSymbol Value, ITypeSymbol Stored, AttributeData Attribute)
{
    /// <summary>Reads the <c>[StoredWith]</c> attributes of one place.</summary>
    public static List<Converter> ReadAll(IEnumerable<AttributeData> attributes, Compilation compilation, Reporter reporter)
    {
        var converters = new List<Converter>();
        foreach (var attribute in attributes.All("StoredWith"))
        {
            var type = attribute.Argument(0).AsType();
            var contracts = ContractsOf(type, "IDynamoConverter");
            var problem = ProblemWith(type, contracts, "IDynamoConverter<TValue, TStored>", compilation);
            foreach (var contract in problem is null ? contracts : [])
            {
                var (value, stored) = (contract.TypeArguments[0], contract.TypeArguments[1]);
                if (contract.TypeArguments.Any(argument => argument.IsValueType && argument.CanBeNull()))
                    problem = "a converter never sees null. Remove the '?' from its type arguments";
                else if (converters.Find(other => other.Value.SameAs(value)) is { } other)
                    problem = $"'{other.Type.Display()}' already converts '{value.Display()}' here. Keep one of them";
                else
                    converters.Add(new((INamedTypeSymbol)type!, value.NonNullable(), stored.NonNullable(), attribute));
            }

            if (problem is not null)
                reporter.Report(Faults.InvalidConverter, attribute.Place(0), $"'{type?.Display()}' cannot be used as a converter: {problem}.");
        }

        return converters;
    }

    public static List<INamedTypeSymbol> ContractsOf(ITypeSymbol? type, string name) =>
        [.. type?.AllInterfaces.Where(contract => contract.Is("Dynaloom", name)) ?? []];

    /// <summary>Why generated code could not create a converter or a transform with <c>new</c>, or null if it can.</summary>
    public static string? ProblemWith(ITypeSymbol? type, List<INamedTypeSymbol> contracts, string contract, Compilation compilation) => type switch
    {
        _ when type is null || type.IsUnresolved() || contracts.Any(found => found.IsUnresolved()) => "name an existing type, with all its type arguments",
        _ when contracts.Count == 0 => $"it must implement {contract}",
        _ when !compilation.CanUse(type) || !contracts.All(compilation.CanUse) => "it must be public or internal",
        INamedTypeSymbol { IsAbstract: false } named when named.InstanceConstructors.Any(c => c.Parameters.IsEmpty && compilation.CanUse(c))
            && !named.AndBases().SelectMany(owner => owner.GetMembers()).Any(member => member is IPropertySymbol { IsRequired: true }) => null,
        _ => "give it a public parameterless constructor and no required members",
    };
}
