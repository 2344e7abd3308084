using static Dynaloom.Schema.Tests.Models;

namespace Dynaloom.Schema.Tests;

public sealed class AdminTests : SchemaTest
{
    private TableAdmin Tables => Connection.Tables;

    [Fact]
    public async Task A_table_exists_until_it_is_deleted()
    {
        await GivenAsync(Shop);
        Assert.True(await Tables.ExistsAsync("shop"));

        Assert.True(await Tables.DeleteAsync("shop"));

        Assert.False(await Tables.ExistsAsync("shop"));
        Assert.Null(await Tables.DescribeAsync("shop"));
        Assert.False(await Tables.DeleteAsync("shop"));
    }

    [Fact]
    public async Task A_protected_table_is_not_deleted()
    {
        await GivenAsync(Shop with { DeletionProtection = true });
        await Assert.ThrowsAsync<DynamoServiceException>(() => Tables.DeleteAsync("shop"));
        Assert.True(await Tables.ExistsAsync("shop"));
    }

    [Fact]
    public async Task The_list_goes_past_the_first_page()
    {
        string[] names = [.. Enumerable.Range(100, 105).Select(number => $"t{number}")];
        await Schema([.. names.Select(name => Shop with { Name = name })]).EnsureAsync();
        Assert.Equal(names, (await Tables.ListAsync()).Order());
    }

    [Fact]
    public async Task Waiting_ends_when_the_indexes_are_built()
    {
        await GivenAsync(Shop);
        await StartBuildingAsync(ShopIndexedBy("gsi1"));
        Assert.Equal("CREATING", (await Tables.DescribeAsync("shop"))!.IndexStatuses["gsi1"]);

        await Tables.WaitUntilActiveAsync("shop");

        Assert.True((await Tables.DescribeAsync("shop"))!.IsActive);
    }

    [Fact]
    public async Task Waiting_for_a_table_that_does_not_exist_ends_too() =>
        Assert.Contains("does not exist", (await Assert.ThrowsAsync<SchemaException>(() => Tables.WaitUntilActiveAsync("shop"))).Message);

    [Fact]
    public async Task A_backup_restores_the_items_as_they_were()
    {
        await GivenAsync(ShopIndexedBy("gsi1"));
        await PutAsync("before");
        BackupDescription backup = await Tables.CreateBackupAsync("shop", "nightly");
        await PutAsync("after");

        await Tables.RestoreBackupAsync(backup.Arn, "restored");

        Assert.Equal(("nightly", "shop", "AVAILABLE"), (backup.Name, backup.Table, backup.Status));
        Assert.Equal(backup, await Tables.DescribeBackupAsync(backup.Arn));
        Assert.Equal(backup.Arn, Assert.Single(await Tables.ListBackupsAsync("shop")).Arn);
        string items = await Connection.CallAsync("Scan", """{"TableName":"restored"}""");
        Assert.Equal((true, false), (items.Contains("before"), items.Contains("after")));

        await Tables.DeleteBackupAsync(backup.Arn);
        Assert.Empty(await Tables.ListBackupsAsync());

        Task PutAsync(string key) => Connection.CallAsync("PutItem", $$"""{"TableName":"shop","Item":{"pk":{"S":"a"},"sk":{"S":"{{key}}"} } }""");
    }

    [Fact]
    public async Task A_description_of_the_wrong_shape_is_an_error_that_names_the_action()
    {
        Service.Script = _ => Task.FromResult<HttpResponseMessage?>(SlowService.Reply("""{"Table":{"TableName":"shop"}}"""));
        Assert.Contains("DescribeTable", (await Assert.ThrowsAsync<DynamoTransportException>(() => Tables.DescribeAsync("shop"))).Message);
    }
}
