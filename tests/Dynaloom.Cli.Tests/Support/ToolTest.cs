using System.Text;
using Dynaloom.Embedded;
using Dynaloom.Schema;
using Dynaloom.Tooling;
using Spectre.Console;

namespace Dynaloom.Cli.Tests.Support;

public sealed record ToolRun(int ExitCode, string Output, string Errors)
{
    public ToolRun Ends(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Output}\n{Errors}");
        Assert.DoesNotContain("   at ", Errors);
        return this;
    }
}

/// <summary>Runs the tool in this process, in a folder of its own, with this assembly as the user's.</summary>
public abstract class ToolTest : IDisposable
{
    protected static readonly string ThisAssembly = typeof(ToolTest).Assembly.Location;

    private static readonly TableDefinition RawTable = new("raw", new KeyAttributeDefinition("id", KeyAttributeType.Text));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("dynaloom-tool-");

    protected string Db { get; set; }

    protected byte[] Input { get; set; } = [];

    protected IAnsiConsole? Screen { get; set; }

    protected ToolTest() => Db = PathOf("data.db");

    protected string[] Raw => ["--db", Db, "--table", "raw"];

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string[] Model(string database = nameof(StoreDb)) => ["--assembly", ThisAssembly, "--database", database];

    protected string[] Entity(string name) => ["--db", Db, .. Model(), "--entity", name];

    protected string PathOf(string name) => Path.Combine(_folder.FullName, name);

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected async Task<ToolRun> RunAsync(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        int exitCode = await Tool.RunAsync(arguments, new Terminal(new MemoryStream(Input), output, errors) { Screen = Screen });
        return new ToolRun(exitCode, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    protected Task<ToolRun> ImportAsync(string entity, string csv, params string[] options) => RunAsync(["import", Save("in.csv", csv), .. Entity(entity), .. options]);

    protected async Task<T> WithStoreAsync<T>(Func<StoreDb, Task<T>> use)
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.Open(Db, new EmbeddedOptions { FlushToDisk = false });
        var db = new StoreDb(connection);
        await db.EnsureTablesAsync();
        return await use(db);
    }

    protected Task<List<Sale>> SalesAsync() => WithStoreAsync(async db => (await db.Sales.Scan().ToListAsync()).OrderBy(sale => sale.SaleId).ToList());

    protected async Task CreateRawAsync(params DynamoItem[] items)
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.Open(Db, new EmbeddedOptions { FlushToDisk = false });
        await new DatabaseSchema(connection, [RawTable]).EnsureAsync();
        foreach (DynamoItem item in items)
            await connection.CallAsync("PutItem", $$"""{"TableName":"raw","Item":{{item.ToDynamoJson()}}}""");
    }

    /// <summary>A table's items as they are stored, in the order of their keys.</summary>
    protected async Task<DynamoValue[]> StoredAsync(string table)
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.Open(Db);
        TableDefinition definition = (await connection.Tables.DescribeAsync(table))!.Definition;
        return await ItemTransfer.ForTable(connection, definition).ExportAsync()
            .OrderBy(item => $"{item[definition.PartitionKey.Name]} {item.GetValueOrDefault("sk")}", StringComparer.Ordinal).Select(item => (DynamoValue)item).ToArrayAsync();
    }
}
