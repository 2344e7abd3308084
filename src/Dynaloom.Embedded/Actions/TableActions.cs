namespace Dynaloom.Embedded;

/// <summary>Creates, describes, lists and deletes tables.</summary>
internal sealed class TableActions(Catalog catalog, ItemStore store, StreamLog streams, TableDescriber describer, TimeSpan schemaChangeDuration)
{
    public void Create(Call call)
    {
        Input input = call.Input;
        Check(input).TableSettings().Required("AttributeDefinitions").KeySchema(maxElements: 2)
            .Each("LocalSecondaryIndexes", SchemaConstraints.LocalIndex).Each("GlobalSecondaryIndexes", SchemaConstraints.GlobalIndex).ThrowIfViolated();
        string name = Arns.TableName(input.String("TableName")!);
        new Constraints(input).Name("TableName", name).ThrowIfViolated();

        Throughput? provisioned = SchemaReader.Billing(input.String("BillingMode") ?? "PROVISIONED", SchemaReader.ReadProvisioned(input));
        KeyAttribute[] defined = SchemaReader.ReadAttributes(input);
        KeySchema key = SchemaReader.ReadKey(input, defined);
        SchemaReader.CheckIndexCounts(input.Objects("GlobalSecondaryIndexes").Length, input.Objects("LocalSecondaryIndexes").Length);
        SecondaryIndex[] indexes = [.. ReadIndexes("LocalSecondaryIndexes", isGlobal: false), .. ReadIndexes("GlobalSecondaryIndexes", isGlobal: true)];
        Table table = SchemaReader.WithSettings(NewTable(name, key, indexes, call.Now), input) with
        {
            Provisioned = provisioned,
            Tags = TagActions.Merge(null, input),
        };
        SchemaReader.CheckIndexes(table);
        if (table.Attributes.Count() != defined.Length)
        {
            throw Errors.InvalidParameter(indexes.Length == 0
                ? "Number of attributes in KeySchema does not exactly match number of attributes defined in AttributeDefinitions"
                : $"Some AttributeDefinitions are not used. AttributeDefinitions: [{List(defined)}], keys used: [{List(table.Attributes)}]");
        }

        if (catalog.Find(name) is not null) throw Errors.InUse($"Table already exists: {name}");
        catalog.Save(table);
        if (StreamLog.ReadViewType(input) is { } viewType) streams.Open(table, viewType, call.Now);
        describer.Write(call, "TableDescription", table, "CREATING");

        IEnumerable<SecondaryIndex> ReadIndexes(string member, bool isGlobal) => input.Has(member) && input.Objects(member).Length == 0
            ? throw Errors.InvalidParameter($"List of {member} is empty")
            : input.Objects(member).Select(index => SchemaReader.ReadIndex(index, isGlobal, key, defined, catalog.NewSpace()));

        static string List(IEnumerable<KeyAttribute> attributes) => Errors.Excerpt(string.Join(", ", attributes.Select(attribute => attribute.Name)));
    }

    public void Describe(Call call)
    {
        Check(call.Input);
        describer.Write(call, "Table", catalog.Named(call.Input));
    }

    public void Delete(Call call)
    {
        Check(call.Input);
        Table table = Changeable(call);
        if (table.DeletionProtection)
            throw Errors.Validation("Resource cannot be deleted as it is currently protected against deletion. Disable deletion protection first.");
        describer.Write(call, "TableDescription", table, "DELETING");
        streams.Close(table, call.Now);
        foreach (SecondaryIndex index in table.Indexes) store.Drop(index.Space);
        store.Drop(table.Space);
        catalog.Remove(table.Space);
    }

    public void List(Call call)
    {
        new Constraints(call.Input).Name("ExclusiveStartTableName").Range("Limit", 1, 100).ThrowIfViolated();
        string? after = call.Input.String("ExclusiveStartTableName");
        int limit = (int)(call.Input.Integer("Limit") ?? 100);
        string[] names = [.. catalog.Tables.Select(table => table.Name).Where(name => string.CompareOrdinal(name, after) > 0).Order(StringComparer.Ordinal)];
        call.Output.WriteStrings("TableNames", names.Take(limit));
        if (names.Length > limit) call.Output.WriteString("LastEvaluatedTableName", names[limit - 1]);
    }

    public Table NewTable(string name, KeySchema key, SecondaryIndex[] indexes, DateTimeOffset now) =>
        new(name, catalog.NewSpace(), Guid.NewGuid(), key, indexes, now) { ReadyAt = ReadyAt(now) };

    /// <summary>When a change that starts now is over. An instant one is over whatever the clock says later.</summary>
    public DateTimeOffset ReadyAt(DateTimeOffset now) => schemaChangeDuration > TimeSpan.Zero ? now + schemaChangeDuration : DateTimeOffset.MinValue;

    public Table Changeable(Call call) => catalog.Named(call.Input) is var table && table.ReadyAt <= call.Now
        ? table
        : throw Errors.InUse($"Attempt to change a resource which is still in use: Table is being created: {table.Name}");

    /// <summary>The first check of every table action.</summary>
    public static Constraints Check(Input input) =>
        input.Has("TableName")
            ? Constraints.ForTable(input)
            : throw Errors.Validation("The parameter 'TableName' is required but was not present in the request");
}
