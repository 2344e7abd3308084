using Dynaloom.Cli.Tests.Support;
using Dynaloom.Embedded;

namespace Dynaloom.Cli.Tests.Migrate;

public sealed class MigrateCommandTests : ToolTest
{
    [Fact]
    public async Task Verify_finds_old_items_until_a_backfill_that_is_no_dry_run()
    {
        await SeedAsync();
        Assert.Contains("OlderSchema: Meter (METER#1) in 'meters'", (await ToolAsync("verify")).Ends(3).Output);

        Assert.Contains("Examined 2 items: 2 to change", (await ToolAsync("migrate backfill --dry-run")).Ends(0).Output);
        (await ToolAsync("verify")).Ends(3);

        Assert.Contains("Examined 2 items: 2 changed, 0 with problems.", (await ToolAsync("migrate backfill --rate 1000 --parallelism 2")).Ends(0).Output);
        (await ToolAsync("verify")).Ends(0);
    }

    [Fact]
    public async Task Migrate_backfills_and_applies_and_rollback_reverts_what_it_can()
    {
        await SeedAsync();
        DynamoValue[] seeded = await StoredAsync("meters");
        Assert.Contains("Would apply 3 reset the first meter", (await ToolAsync("migrate --dry-run")).Ends(0).Output);
        Assert.Matches("Pending +3 reset the first meter", (await ToolAsync("migrate status")).Ends(3).Output);
        Assert.Equal(seeded, await StoredAsync("meters"));

        Assert.Matches("(?s)2 changed.*Applied 3 .*Applied 20 ", (await ToolAsync("migrate")).Ends(0).Output);
        (await ToolAsync("migrate status")).Ends(0);
        Assert.Equal([0, 0, 2], await ReadingsAsync());

        Assert.Contains("nothing was rolled back", (await ToolAsync("migrate rollback --to 0")).Ends(4).Errors);
        Assert.Contains("Would revert 20", (await ToolAsync("migrate rollback --dry-run")).Ends(0).Output);
        Assert.Contains("Reverted 20", (await ToolAsync("migrate rollback")).Ends(0).Output);
        Assert.Equal([0, 2], await ReadingsAsync());
    }

    [Fact]
    public async Task A_bad_item_is_printed_harmlessly_and_holds_back_the_data_migrations()
    {
        await SeedAsync(new DynamoItem { ["pk"] = "METER#\e[2J", ["_type"] = "Meter" });

        ToolRun run = (await ToolAsync("migrate")).Ends(3);

        Assert.Contains(@"Unreadable: Meter (METER#\u001b[2J)", run.Output);
        Assert.Contains("2 changed, 1 with problems", run.Output);
        Assert.DoesNotContain("Applied", run.Output);
        Assert.Equal("Running 3 reset the first meter\nApplied 3 reset the first meter\n", (await ToolAsync("migrate apply --to 3")).Ends(0).Output.ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("migrate --dry-run apply", nameof(MeterDb), "Put --dry-run after 'apply'")]
    [InlineData("migrate backfill --rate 0", nameof(MeterDb), "--rate at least 1")]
    [InlineData("verify --parallelism 65", nameof(MeterDb), "from 1 to 64")]
    [InlineData("migrate apply", nameof(OldMeterDb), "cannot make the migration NeedsAnArgument")]
    public async Task A_wrong_command_line_or_model_changes_nothing(string line, string database, string message)
    {
        await SeedAsync();
        DynamoValue[] seeded = await StoredAsync("meters");

        Assert.Contains(message, (await ToolAsync(line, database)).Ends(2).Errors);

        Assert.Equal(seeded, await StoredAsync("meters"));
    }

    [Theory]
    [InlineData("migrate")]
    [InlineData("migrate backfill")]
    [InlineData("migrate apply")]
    [InlineData("migrate rollback")]
    [InlineData("migrate status")]
    [InlineData("verify")]
    public async Task Help_states_the_exit_codes(string line) => Assert.Matches(@"Exits\s+with", (await RunAsync([.. line.Split(' '), "--help"])).Ends(0).Output);

    private Task<ToolRun> ToolAsync(string line, string database = nameof(MeterDb)) => RunAsync([.. line.Split(' '), "--db", Db, .. Model(database)]);

    private async Task SeedAsync(params DynamoItem[] more)
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.Open(Db, new EmbeddedOptions { FlushToDisk = false });
        await new MeterDb(connection).EnsureTablesAsync();
        await new OldMeterDb(connection).Meters.PutManyAsync([new(1, 1000), new(2, 2000)]);
        foreach (DynamoItem item in more)
            await connection.CallAsync("PutItem", $$"""{"TableName":"meters","Item":{{item.ToDynamoJson()}}}""");
    }

    private async Task<IEnumerable<decimal>> ReadingsAsync()
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.Open(Db);
        return (await new MeterDb(connection).Meters.Scan().Select(m => m.Kwh).ToListAsync()).Order();
    }
}
