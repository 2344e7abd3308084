namespace Dynaloom.Embedded;

/// <summary>The shapes of the members that the table actions share.</summary>
internal static class SchemaConstraints
{
    public static Constraints TableSettings(this Constraints table) => table
        .Each("AttributeDefinitions", attribute => attribute
            .Required("AttributeName").Length("AttributeName", 1, 255).Required("AttributeType").OneOf("AttributeType", "B", "N", "S"))
        .BillingMode("BillingMode")
        .Throughput("ProvisionedThroughput")
        .OneOf("TableClass", "STANDARD", "STANDARD_INFREQUENT_ACCESS")
        .Within("StreamSpecification", stream => stream
            .Required("StreamEnabled").OneOf("StreamViewType", "NEW_IMAGE", "OLD_IMAGE", "NEW_AND_OLD_IMAGES", "KEYS_ONLY"));

    public static Constraints BillingMode(this Constraints table, string member) => table.OneOf(member, "PROVISIONED", "PAY_PER_REQUEST");

    public static Constraints Throughput(this Constraints owner, string member) => owner.Within(member, units => units
        .Required("WriteCapacityUnits").Range("WriteCapacityUnits", 1, long.MaxValue)
        .Required("ReadCapacityUnits").Range("ReadCapacityUnits", 1, long.MaxValue));

    public static Constraints KeySchema(this Constraints owner, int maxElements) => owner
        .Required("KeySchema")
        .Length("KeySchema", 1, maxElements, key => $"KeySchemaElement(attributeName={key.String("AttributeName")}, keyType={key.String("KeyType")})")
        .Each("KeySchema", key => key.Required("AttributeName").Length("AttributeName", 1, 255).Required("KeyType").OneOf("KeyType", "HASH", "RANGE"));

    public static void GlobalIndex(Constraints index) => Index(index, maxKeys: 8).Throughput("ProvisionedThroughput");

    public static void LocalIndex(Constraints index) => Index(index, maxKeys: 2);

    private static Constraints Index(Constraints index, int maxKeys) => index
        .Required("IndexName").Name("IndexName").KeySchema(maxKeys).Required("Projection")
        .Within("Projection", projection => projection.OneOf("ProjectionType", "ALL", "INCLUDE", "KEYS_ONLY").Length("NonKeyAttributes", 1, 20));
}
