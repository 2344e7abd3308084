namespace Dynaloom.Embedded.Tests;

public sealed class TableTests : IDisposable
{
    private const string Arn = "arn:aws:dynamodb:eu-west-1:123456789012:table/things";

    private readonly TestEngine _engine = new TestEngine().WithTable("pk:S sk:S g:S", global: [IndexOn("byG", "g")]);

    public void Dispose() => _engine.Dispose();

    [Fact]
    public void A_table_made_again_under_the_same_name_is_empty()
    {
        _engine.Put(new { pk = "a", sk = "s", g = "g" });
        _engine.Call("DeleteTable", new { TableName });
        Refused.With("ResourceNotFoundException", () => _engine.Get("a"));
        Assert.Empty(_engine.WithTable().Scan().Column("pk"));
    }

    [Fact]
    public void A_table_can_be_named_by_its_ARN()
    {
        _engine.Call("PutItem", new { TableName = Arn, Item = KeyOf("a") });
        Assert.NotNull(_engine.Get("a"));
    }

    [Fact]
    public void A_protected_table_is_not_deleted()
    {
        _engine.Call("UpdateTable", new { TableName, DeletionProtectionEnabled = true });
        Refused.AsInvalid("protected against deletion", () => _engine.Call("DeleteTable", new { TableName }));
    }

    [Fact]
    public void A_change_that_fails_halfway_leaves_the_table_as_it_was()
    {
        string before = _engine.Call("DescribeTable", new { TableName }).ToJsonString();
        Refused.AsInvalid("no enabled stream", () =>
            _engine.Call("UpdateTable", new { TableName, DeletionProtectionEnabled = true, StreamSpecification = new { StreamEnabled = false } }));
        Assert.Equal(before, _engine.Call("DescribeTable", new { TableName }).ToJsonString());
    }

    [Fact]
    public void A_table_has_at_most_20_global_indexes_of_four_attributes_a_side()
    {
        using var engine = new TestEngine();
        Refused.AsInvalid("limit of 20", () => engine.WithTable(global: [.. Enumerable.Range(0, 21).Select(i => IndexOn($"index{i}", "sk"))]));
        Refused.AsInvalid("at most 4", () => engine.WithTable("pk:S sk:S a:S b:S c:S", global: [IndexOn("wide", "pk sk a b c")]));
        Assert.Empty(engine.Call("ListTables", new { })["TableNames"]!.AsArray());
    }

    [Fact]
    public void Tags_are_added_replaced_and_removed()
    {
        _engine.Call("TagResource", new { ResourceArn = Arn, Tags = new[] { new { Key = "a", Value = "1" }, new { Key = "b", Value = "2" } } });
        _engine.Call("TagResource", new { ResourceArn = Arn, Tags = new[] { new { Key = "b", Value = "3" } } });
        _engine.Call("UntagResource", new { ResourceArn = Arn, TagKeys = new List<string> { "a" } });
        Assert.Equal("""[{"Key":"b","Value":"3"}]""", _engine.Call("ListTagsOfResource", new { ResourceArn = Arn })["Tags"]!.ToJsonString());
    }

    [Fact]
    public void A_backup_restores_the_items_and_indexes_of_its_moment_after_the_table_is_gone()
    {
        _engine.Put(new { pk = "kept", sk = "s", g = "g" });
        string? arn = _engine.Call("CreateBackup", new { TableName, BackupName = "before" }).Text("BackupDetails.BackupArn");
        _engine.Put(new { pk = "later", sk = "s", g = "g" });
        var restore = new { BackupArn = arn, TargetTableName = TableName };
        Refused.With("TableAlreadyExistsException", () => _engine.Call("RestoreTableFromBackup", restore));

        _engine.Call("DeleteTable", new { TableName });
        _engine.Call("RestoreTableFromBackup", restore);
        Assert.Equal("1", _engine.Call("DeleteBackup", new { BackupArn = arn }).Text("BackupDescription.SourceTableDetails.ItemCount"));
        Assert.Equal(["kept"], _engine.Query("g = :g", new { g = "g" }, "byG").Column("pk"));
        Refused.With("BackupNotFoundException", () => _engine.Call("DescribeBackup", new { BackupArn = arn }));
    }

    [Fact]
    public void Backups_are_listed_in_pages()
    {
        foreach (string name in (string[])["one", "two"]) _engine.Call("CreateBackup", new { TableName, BackupName = name });
        JsonNode first = _engine.Call("ListBackups", new { TableName, Limit = 1 });
        JsonNode second = _engine.Call("ListBackups", new { Limit = 1, ExclusiveStartBackupArn = first["LastEvaluatedBackupArn"] });
        Assert.Equal(("one", "two"), (first.Text("BackupSummaries.0.BackupName"), second.Text("BackupSummaries.0.BackupName")));
        Assert.Null(second["LastEvaluatedBackupArn"]);
    }

    [Fact]
    public void An_expired_item_stays_for_the_delay_and_then_leaves_the_table_and_its_indexes()
    {
        long now = _engine.Clock.GetUtcNow().ToUnixTimeSeconds();
        _engine.Put(new { pk = "before the setting", sk = "s", g = "g", expires = now + 10 });
        _engine.EnableTimeToLive();
        _engine.Put(new { pk = "after the setting", sk = "s", g = "g", expires = now + 10.5m });
        _engine.Put(new { pk = "ancient", sk = "s", g = "g", expires = 1 });
        _engine.Put(new { pk = "extended", sk = "s", g = "g", expires = now + 10 });
        _engine.Update("extended", "ADD expires :week", new { week = 7 * 86_400 });
        _engine.Put(new { pk = "text", sk = "s", g = "g", expires = $"{now}" });

        _engine.Clock.Advance(TimeSpan.FromDays(2));
        Assert.Equal(5, _engine.Scan().Column("pk").Length);
        _engine.Clock.Advance(TimeSpan.FromSeconds(11));
        Assert.Equal(["ancient", "extended", "text"], _engine.Scan(index: "byG").Column("pk").Order());
    }

    [Fact]
    public void TTL_can_be_turned_off_an_hour_after_it_was_turned_on_and_then_deletes_nothing()
    {
        _engine.EnableTimeToLive();
        _engine.Put(new { pk = "a", sk = "s", expires = _engine.Clock.GetUtcNow().ToUnixTimeSeconds() });
        Refused.AsInvalid("multiple times", () => _engine.EnableTimeToLive(false));
        _engine.Clock.Advance(TimeSpan.FromHours(1));
        _engine.EnableTimeToLive(false);
        _engine.Clock.Advance(TimeSpan.FromDays(30));
        Assert.NotNull(_engine.Get("a"));
    }
}
