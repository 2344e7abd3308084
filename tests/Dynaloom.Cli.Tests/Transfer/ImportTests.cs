using Dynaloom.Cli.Tests.Serve;
using Dynaloom.Cli.Tests.Support;
using Spectre.Console;

namespace Dynaloom.Cli.Tests.Transfer;

public sealed class ImportTests : ToolTest
{
    private const string Header = "Sale ID,Customer Name,Total,Sold On,Status\n";

    private const string Mixed = Header + """
        1,"two
        lines",1,2026-01-01,Open
        2,=HYPERLINK(1),lots,2026-01-01,Open
        3,c,20000,2026-01-01,Open
        1,d,1,2026-01-01,Open
        5,,1,2026-01-01,Open
        6,f,1,2026-02-30,Open
        7,g,1,2026-01-01,Lost
        8,h,1,2026-01-01,Open,extra
        9999999999,i,1,2026-01-01,Open
        10,j,1,2026-01-01,Paid
        """;

    [Fact]
    public async Task Bad_rows_are_reported_with_line_and_column_and_the_rest_are_imported()
    {
        ToolRun run = (await ImportAsync("Sale", Mixed)).Ends(3);

        Assert.Equal("Imported 2 items into Sale; 8 rows rejected.", run.Output.Trim());
        Assert.Equal([1, 10], (await SalesAsync()).Select(sale => sale.SaleId));
        string[] starts =
        [
            "Line 4, column 3 (Total): 'lots' is not a number", "Line 5, column 3 (Total): The field Total must be between", "Line 6: Duplicate key: line 2 already has",
            "Line 7, column 2 (Customer Name): It has no value", "Line 8, column 4 (Sold On): '2026-02-30' is not a date",
            "Line 9, column 5 (Status): 'Lost' is not one of: Open, OnHold, Paid", "Line 10: Column 6 has a value", "Line 11, column 1 (Sale ID): ",
        ];
        Assert.All(starts.Index(), start => Assert.StartsWith(start.Item, run.Errors.Split('\n')[start.Index]));
    }

    [Fact]
    public async Task The_rejects_file_is_safe_to_open_and_can_be_mended_and_imported()
    {
        await ImportAsync("Sale", Mixed);
        string rejects = await File.ReadAllTextAsync(PathOf("in.rejects.csv"));
        Assert.Contains(",2,'=HYPERLINK(1),lots,", rejects);

        ToolRun again = (await RunAsync(["import", Save("in.rejects.csv", rejects.Replace(",lots,", ",2,")), .. Entity("Sale")])).Ends(3);

        Assert.Equal("Imported 1 item into Sale; 7 rows rejected.", again.Output.Trim());
        Assert.Equal("=HYPERLINK(1)", (await SalesAsync())[1].CustomerName);
    }

    [Fact]
    public async Task A_bad_json_line_spoils_no_other()
    {
        await CreateRawAsync();
        string file = Save("a.jsonl", "{\"id\":\"a\"}\n{\"id\":\n\n{\"name\":1}\n[]\n{\"id\":\"b\",\"n\":1e999}\n{\"id\":\"c\",\"id\":\"d\"}\n{\"id\":\"\"}\n{\"id\":\"e\"}");

        string errors = (await RunAsync(["import", file, .. Raw])).Ends(3).Errors;

        Assert.Equal(["Line 2", "Line 4, 'id'", "Line 5", "Line 6, 'n'", "Line 7", "Line 8, 'id'"], errors.Split('\n').Take(6).Select(line => line.Split(':')[0]));
        Assert.Equal(2, (await StoredAsync("raw")).Length);
        Assert.Equal(6, (await File.ReadAllLinesAsync(PathOf("a.rejects.jsonl"))).Length);
    }

    [Fact]
    public async Task A_duplicate_key_is_found_however_far_apart_and_even_when_overwriting()
    {
        string rows = string.Concat(Enumerable.Range(1, 2100).Append(1).Select((id, index) => $"{id},n{index},1,2026-01-01,Open\n"));

        Assert.StartsWith("Line 2102: Duplicate key: line 2 ", (await ImportAsync("Sale", Header + rows, "--overwrite")).Ends(3).Errors);
        Assert.Equal("n0", (await SalesAsync())[0].CustomerName);
    }

    [Theory]
    [InlineData(null, 3, "old")]
    [InlineData("--skip-existing", 0, "old")]
    [InlineData("--overwrite", 0, "new")]
    public async Task An_existing_item_is_replaced_only_when_asked(string? option, int exitCode, string name)
    {
        await ImportAsync("Sale", Header + "1,old,1,2026-01-01,Open");

        (await ImportAsync("Sale", Header + "1,new,1,2026-01-01,Open\n2,other,1,2026-01-01,Open", option is null ? [] : [option])).Ends(exitCode);

        Assert.Equal([name, "other"], (await SalesAsync()).Select(sale => sale.CustomerName));
    }

    [Fact]
    public async Task Every_rule_of_the_model_holds()
    {
        string csv = "number,email,home.city,Home.Floor,tags,last seen\n,ADA@example.com,Oslo,3,a; b,3 Apr 2026 2:30 PM\n40,bo@example.com\n,Ada@Example.com\n,root@example.com";

        string errors = (await ImportAsync("Member", csv, "--time-zone", "Europe/Berlin")).Ends(3).Errors;

        Assert.Contains("Line 4: Duplicate value: line 2 already has one that must be unique (email ada@example.com)", errors);
        Assert.Contains("Line 5, column 2 (email): That address is reserved.", errors);
        Member ada = (await WithStoreAsync(db => db.Members.GetByEmailAsync("ada@example.com")))!;
        Assert.Equal((41, "basic", new Address("Oslo", 3), 1), (ada.Number, ada.Plan, ada.Home, ada.Version));
        Assert.Equal(["a", "b"], ada.Tags.Order());
        Assert.Equal(new DateTimeOffset(2026, 4, 3, 12, 30, 0, TimeSpan.Zero), ada.LastSeen);
        Assert.NotEqual(default, ada.CreatedAt);
    }

    [Fact]
    public async Task Index_keys_are_written()
    {
        await ImportAsync("Sale", Mixed);

        Assert.Equal(10, Assert.Single(await WithStoreAsync(db => db.Sales.ByStatus(SaleStatus.Paid).ToListAsync())).SaleId);
    }

    [Fact]
    public async Task A_dry_run_finds_what_the_import_would_and_writes_nothing()
    {
        const string csv = "number,email\n1,new@example.com\n7,ada@example.com\n,root@example.com\n,one@example.com\n,two@example.com\n9,nine@example.com";
        (await ImportAsync("Member", "email\nada@example.com", "--dry-run")).Ends(0);
        Assert.False(File.Exists(Db));
        await ImportAsync("Member", "email\nada@example.com");
        DynamoValue[] before = await StoredAsync("store");

        ToolRun dry = (await ImportAsync("Member", csv, "--dry-run")).Ends(3);

        Assert.Equal("Dry run: would import 3 items into Member; 3 rows rejected.", dry.Output.Trim());
        Assert.Equal(before, await StoredAsync("store"));
        Assert.False(File.Exists(PathOf("in.rejects.csv")));
        Assert.StartsWith(dry.Errors, (await ImportAsync("Member", csv)).Ends(3).Errors);
    }

    [Fact]
    public async Task On_a_server_tables_are_not_created_and_items_not_overwritten()
    {
        using var server = new ServerProcess("--port", "0");
        string[] place = ["--endpoint", (await server.WaitForAddressAsync()).AbsoluteUri];
        string[] import = ["import", Save("a.csv", Header + "1,a,1,2026-01-01,Open"), .. place, .. Model(), "--entity", "Sale"];

        Assert.Contains("schema apply", (await RunAsync(import)).Ends(2).Errors);
        (await RunAsync(["schema", "apply", .. place, .. Model()])).Ends(0);
        (await RunAsync(import)).Ends(0);
        Assert.Contains("already exists", (await RunAsync(import)).Ends(3).Errors);

        string raw = Save("raw.jsonl", (await RunAsync(["export", .. place, "--table", "store"])).Ends(0).Output);
        Assert.Contains("already exists", (await RunAsync(["import", raw, .. place, "--table", "store"])).Ends(3).Errors);
    }

    [Fact]
    public async Task A_terminal_shows_progress_and_no_control_characters_from_the_file()
    {
        using var drawn = new StringWriter();
        Screen = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(drawn), Ansi = AnsiSupport.Yes, Interactive = InteractionSupport.Yes });
        Screen.Profile.Capabilities.Interactive = true;
        string rows = string.Concat(Enumerable.Range(1, 1000).Select(id => $"{id},a,\u001b[2J,2026-01-01,Open\n"));

        string errors = (await ImportAsync("Sale", Header + rows)).Ends(3).Errors;

        Assert.Contains("1,000 rows", drawn.ToString());
        Assert.Contains("'\\u001b[2J'", errors);
        Assert.Contains("...and 980 more rows.", errors);
    }
}
