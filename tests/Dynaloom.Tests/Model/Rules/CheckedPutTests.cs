namespace Dynaloom.Tests.Rules;

[Entity(PartitionKey = "DRAFT#{Id}")]
public sealed record Draft(string Id, string Text = "")
{
    [Version(CheckOnPut = true)]
    public int Version { get; init; }

    [CreatedAt]
    public DateTimeOffset CreatedAt { get; init; }

    [UpdatedAt]
    public DateTimeOffset UpdatedAt { get; init; }

    [DeletedAt]
    public DateTimeOffset? DeletedAt { get; init; }
}

[Entity(PartitionKey = "MEMO#{Id}")]
public sealed record Memo(string Id, [Version(CheckOnPut = true)] int Version = 0);

[DynamoTable("drafts", typeof(Draft), typeof(Memo))]
public sealed partial class DraftDb(DynamoConnection connection, DynamoDatabaseOptions options) : DynamoDatabase(connection, options);

public sealed class CheckedPutTests() : DatabaseTest<DraftDb>((connection, options) => new(connection, options))
{
    private static readonly DraftKey Key = new("a");

    [Fact]
    public async Task A_put_of_a_stale_or_a_new_entity_does_not_overwrite()
    {
        var first = await Db.Drafts.PutAsync(new Draft("a", "one"));
        var second = await Db.Drafts.PutAsync(first with { Text = "two" });

        var stale = await Assert.ThrowsAsync<VersionConflictException>(() => Db.Drafts.PutAsync(first));
        await Assert.ThrowsAsync<VersionConflictException>(() => Db.Drafts.PutAsync(new Draft("a")));

        Assert.Equal((2, second), (second.Version, stale.GetItem<Draft>()));
    }

    [Fact]
    public async Task An_entity_whose_item_is_gone_is_stale_and_a_new_one_takes_the_key()
    {
        var read = await Db.Drafts.PutAsync(new Draft("a"));
        await Db.Drafts.DeleteAsync(Key);

        await Assert.ThrowsAsync<VersionConflictException>(() => Db.Drafts.PutAsync(read));
        Assert.Equal(3, (await Db.Drafts.PutAsync(new Draft("a"))).Version);
        Assert.Null((await Assert.ThrowsAsync<VersionConflictException>(() => Db.Memos.PutAsync(new Memo("never", 4)))).Item);
    }

    [Fact]
    public async Task A_batch_checks_each_entity_and_a_known_version_needs_no_read()
    {
        var stored = await Db.Memos.PutManyReturningAsync([new Memo("a"), new Memo("b")]);
        Requests.Clear();
        await Db.Memos.PutAsync(stored[1]);
        Assert.Equal(["PutItem"], Requests.Actions);

        var error = await Assert.ThrowsAsync<BatchWriteException>(() => Db.Memos.PutManyAsync(stored));

        Assert.Equal(1, Assert.Single(error.Failures).Index);
        Assert.IsType<VersionConflictException>(error.Failures[0].Error);
    }

    [Fact]
    public async Task A_restore_keeps_its_stamps_also_over_a_later_item()
    {
        var copy = await Db.Drafts.PutAsync(new Draft("a", "one"));
        Clock.Advance(TimeSpan.FromMinutes(1));
        await Db.Drafts.UpdateAsync(Key, draft => draft.Text = "two");

        Assert.Equal(copy, await Db.Drafts.Put(copy).KeepStamps().ExecuteAsync());
        Assert.Equal(copy, await Db.Drafts.Get(Key).Consistent().ExecuteAsync());
        Assert.Equal(copy with { Id = "b", Version = 9 }, await Db.Drafts.Create(copy with { Id = "b", Version = 9 }).KeepStamps().ExecuteAsync());
        Assert.Equal(new Draft("c") { Version = 1, CreatedAt = Now, UpdatedAt = Now }, await Db.Drafts.Put(new Draft("c")).KeepStamps().ExecuteAsync());
        Assert.Throws<InvalidOperationException>(() => Db.Drafts.Update(Key, draft => draft.Text = "x").KeepStamps());
    }

    [Fact]
    public async Task A_restore_that_gives_no_stamps_goes_on_from_the_stored_ones()
    {
        var first = await Db.Drafts.PutAsync(new Draft("a", "one"));
        Clock.Advance(TimeSpan.FromMinutes(1));

        var restored = await Db.Drafts.Put(new Draft("a", "two")).KeepStamps().ExecuteAsync();

        Assert.Equal(first with { Text = "two", Version = 2, UpdatedAt = Now }, restored);
    }
}
