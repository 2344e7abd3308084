namespace Dynaloom.Embedded;

/// <summary>Turns statements into the reads and writes that the other actions use.</summary>
internal static class SqlPlanner
{
    private const int MaxPartitions = 50;

    public static ItemWrite PlanWrite(SqlStatement statement, Table table, Input input)
    {
        if (statement is SqlStatement.Insert insert) return new ItemWrite(WriteKind.Put, table, insert.Item) { MustBeNew = true };
        var change = (SqlStatement.Change)statement;
        Item key = KeyOf(change.Where, table) ?? throw Errors.Validation("Where clause does not contain a mandatory equality on all key attributes");

        // The key's own terms make an update need the item. Deleting an item that is not there succeeds.
        Predicate condition = change.Kind == WriteKind.Delete
            ? new Predicate.Any([new Predicate.Not(new Predicate.Exists(DocumentPath.To(table.Key.Partition[0].Name))), change.Where])
            : change.Where;
        return new ItemWrite(change.Kind, table, key)
        {
            Condition = condition,
            Update = change.Update,
            ReturnsOldOnFailure = input.String("ReturnValuesOnConditionCheckFailure") == "ALL_OLD",
        }.WithKeyUntouched();
    }

    public static ItemRead PlanGet(SqlStatement.Select select, Table table, bool consistent) => select.Index is null && KeyOf(select.Where, table) is { } key
        ? new ItemRead(table, key, consistent, ShapeOf(select)) { Filter = select.Where }
        : throw Errors.Validation("Select statements within a batch or a transaction must specify the primary key in the where clause.");

    /// <summary>Seeks to the partitions that the condition names, and scans only where it names none.</summary>
    public static PageRead PlanPage(SqlStatement.Select select, PageRead source)
    {
        PageRead read = source with { Filter = select.Where };
        read = select.Columns is null ? read.AsProjected() : read.Needing(select.Columns.Select(column => column.Attribute)) with { Shape = ShapeOf(select) };
        KeySchema key = read.Key;
        if (select.Order.Select(term => term.Attribute).Except(key.Names).FirstOrDefault() is { } unknown)
            throw Errors.Validation($"Variable reference {unknown} in ORDER BY clause must be part of the primary key");
        if (Partitions(select.Where, key) is not { } partitions)
        {
            return select.Order.Length == 0
                ? read with { Ranges = [KeyRange.OfSpace(read.Space)], IsScan = true }
                : throw Errors.Validation("Must have at least one non-optional hash key condition in WHERE clause when using ORDER BY clause.");
        }

        KeyCondition[] conditions = [.. select.Where!.Conjuncts().Select(KeyCondition.From).OfType<KeyCondition>()];
        if (IsDescending(key.Partition)) partitions.Reverse();
        return read with
        {
            Ranges = [.. partitions.Select(partition => KeyCondition.Range(StorageKey.OfPartition(read.Space, key, partition), key, conditions))],
            Descending = IsDescending(key.Sort),
        };

        bool IsDescending(KeyAttribute[] attributes) =>
            select.Order.Any(term => term.Descending && attributes.Any(attribute => attribute.Name == term.Attribute));
    }

    private static Item? KeyOf(Predicate? where, Table table)
    {
        var equalities = new Item();
        foreach (KeyCondition? condition in where?.Conjuncts().Select(KeyCondition.From) ?? [])
        {
            if (condition?.Operator == "=") equalities[condition.Attribute] = condition.Values[0];
        }
        return equalities.Only(table.Key.Names) is var key && key.Count == table.Key.All.Length ? key : null;
    }

    /// <summary>The partition keys, in ascending order, outside which the condition cannot hold; null if it may hold anywhere.</summary>
    private static List<Item>? Partitions(Predicate? where, KeySchema key)
    {
        List<Item> partitions = [[]];
        foreach ((string name, Kind type) in key.Partition)
        {
            if (PossibleValues(where, name) is not { } possible) return null;
            if (possible.Any(value => value.Kind != type)) throw Errors.Validation("Key attribute's data type should match its data type in table's schema");
            Value[] values = [.. possible.Distinct().Order(Comparer<Value>.Create((left, right) => Value.Compare(left, right)!.Value))];
            if (partitions.Count * values.Length > MaxPartitions) throw Errors.Validation("Too many decomposed read operations for a given query.");
            partitions = [.. partitions.SelectMany(_ => values, (partition, value) => new Item(partition) { [name] = value })];
        }
        return partitions;
    }

    private static Value[]? PossibleValues(Predicate? predicate, string attribute) => predicate switch
    {
        null => null,
        Predicate.All all => all.Parts.Select(part => PossibleValues(part, attribute)).FirstOrDefault(values => values is not null),
        Predicate.Any any => any.Parts.Select(part => PossibleValues(part, attribute)).ToArray() is var each && !each.Contains(null)
            ? [.. each.SelectMany(values => values!)]
            : null,
        Predicate.In list =>
            PossibleValues(new Predicate.Any([.. list.Candidates.Select(candidate => new Predicate.Comparison(list.Subject, "=", candidate))]), attribute),
        _ => KeyCondition.From(predicate) is { Operator: "=" } equality && equality.Attribute == attribute ? equality.Values : null,
    };

    // A column is named after the end of its path.
    private static Func<Item, Item>? ShapeOf(SqlStatement.Select select) => select.Columns is not { } columns ? null : item =>
    {
        var row = new Item();
        foreach (DocumentPath column in columns)
        {
            if (column.Evaluate(item) is { } value)
                row[string.Concat(column.Steps[Array.FindLastIndex(column.Steps, step => step.Name is not null)..])] = value;
        }
        return row;
    };
}
