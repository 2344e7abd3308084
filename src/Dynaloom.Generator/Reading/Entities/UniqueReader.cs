namespace Dynaloom.Generator.Reading.Entities;

internal static class UniqueReader
{
    public static EquatableArray<UniqueModel> Read(EntityScope scope, IEnumerable<AttributeData> onEntity)
    {
        var uniques = new List<UniqueModel>();
        foreach (var member in scope.Members)
        {
            foreach (var attribute in member.Attributes.All("Unique"))
            {
                if (attribute.Argument(0).Items().Count > 0)
                    Report(attribute, "on a property it covers that property alone. To combine several, put it on the entity");
                else
                    Add(attribute, [member.Name]);
            }
        }

        foreach (var attribute in onEntity)
            Add(attribute, attribute.Argument(0).AsTexts() ?? []);
        return [.. uniques];

        void Add(AttributeData attribute, string[] names)
        {
            var properties = names.Select((name, i) => scope.Resolve(name, attribute.Place(i))).OfType<PropertyModel>().ToList();
            if (properties.Count < names.Length)
                return;

            var unique = new UniqueModel([.. properties], attribute.Argument("IgnoreCase").IsTrue());
            if (names.Length == 0 || names.Distinct().Count() < names.Length)
                Report(attribute, "name each property that it covers, once");
            else if (uniques.Exists(other => other.MethodName == unique.MethodName))
                Report(attribute, "those properties are already unique. Remove it");
            else if (properties.Find(property => property.Value is { Scalar: ScalarType.None, Part: PartKind.None, IsInvalid: false }) is { } composite)
                Report(attribute, $"'{composite.Name}' is not a single value. Use a string, a number, a time or an id");
            else if (properties.Find(property => property.Role is PropertyRole.Version or PropertyRole.UpdatedAt or PropertyRole.DeletedAt) is { } managed)
                Report(attribute, $"Dynaloom itself changes '{managed.Name}'. Leave it out");
            else
                uniques.Add(unique);
        }

        void Report(AttributeData attribute, string problem) =>
            scope.Reporter.Report(Faults.InvalidUnique, attribute.Place(), $"This [Unique] of '{scope.Type.Name}' is not valid: {problem}.");
    }
}
