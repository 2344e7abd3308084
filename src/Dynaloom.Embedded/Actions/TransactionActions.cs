namespace Dynaloom.Embedded;

/// <summary>TransactGetItems and TransactWriteItems.</summary>
internal sealed class TransactionActions(Catalog catalog, ItemReader reader, ItemWriter writer, CollectionMetrics metrics)
{
    private const string Actions = "TransactItems";
    private static readonly WriteKind[] Kinds = Enum.GetValues<WriteKind>();

    public void Get(Call call)
    {
        Check(call.Input).Each(Actions, action => action.Required("Get").Within("Get", get => get.TableName().Required("Key"))).ThrowIfViolated();
        reader.Transact(call, [.. call.Input.Objects(Actions).Select(action => ItemRead.Read(action.Object("Get")!.Value, catalog, call.Now))]);
        call.Meter.Report(call, asList: true, byDirection: true);
    }

    public void Write(Call call)
    {
        Check(call.Input).Metrics().Length("ClientRequestToken", 1, 36).Each(Actions, action =>
        {
            foreach (WriteKind kind in Kinds)
                action.Within(kind.ToString(), write => write.TableName().Required(ItemWrite.TargetMember(kind)).OldItemOnFailure());
            action.Within("Update", update => update.Required("UpdateExpression")).Within("ConditionCheck", check => check.Required("ConditionExpression"));
        }).ThrowIfViolated();

        ItemWrite[] writes = [.. call.Input.Objects(Actions).Select(action => Array.FindAll(Kinds, kind => action.Has(kind.ToString())) is [var only]
            ? ItemWrite.Read(only, action.Object(only.ToString())!.Value, catalog, call.Now)
            : throw Errors.Validation("TransactItems can only contain one of Check, Put, Update or Delete"))];
        writer.Transact(call, writes, Actions);
        call.Meter.Report(call, asList: true, byDirection: true);
        metrics.Report(call, writes);
    }

    private static Constraints Check(Input input)
    {
        new Constraints(input).Required(Actions).Length(Actions, 1, Transactions.MaxActions).ThrowIfViolated();
        return new Constraints(input).Capacity();
    }
}
