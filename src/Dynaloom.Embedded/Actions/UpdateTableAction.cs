namespace Dynaloom.Embedded;

/// <summary>Changes a table's billing, settings, stream and global indexes.</summary>
internal sealed class UpdateTableAction(Catalog catalog, ItemStore store, StreamLog streams, TableDescriber describer, TableActions tables)
{
    private const string IndexUpdates = "GlobalSecondaryIndexUpdates";

    private static readonly string[] Changes =
    [
        "ProvisionedThroughput", "BillingMode", IndexUpdates, "StreamSpecification", "SSESpecification", "TableClass", "DeletionProtectionEnabled",
        "OnDemandThroughput",
    ];

    private static readonly string[] Unsupported = ["ReplicaUpdates", "MultiRegionConsistency", "GlobalTableWitnessUpdates", "WarmThroughput"];

    public void Run(Call call)
    {
        Input input = call.Input;
        Validate(input);
        Table before = tables.Changeable(call);
        Table table = WithBilling(SchemaReader.WithSettings(before, input), input);
        Input[] updates = input.Objects(IndexUpdates);
        if (updates.Count(update => update.Has("Create")) + updates.Count(update => update.Has("Delete")) is > 0 and var count
            && (count > 1 || table.Indexes.Any(index => index.ReadyAt > call.Now && !updates.Any(update => Deletes(update, index)))))
        {
            throw Errors.LimitExceeded("Subscriber limit exceeded: Only 1 online index can be created or deleted simultaneously per table");
        }

        foreach (Input update in updates) table = WithIndexUpdate(table, update, call);
        SchemaReader.CheckIndexes(table);
        catalog.Save(table);
        if (input.Has("StreamSpecification")) ChangeStream(table, StreamLog.ReadViewType(input), call.Now);

        if (before.Indexes.FirstOrDefault(index => table.FindIndex(index.Name) is null) is { } deleted)
        {
            describer.Write(call, "TableDescription", table with { Indexes = [.. table.Indexes, deleted] }, "UPDATING", (deleted.Name, "DELETING"));
            store.Drop(deleted.Space);
        }
        else if (table.Indexes.FirstOrDefault(index => before.FindIndex(index.Name) is null) is { } created)
        {
            store.Backfill(table, created);
            describer.Write(call, "TableDescription", table, "UPDATING", (created.Name, "CREATING"));
        }
        else
        {
            describer.Write(call, "TableDescription", table, table.Provisioned != before.Provisioned || input.Has("StreamSpecification") ? "UPDATING" : null);
        }

        static bool Deletes(Input update, SecondaryIndex index) => update.Object("Delete")?.String("IndexName") == index.Name;
    }

    private static void Validate(Input input)
    {
        TableActions.Check(input).TableSettings().Each(IndexUpdates, update => update
            .Within("Create", SchemaConstraints.GlobalIndex)
            .Within("Update", index => index.Required("IndexName").Name("IndexName").Throughput("ProvisionedThroughput"))
            .Within("Delete", index => index.Required("IndexName").Name("IndexName"))).ThrowIfViolated();
        if (Array.Find(Unsupported, input.Has) is { } member) throw Errors.Validation($"{member} is not supported by the embedded engine");
        if (!Changes.Any(input.Has))
        {
            throw Errors.Validation("At least one of ProvisionedThroughput, BillingMode, UpdateStreamEnabled, GlobalSecondaryIndexUpdates " +
                "or SSESpecification or ReplicaUpdates is required");
        }
    }

    private static Table WithBilling(Table table, Input input)
    {
        Throughput? given = SchemaReader.ReadProvisioned(input);
        string mode = input.String("BillingMode") ?? (table.Provisioned is null ? "PAY_PER_REQUEST" : "PROVISIONED");
        if (SchemaReader.Billing(mode, given, table.Provisioned) is not { } units)
            return table with { Provisioned = null, Indexes = [.. table.Indexes.Select(index => index with { Provisioned = null })] };
        if (given == table.Provisioned && !input.Has(IndexUpdates))
        {
            throw Errors.Validation("The provisioned throughput for the table will not change. The requested value equals the current value. " +
                $"Current ReadCapacityUnits provisioned for the table: {units.Read}. Requested ReadCapacityUnits: {units.Read}. " +
                $"Current WriteCapacityUnits provisioned for the table: {units.Write}. Requested WriteCapacityUnits: {units.Write}. " +
                "Refer to the Amazon DynamoDB Developer Guide for current limits and how to request higher limits.");
        }
        return table with { Provisioned = units };
    }

    private Table WithIndexUpdate(Table table, Input update, Call call)
    {
        switch (update.Object("Create"), update.Object("Update"), update.Object("Delete"))
        {
            case ({ } create, null, null):
                KeyAttribute[] defined = SchemaReader.ReadAttributes(call.Input);
                if (defined.FirstOrDefault(given => table.Attributes.Any(known => known.Name == given.Name && known != given)) is { } retyped)
                    throw Errors.InvalidParameter($"Attribute {retyped.Name} is already defined with another type");
                SecondaryIndex created = SchemaReader.ReadIndex(create, isGlobal: true, table.Key, defined, catalog.NewSpace());
                if (table.FindIndex(created.Name) is not null) throw Errors.Validation("Attempting to create an index which already exists");
                return table with { Indexes = [.. table.Indexes, created with { ReadyAt = tables.ReadyAt(call.Now) }] };
            case (null, { } change, null):
                SecondaryIndex current = Named(change), changed = current with
                {
                    Provisioned = SchemaReader.ReadProvisioned(change) ?? current.Provisioned,
                    OnDemandLimit = SchemaReader.ReadOnDemandLimit(change, current.OnDemandLimit),
                };
                return table with { Indexes = [.. table.Indexes.Select(index => index == current ? changed : index)] };
            case (null, null, { } delete):
                return table with { Indexes = [.. table.Indexes.Except([Named(delete)])] };
            default:
                throw Errors.InvalidParameter("One of GlobalSecondaryIndexUpdate.Update, GlobalSecondaryIndexUpdate.Create, " +
                    "GlobalSecondaryIndexUpdate.Delete must not be null");
        }

        SecondaryIndex Named(Input action) => action.String("IndexName") is var name && table.FindIndex(name!) is { IsGlobal: true } index
            ? index
            : throw Errors.NotFound($"Index: {name} not found for table: {table.Name}");
    }

    private void ChangeStream(Table table, string? viewType, DateTimeOffset now)
    {
        bool isOpen = catalog.OpenStream(table) is not null;
        if (isOpen == (viewType is not null))
            throw Errors.Validation($"Table {(isOpen ? "already has an" : "has no")} enabled stream: TableName: {table.Name}");
        if (viewType is null) streams.Close(table, now);
        else streams.Open(table, viewType, now);
    }
}
