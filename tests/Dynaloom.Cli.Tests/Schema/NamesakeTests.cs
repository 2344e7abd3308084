using Dynaloom;
using Dynaloom.Cli.Tests.Schema;
using Dynaloom.Cli.Tests.Support;

#pragma warning disable CA1050 // A program of top-level statements declares its types like this.
[DynamoTable("outer", typeof(Twin))]
public sealed partial class TwinDb(DynamoConnection connection) : DynamoDatabase(connection);
#pragma warning restore CA1050

namespace Dynaloom.Cli.Tests.Schema
{
    public sealed class NamesakeTests : ToolTest
    {
        [Theory]
        [InlineData("TwinDb", "\"outer\"")]
        [InlineData("Dynaloom.Cli.Tests.Schema.TwinDb", "\"inner\"")]
        public async Task A_full_name_chooses_among_database_classes_of_one_name(string name, string table) =>
            Assert.Contains(table, (await RunAsync(["schema", "export", .. Model(name)])).Ends(0).Output);
    }

    [Entity(PartitionKey = "TWIN#{Id}")]
    public sealed record Twin(string Id);

    [DynamoTable("inner", typeof(Twin))]
    public sealed partial class TwinDb(DynamoConnection connection) : DynamoDatabase(connection);
}
