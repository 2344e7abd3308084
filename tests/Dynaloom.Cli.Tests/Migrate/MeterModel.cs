using Dynaloom.Migrations;

namespace Dynaloom.Cli.Tests.Migrate;

[Entity(Name = "Meter", Set = "Meters", PartitionKey = "METER#{Id}")]
public sealed record OldMeter(int Id, long Wh);

[DynamoTable("meters", typeof(OldMeter))]
public sealed partial class OldMeterDb(DynamoConnection connection) : DynamoDatabase(connection);

public sealed record MeterV1(int Id, long Wh);

[Entity(PartitionKey = "METER#{Id}", SchemaVersion = 2)]
[GlobalIndex("ByReading", On = "gsi1", PartitionKey = "KWH#{Kwh:9.3}")]
public sealed record Meter(int Id, decimal Kwh)
{
    [Migration(1)]
    public static Meter FromWattHours(MeterV1 old) => new(old.Id, old.Wh / 1000m);
}

[DynamoTable("meters", typeof(Meter))]
public sealed partial class MeterDb(DynamoConnection connection) : DynamoDatabase(connection);

public sealed class AddSpareMeter() : ReversibleDataMigration<MeterDb>(20, "add a spare meter")
{
    public override Task ApplyAsync(MeterDb database, CancellationToken cancellationToken) => database.Meters.PutAsync(new(-1, 0), cancellationToken);

    public override Task RevertAsync(MeterDb database, CancellationToken cancellationToken) => database.Meters.DeleteAsync(new MeterKey(-1), cancellationToken);
}

public sealed class ResetFirstMeter() : DataMigration<MeterDb>(3, "reset the first meter")
{
    public override Task ApplyAsync(MeterDb database, CancellationToken cancellationToken) => database.Meters.UpdateAsync(new(1), m => m.Kwh = 0m, cancellationToken);
}

public sealed class NeedsAnArgument(int id) : DataMigration<OldMeterDb>(1, "needs an argument")
{
    public override Task ApplyAsync(OldMeterDb database, CancellationToken cancellationToken) => database.Meters.PutAsync(new(id, 0), cancellationToken);
}
