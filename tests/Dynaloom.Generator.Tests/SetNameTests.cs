using Dynaloom.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Dynaloom.Generator.Tests;

public sealed class SetNameTests
{
    [Fact]
    public void A_set_is_named_by_the_English_plural_of_its_type()
    {
        var plurals = new Dictionary<string, string>
        {
            ["Order"] = "Orders",
            ["Category"] = "Categories",
            ["ApiKey"] = "ApiKeys",
            ["Address"] = "Addresses",
            ["OrderStatus"] = "OrderStatuses",
            ["Box"] = "Boxes",
            ["Batch"] = "Batches",
            ["Wish"] = "Wishes",
            ["Analysis"] = "Analyses",
            ["SalesPerson"] = "SalesPeople",
            ["Child"] = "Children",
            ["Human"] = "Humans",
            ["Shelf"] = "Shelves",
            ["Photo"] = "Photos",
            ["Quiz"] = "Quizzes",
            ["UserSettings"] = "UserSettings",
            ["Series"] = "Series",
            ["SensorData"] = "SensorData",
            ["URL"] = "URLs",
        };
        var entities = string.Concat(plurals.Keys.Select(name => $"[Entity(PartitionKey = \"{name}\")] record {name};"));
        var types = string.Join(", ", plurals.Keys.Select(name => $"typeof({name})"));

        var build = Build.Of($"{entities} [DynamoTable(\"app\", {types})] partial class Db(DynamoConnection connection) : DynamoDatabase(connection);");

        var sets = build.Output.GetTypeByMetadataName("Db")!.GetMembers().OfType<IPropertySymbol>().Where(property => !property.IsOverride);
        Assert.Equal(plurals.Values, sets.Select(set => set.Name));
    }
}
