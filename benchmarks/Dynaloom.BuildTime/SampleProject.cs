namespace Dynaloom.BuildTime;

/// <summary>A user's project with default settings. Each entity has ten properties, a two-part sort key and a global index.</summary>
internal static class SampleProject
{
    public static string Write(string folder, int entities, bool withGenerator)
    {
        Directory.CreateDirectory(folder);
        var numbers = Enumerable.Range(1, entities).ToList();
        foreach (var number in numbers)
            File.WriteAllText(Path.Combine(folder, $"Order{number}.cs"), Entity(number));

        var database = $"""
            [Dynaloom.DynamoTable("shop", {string.Join(", ", numbers.Select(number => $"typeof(Order{number})"))})]
            public sealed partial class ShopDb(Dynaloom.DynamoConnection connection) : Dynaloom.DynamoDatabase(connection);
            """;
        File.WriteAllText(Path.Combine(folder, "Shop.cs"), $$"""
            namespace Shop;
            public enum Status { Open, Paid, Shipped }
            public sealed record Address(string Street, string City, string? Zip);
            {{(withGenerator ? database : "")}}
            """);

        var project = Path.Combine(folder, "Shop.csproj");
        File.WriteAllText(project, $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{Beside("Dynaloom.dll")}" />
                <Analyzer Include="{Beside("Dynaloom.Generator.dll")}" Condition="{withGenerator}" />
              </ItemGroup>
            </Project>
            """);
        return project;
    }

    private static string Beside(string file) => System.Security.SecurityElement.Escape(Path.Combine(AppContext.BaseDirectory, file));

    private static string Entity(int number) => $$"""
        using Dynaloom;
        namespace Shop;

        [Entity(PartitionKey = "CUSTOMER#{CustomerId}", SortKey = "ORDER{{number}}#{PlacedAt}#{OrderId}")]
        [GlobalIndex("ByStatus", On = "gsi1", PartitionKey = "STATUS{{number}}#{Status}", SortKey = "{PlacedAt}")]
        public sealed record Order{{number}}
        {
            public required string CustomerId { get; init; }
            public required string OrderId { get; init; }
            public required DateTimeOffset PlacedAt { get; init; }
            public Status Status { get; init; }
            public decimal Total { get; init; }
            public int Quantity { get; init; }
            public bool IsGift { get; init; }
            public string? Note { get; init; }
            public HashSet<string> Tags { get; init; } = [];
            public Address? ShipTo { get; init; }
        }
        """;
}
