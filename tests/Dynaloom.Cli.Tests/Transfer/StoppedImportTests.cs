using System.Diagnostics;
using System.Globalization;
using Dynaloom.Cli.Tests.Support;
using Dynaloom.Embedded;
using Dynaloom.Schema;

namespace Dynaloom.Cli.Tests.Transfer;

/// <summary>An import into a file commits many rows at once. What it, or a hook, was told is written must be in the file.</summary>
public sealed class StoppedImportTests : ToolTest
{
    [Fact]
    public async Task An_interrupted_import_keeps_the_rows_that_it_counts()
    {
        ToolRun run = (await RunAsync(Import(nameof(TicketDb), Tickets(3500, id => id == 2500 ? Ticket.Cancel : "")))).Ends(130);

        Assert.Contains("stopped after 2,000 items. Rows from line 2002 on", run.Errors);
        Assert.Equal(Enumerable.Range(1, 2000), await StoredIdsAsync());
    }

    [Fact]
    public async Task A_record_that_cannot_be_read_stops_the_import_after_the_windows_before_it()
    {
        await CreateRawAsync();
        string lines = string.Concat(Enumerable.Range(1, 1500).Select(id => $"{{\"id\":\"{id}\"}}\n")) + new string('x', 20 << 20);
        ToolRun run = (await RunAsync(["import", Save("in.jsonl", lines), .. Raw])).Ends(2);

        Assert.Contains("stopped after 1,000 items. Rows from line 1001 on", run.Errors);
        Assert.Equal(1000, (await StoredAsync("raw")).Length);
    }

    [Fact]
    public async Task An_import_whose_keys_are_generated_is_not_told_to_run_again()
    {
        string file = Save("in.csv", $"note\nfirst\n{Ticket.Cancel}\n");
        ToolRun run = (await RunAsync(["import", file, "--db", Db, .. Model(nameof(MemoDb)), "--entity", nameof(Memo)])).Ends(130);

        Assert.Contains("running it again would add items twice", run.Errors);
    }

    [Fact]
    public async Task Of_a_deletion_and_a_put_with_one_key_the_later_is_rejected()
    {
        await CreateRawAsync();
        const string Batch = """
            {"raw":[{"DeleteRequest":{"Key":{"id":{"S":"a"}}}},{"PutRequest":{"Item":{"id":{"S":"a"}}}},
                    {"PutRequest":{"Item":{"id":{"S":"b"}}}},{"DeleteRequest":{"Key":{"id":{"S":"b"}}}}]}
            """;
        ToolRun run = (await RunAsync(["import", Save("in.json", Batch), .. Raw, "--overwrite"])).Ends(3);

        Assert.Contains("Line 2: Duplicate key: line 1", run.Errors);
        Assert.Contains("Line 4: Duplicate key: line 3", run.Errors);
        Assert.Equal("b", Assert.Single(await StoredAsync("raw")).AsMap()["id"].AsText());
    }

    [Fact]
    public async Task A_killed_import_keeps_its_commits_and_can_be_resumed()
    {
        // A commit is due after 32 MB, which is about 170 of these rows.
        string padding = new('x', 200_000);
        await RunUntilKilledAsync(Import(nameof(TicketDb), Tickets(220, id => id == 220 ? Ticket.Kill : padding)));

        int[] kept = await StoredIdsAsync();
        Assert.InRange(kept.Length, 160, 190);
        Assert.Equal(Enumerable.Range(1, kept.Length), kept);

        ToolRun resumed = (await RunAsync([.. Import(nameof(TicketDb), Tickets(220, _ => "")), "--skip-existing"])).Ends(0);
        Assert.Contains($"{kept.Length} existing items skipped", resumed.Output);
        Assert.Equal(Enumerable.Range(1, 220), await StoredIdsAsync());
    }

    [Fact]
    public async Task A_write_that_a_hook_was_told_of_survives_a_kill()
    {
        await RunUntilKilledAsync(Import(nameof(HookedTicketDb), Tickets(100, id => id == 60 ? Ticket.Kill : "")));

        Assert.Contains(60, await StoredIdsAsync());
    }

    [Fact]
    public async Task Rows_whose_commit_does_not_fit_on_the_disk_are_not_counted()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a limit on the size of a process's files.");
        string[] limited = ["sh", "-c", "trap '' XFSZ; ulimit -f 1000; exec \"$@\"", "sh"];
        string file = Tickets(2500, _ => new string('x', 1000));
        ToolRun run = (await RunProcessAsync([.. limited, .. ToolCommand, .. Import(nameof(TicketDb), file)])).Ends(1);

        Assert.Contains("stopped after 0 items. Rows from line 2 on", run.Errors);
        Assert.Contains("room on the disk", run.Errors);
        Assert.Equal("", run.Output);
        Assert.Empty(await StoredIdsAsync());
    }

    [Fact]
    public async Task In_an_empty_table_a_distant_row_with_the_same_key_in_another_spelling_replaces_nothing()
    {
        await using (EmbeddedConnection connection = EmbeddedDynamo.Open(Db))
            await new DatabaseSchema(connection, [new TableDefinition("raw", new KeyAttributeDefinition("id", KeyAttributeType.Number))]).EnsureAsync();
        string lines = string.Concat(Enumerable.Range(1, 1100).Select(id => $"{{\"id\":{id}}}\n")) + """{"id":1.00e1,"later":true}""";
        ToolRun run = (await RunAsync(["import", Save("in.jsonl", lines), .. Raw])).Ends(3);

        Assert.Contains("Line 1101: Duplicate key: line 10", run.Errors);
        Assert.DoesNotContain(await StoredAsync("raw"), item => item.AsMap().ContainsKey("later"));
    }

    private static string[] ToolCommand =>
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "Dynaloom.Cli.dll")];

    private static async Task<ToolRun> RunProcessAsync(string[] command)
    {
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A killed runtime would leave its diagnostic pipes behind, and one that maps its code twice does so through a huge file.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0", ["DOTNET_EnableWriteXorExecute"] = "0" },
        })!;
        string[] printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new ToolRun(process.ExitCode, printed[0], printed[1]);
    }

    private static async Task RunUntilKilledAsync(string[] arguments)
    {
        ToolRun run = await RunProcessAsync([.. ToolCommand, .. arguments]);
        Assert.Equal(("", ""), (run.Output, run.Errors));
        Assert.NotEqual(0, run.ExitCode);
    }

    private string Tickets(int count, Func<int, string> noteOf) => Save("in.csv", "id,note\n"
        + string.Concat(Enumerable.Range(1, count).Select(id => string.Create(CultureInfo.InvariantCulture, $"{id},{noteOf(id)}\n"))));

    private string[] Import(string database, string file) => ["import", file, "--db", Db, .. Model(database), "--entity", nameof(Ticket)];

    private async Task<int[]> StoredIdsAsync()
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.Open(Db);
        return [.. (await new TicketDb(connection).Tickets.Scan().ToListAsync()).Select(ticket => ticket.Id).Order()];
    }
}
