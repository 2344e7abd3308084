namespace Dynaloom.Benchmarks;

public enum Status { Open, Paid, Shipped }

public sealed record Line(string Sku, int Count, decimal Price);

public sealed record Address(string Street, string City, string Zip);

/// <summary>The item with natural keys, which is how the SDK's mapper sees it too.</summary>
[Entity]
public sealed record Order(
    [PartitionKey] string Pk, [SortKey] string Sk, string OrderId, string Email, Status Status, DateTime PlacedAt, decimal Total, int Quantity,
    long Version, bool Gift, string? Note, HashSet<string> Tags, Address ShipTo, List<Line> Lines);

[Entity(PartitionKey = "CUSTOMER#{CustomerId}", SortKey = "ORDER#{OrderId}")]
[GlobalIndex("ByStatus", On = "gsi1", PartitionKey = "STATUS#{Status}", SortKey = "{OrderId}")]
public sealed record TemplatedOrder(
    string CustomerId, string OrderId, string Email, Status Status, DateTime PlacedAt, decimal Total, int Quantity,
    long Version, bool Gift, string? Note, HashSet<string> Tags, Address ShipTo, List<Line> Lines);

[DynamoTable("orders", typeof(Order))]
[DynamoTable("shop", typeof(TemplatedOrder))]
public sealed partial class OrderDb(DynamoConnection connection) : DynamoDatabase(connection);
