using Dynaloom.Migrations;

namespace Dynaloom.Tests.Migrations;

public sealed class MarkerBackfillTests : ClubTest
{
    public override ValueTask InitializeAsync()
    {
        TestServer.Needs(Feature.Transactions);
        return base.InitializeAsync();
    }

    [Fact]
    public async Task It_reserves_the_values_of_items_that_are_older_than_the_constraint()
    {
        await StoreAsync(OldLogin("l1", "ada"), new(OldLogin("l2", "bob")) { ["deletedAt"] = LongAgo },
            new(OldLogin("l3", "eve")) { ["expiresAt"] = Now.ToUnixTimeSeconds() + 60 });
        Assert.Null(await Db.Logins.GetByEmailAsync("ada@x"));

        await Migrator.BackfillAsync();

        Assert.Equal("l1", (await Db.Logins.GetByEmailAsync("ada@x"))?.Id);
        await Assert.ThrowsAsync<UniqueViolationException>(() => Db.Logins.CreateAsync(new("l4", "eve@x")));
        await Db.Logins.CreateAsync(new("l5", "bob@x"));
        Assert.Empty((await Migrator.VerifyAsync()).Findings);

        Clock.Advance(TimeSpan.FromMinutes(2));
        await Db.Logins.CreateAsync(new("l4", "eve@x"));
        Assert.Empty((await Migrator.VerifyAsync()).Findings);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task All_but_one_of_the_items_that_share_a_value_are_reported(bool dryRun)
    {
        await StoreAsync(OldLogin("l1", "ada"), OldLogin("l2", "ada"), OldLogin("l3", "ada"), OldLogin("l4", "bob"));

        var report = await Migrator.BackfillAsync(new() { DryRun = dryRun, Parallelism = 1 });

        Assert.Equal((4, 4, 2), (report.Examined, report.Changed, report.Problems));
        Assert.Equal(2, report.Findings.Count(finding => finding.Kind == FindingKind.Duplicate && finding.Message.Contains("has the same Email")));
        Assert.Equal(dryRun ? 0 : 4, (await RawItemsAsync(Db.Logins)).Count(item => item.ContainsKey("_schema")));
    }

    [Fact]
    public async Task Markers_whose_owner_has_gone_or_changed_are_reported_and_removed()
    {
        await Db.Logins.PutManyAsync([new("l1", "ada@x"), new("l2", "bob@x"), new("l3", "eve@x")]);
        await Early.Logins.DeleteManyAsync([new EarlyLoginKey("l1")]);
        await StoreAsync(OldLogin("l2", "robert"), OldLogin("l4", "bob"));
        Assert.Equal(2, (await Migrator.VerifyAsync()).Findings.Count(finding => finding.Kind == FindingKind.StaleMarker));

        // One segment releases the marker that another claims, which only atomic transactions keep apart.
        var options = TestServer.Has(Feature.AtomicConcurrentWrites) ? new BackfillOptions() : new BackfillOptions { Parallelism = 1 };
        Assert.Equal(0, (await Migrator.BackfillAsync(options)).Problems);

        await Db.Logins.CreateAsync(new("l5", "ada@x"));
        Assert.Equal(["l4", "l2", "l3"], [await OwnerAsync("bob@x"), await OwnerAsync("robert@x"), await OwnerAsync("eve@x")]);
        Assert.Empty((await Migrator.VerifyAsync()).Findings);
    }

    [Fact]
    public async Task The_marker_of_an_item_that_cannot_be_read_stays()
    {
        await Db.Logins.CreateAsync(new("l1", "ada@x"));
        await StoreAsync(new DynamoItem(OldLogin("l1", "bob")) { ["_schema"] = 3 });
        var before = await SnapshotAsync();

        Assert.Equal(FindingKind.NewerSchema, Assert.Single((await Migrator.BackfillAsync()).Findings).Kind);

        Assert.Equal(before, await SnapshotAsync());
    }

    [Fact]
    public async Task A_value_that_the_application_takes_first_stays_with_it()
    {
        await StoreAsync(OldLogin("l1", "ada"));
        Requests.Before("TransactWriteItems", () => Db.Logins.CreateAsync(new("l2", "ada@x")));

        var report = await Migrator.BackfillAsync(new() { Parallelism = 1 });

        Assert.StartsWith("Login (LOGIN#l2, LOGIN) has the same Email", Assert.Single(report.Findings).Message);
        Assert.Equal("l2", await OwnerAsync("ada@x"));
    }

    [Fact]
    public async Task A_value_that_changes_meanwhile_gets_no_marker()
    {
        await StoreAsync(OldLogin("l1", "ada"));
        Requests.Before("TransactWriteItems", () => Db.Logins.UpdateAsync(new("l1"), login => login.Email = "new@x"));

        await Migrator.BackfillAsync(new() { Parallelism = 1 });

        Assert.Equal("$unique#Login#email#new@x", Assert.Single(await RawItemsAsync(Db.Logins), item => item.ContainsKey("_owner"))["pk"]);
    }

    [Fact]
    public async Task A_write_during_a_verification_is_no_finding()
    {
        await Db.Logins.CreateAsync(new("l1", "ada@x"));
        Requests.Before("GetItem", () => Db.Logins.UpdateAsync(new("l1"), login => login.Email = "new@x"));

        Assert.Empty((await Migrator.VerifyAsync(new() { Parallelism = 1 })).Findings);
    }

    private static DynamoItem OldLogin(string id, string user) =>
        Item($$"""{ "pk": "LOGIN#{{id}}", "sk": "LOGIN", "_type": "Login", "id": "{{id}}", "user": "{{user}}", "host": "x" }""");

    private async Task<string> OwnerAsync(string email) => (await Db.Logins.GetByEmailAsync(email))!.Id;
}
