namespace Dynaloom.Generator.Reading.Entities;

/// <summary>Finds and checks the properties by which one entity points at another.</summary>
internal static class ForeignKeys
{
    /// <summary>Takes the named properties, or finds them by name. Gives null, and the problem, where they do not fit.</summary>
    /// <param name="holder">The entity that has the foreign key.</param>
    /// <param name="referenced">The properties whose values it holds.</param>
    /// <param name="role">What the holder calls the other entity: the name of a relation, or of its type.</param>
    /// <param name="names">The properties that an attribute names.</param>
    /// <param name="problem">What is wrong.</param>
    public static List<PropertyModel>? Find(ShapeModel holder, IReadOnlyList<PropertyModel> referenced, string role, string[]? names, out string? problem)
    {
        var wanted = string.Join(", ", referenced.Select(part => part.Name));
        if (names is not null && (names.Length != referenced.Count || names.Distinct().Count() < names.Length))
            return Refuse($"it needs one property of '{holder.Name.Stem}' for each of ({wanted}), in that order", out problem);

        var found = new List<PropertyModel>();
        foreach (var (part, i) in referenced.Select((part, i) => (part, i)))
        {
            var candidates = names is null ? Candidates(part.Name, role, isLast: i == referenced.Count - 1) : [names[i]];
            if (candidates.Select(holder.Find).FirstOrDefault(property => property is not null) is not { } match)
                return Refuse($"'{holder.Name.Stem}' has no stored property '{string.Join("' or '", candidates)}'. Add it, or name the properties that hold ({wanted})", out problem);
            if (match.Value.Type != part.Value.Type && !match.Value.IsInvalid && !part.Value.IsInvalid)
                return Refuse($"'{holder.Name.Stem}.{match.Name}' holds a '{part.Name}', so it must have that property's type, {part.Value.Type.Replace("global::", "")}", out problem);
            found.Add(match);
        }

        problem = null;
        return found;
    }

    /// <summary>Whether a key or an index finds exactly the items with given values of the foreign key.</summary>
    public static bool Serves(EntityModel entity, IndexModel? index, IReadOnlyList<PropertyModel> foreignKey)
    {
        var pattern = AccessPattern.Of(entity, index);
        return pattern.Arguments.Count <= foreignKey.Count && index is not ({ KeysOnly: true } or { Projection: not null })
            && pattern.Arguments.Concat(pattern.Steps).Take(foreignKey.Count).Count(foreignKey.Contains) == foreignKey.Count;
    }

    /// <summary>Whether an index leaves out some items that have the foreign key.</summary>
    public static bool IsSparse(EntityModel entity, IndexModel index, IReadOnlyList<PropertyModel> foreignKey) =>
        index.When is not null || AccessPattern.Of(entity, index).Steps.Except(foreignKey).Except(entity.KeyParts).Any(part => part.Value.IsNullable);

    // A bare "Id" is always the holder's own.
    private static string[] Candidates(string part, string role, bool isLast) =>
        [.. new[] { part.StartsWith(role, StringComparison.Ordinal) ? null : role + part, isLast ? role + "Id" : null, part == "Id" ? role + part : part }.OfType<string>().Distinct()];

    private static List<PropertyModel>? Refuse(string reason, out string? problem)
    {
        problem = reason;
        return null;
    }
}
