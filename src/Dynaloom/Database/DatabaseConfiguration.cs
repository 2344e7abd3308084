using Dynaloom.CompilerServices;
using Dynaloom.Rules;
using Dynaloom.Schema;

namespace Dynaloom;

/// <summary>What a database sets up in code: validators, hooks, caches and table settings.</summary>
public sealed class DatabaseConfiguration
{
    private readonly Dictionary<EntityModel, EntityHooks> _hooks = [];
    private readonly List<(string Table, Func<TableDefinition, TableDefinition> Apply)> _tables = [];
    private readonly IReadOnlyList<TableModel> _declared;

    internal DatabaseConfiguration(IReadOnlyList<TableModel> declared) => _declared = declared;

    /// <summary>Configures the entity of a set.</summary>
    public EntityConfiguration<T, TKey> Entity<T, TKey, TFields, TUpdate>(EntitySet<T, TKey, TFields, TUpdate> set)
    {
        ArgumentNullException.ThrowIfNull(set);
        _hooks.TryAdd(set.Context.Model, new EntityHooks());
        return new EntityConfiguration<T, TKey>(_hooks[set.Context.Model]);
    }

    /// <summary>Adds settings, such as capacity, tags or a stream, to the table with this declared name.</summary>
    public void Table(string name, Func<TableDefinition, TableDefinition> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        RequireDeclared(name);
        _tables.Add((name, configure));
    }

    internal EntityHooks HooksOf(EntityModel model) => _hooks.GetValueOrDefault(model, EntityHooks.None);

    internal TableDefinition Apply(string declaredName, TableDefinition table) =>
        _tables.Where(entry => entry.Table == declaredName).Aggregate(table, (configured, entry) => entry.Apply(configured));

    internal void RequireDeclared(string name)
    {
        if (_declared.Any(table => table.Name == name))
            return;

        var names = string.Join(", ", _declared.Select(table => table.Name));
        throw new ArgumentException($"The database declares no table '{name}'. It has: {names}.", nameof(name));
    }
}
