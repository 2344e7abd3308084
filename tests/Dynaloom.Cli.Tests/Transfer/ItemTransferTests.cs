using Dynaloom.Cli.Tests.Support;
using Dynaloom.Embedded;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Tests.Transfer;

/// <summary>The library's part of import and export, against a service that misbehaves.</summary>
public sealed class ItemTransferTests
{
    private static readonly DateTimeOffset LongAgo = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Unprocessed_entries_and_short_pages_lose_no_item(bool isRaw)
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory();
        ItemTransfer transfer = await TransferAsync(connection, isRaw);
        await transfer.ImportAsync([.. Enumerable.Range(0, 30).Select(id => Item(id, isRaw))]);
        (connection.Faults.UnprocessedRate, connection.Faults.MaxPageItems) = (0.2, 7);

        IReadOnlyList<ImportFailure> failures = await transfer.ImportAsync([.. Enumerable.Range(0, 80).Select(id => Item(id, isRaw))], new ImportOptions { Exclusive = true });

        Assert.Equal(Enumerable.Range(0, 30).Select(index => (index, ImportProblem.Exists)), failures.Select(failure => (failure.Index, failure.Problem)));
        Assert.Equal(80, await transfer.ExportAsync().CountAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_failing_service_ends_the_import_and_is_not_blamed_on_the_items(bool isRaw)
    {
        var impatient = new DynamoConnectionOptions { Throttling = new ThrottlingOptions { StallTimeout = TimeSpan.FromMilliseconds(20) } };
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory(new EmbeddedOptions { Connection = impatient });
        ItemTransfer transfer = await TransferAsync(connection, isRaw);
        connection.Faults.ThrottleRate = 1;

        Assert.True((await Assert.ThrowsAsync<DynamoServiceException>(() => transfer.ImportAsync([Item(1, isRaw)]))).IsThrottling);
    }

    [Fact]
    public async Task An_exclusive_import_replaces_nothing_that_its_hooks_have_stored()
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory();
        var db = new HookedTicketDb(connection);
        await db.EnsureTablesAsync();
        DynamoItem[] rows = [new() { ["id"] = 1, ["note"] = Ticket.FollowUp }, new() { ["id"] = 2, ["note"] = "from the file" }];

        IReadOnlyList<ImportFailure> failures =
            await ItemTransfer.ForEntity(db.Tickets).ImportAsync(rows, new ImportOptions { Exclusive = true, Batch = new() { MaxConcurrency = 1 } });

        Assert.Equal((1, ImportProblem.Exists), failures.Select(failure => (failure.Index, failure.Problem)).Single());
        Assert.Equal(new Ticket(2, Note: null), await db.Tickets.GetAsync(new TicketKey(2)));
    }

    [Fact]
    public async Task A_hooks_error_is_thrown_once_the_items_are_written()
    {
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory();
        var db = new HookedTicketDb(connection);
        await db.EnsureTablesAsync();
        DynamoItem[] rows = [new() { ["id"] = 1, ["note"] = Ticket.Fail }, new() { ["id"] = 2 }];

        await Assert.ThrowsAsync<NotSupportedException>(() => ItemTransfer.ForEntity(db.Tickets).ImportAsync(rows));

        Assert.Equal(2, await db.Tickets.Scan().CountAsync());
    }

    [Fact]
    public async Task An_overwrite_keeps_creation_times_and_passes_unique_values_on_in_order()
    {
        const int Members = 40;
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory();
        var db = new StoreDb(connection);
        await db.EnsureTablesAsync();
        ItemTransfer transfer = ItemTransfer.ForEntity(db.Members);
        await transfer.ImportAsync([.. Enumerable.Range(1, Members).Select(number => new DynamoItem(Row(number, email: number)) { ["createdAt"] = LongAgo })]);

        IReadOnlyList<ImportFailure> failures = await transfer.ImportAsync(
            [.. Enumerable.Range(1, Members).Select(number => Row(number, email: number - 1))],
            new ImportOptions { Overwrite = true, Batch = new() { MaxConcurrency = Members } });

        Assert.Empty(failures);
        Assert.All(await db.Members.Scan().ToListAsync(), member => Assert.Equal(($"{member.Number - 1}", LongAgo), (member.Email, member.CreatedAt)));

        static DynamoItem Row(int number, int email) => new() { ["number"] = number, ["email"] = $"{email}" };
    }

    private static async Task<ItemTransfer> TransferAsync(DynamoConnection connection, bool isRaw)
    {
        var db = new StoreDb(connection);
        await db.EnsureTablesAsync();
        return isRaw ? ItemTransfer.ForTable(connection, db.Schema.Tables[0]) : ItemTransfer.ForEntity(db.Samples);
    }

    private static DynamoItem Item(int id, bool isRaw) => isRaw ? new() { ["pk"] = $"{id}", ["sk"] = "x" } : new() { ["number"] = id, ["code"] = "x" };
}
