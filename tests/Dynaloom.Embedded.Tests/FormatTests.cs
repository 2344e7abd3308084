namespace Dynaloom.Embedded.Tests;

/// <summary>Users' files outlive every release. Fixtures/format-1.db is what <see cref="Populate"/> wrote in release 0.1.0; never write it again.</summary>
public sealed class FormatTests : IDisposable
{
    private const string Arn = "arn:aws:dynamodb:us-east-1:000000000000:table/things";
    private const string Pk = "é\0😀";
    private const long Expiry = 1_767_312_000; // a day after the test clock starts

    private static readonly byte[] G = [0, 255];

    private static readonly object[] Items =
    [
        new { pk = Pk, sk = "1", g = G, n = N("-1.5"), word = "b", tags = SS("x", "y"), nested = new { l = new object?[] { true, null } } },
        new { pk = Pk, sk = "2", g = G, n = N("0"), word = "a", padding = new string('x', 10_000) },
        new { pk = Pk, sk = "3", g = G, n = N(new string('9', 38)), word = "c", expires = Expiry },
    ];

    private static readonly object Transaction = new
    {
        ClientRequestToken = "token",
        TransactItems = new[] { new { Put = new { TableName, Item = KeyOf("once"), ConditionExpression = "attribute_not_exists(pk)" } } },
    };

    private readonly TempFolder _folder = new();
    private readonly TestEngine _engine;

    public FormatTests()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1.db"), _folder.File());
        _engine = new TestEngine(_folder.File());
    }

    public void Dispose()
    {
        _engine.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Every_item_is_found_by_its_key_and_through_each_index()
    {
        foreach (JsonObject item in Items.Select(item => Attributes(item))) AssertItem(item, _engine.Get(item.Scalar("pk"), item.Scalar("sk")));
        Assert.Equal(4, _engine.Scan().Column("pk").Length);
        Assert.Equal(["1", "2", "3"], _engine.Query("g = :g AND n > :n", new { g = G, n = -2 }, "global").Column("sk"));
        Assert.Equal(["2", "1", "3"], _engine.Query("pk = :pk", new { pk = Pk }, "local").Column("sk"));
    }

    [Fact]
    public void Definitions_tags_streams_and_backups_read_as_if_written_today()
    {
        using var today = new TestEngine();
        Populate(today);
        Assert.Equal(Describe(today), Describe(_engine));
        Assert.Equal(4, _engine.Records().Count);

        string? backup = _engine.Call("ListBackups", new { }).Text("BackupSummaries.0.BackupArn");
        _engine.Call("RestoreTableFromBackup", new { BackupArn = backup, TargetTableName = "copy" });
        Assert.Equal(["2", "1", "3"], _engine.Call("Scan", new { TableName = "copy", IndexName = "local" }).Column("sk"));

        static string[] Describe(TestEngine engine)
        {
            JsonObject table = engine.Call("DescribeTable", new { TableName })["Table"]!.AsObject();
            table.Remove("TableId");
            return
            [
                table.ToJsonString(), engine.Records().ToJsonString(), engine.Call("DescribeTimeToLive", new { TableName }).ToJsonString(),
                engine.Call("ListTagsOfResource", new { ResourceArn = Arn }).ToJsonString(),
            ];
        }
    }

    [Fact]
    public void Tokens_expiry_and_indexes_go_on_working()
    {
        _engine.Call("TransactWriteItems", Transaction);
        _engine.Delete(Pk, "1");
        _engine.Clock.Advance(TimeSpan.FromDays(4));
        Assert.Equal(["2"], _engine.Scan(index: "global").Column("sk"));
        Assert.Equal("1", _engine.Call("DescribeTable", new { TableName }).Text("Table.LocalSecondaryIndexes.0.ItemCount"));
    }

    private static void Populate(TestEngine engine)
    {
        engine.WithTable("pk:S sk:S g:B n:N word:S", [IndexOn("global", "g", "n word")], [IndexOn("local", "pk", "word", "KEYS_ONLY")], "NEW_AND_OLD_IMAGES");
        engine.EnableTimeToLive();
        engine.Call("TagResource", new { ResourceArn = Arn, Tags = new[] { new { Key = "team", Value = "music" } } });
        engine.Call("UpdateTable", new { TableName, DeletionProtectionEnabled = true, TableClass = "STANDARD_INFREQUENT_ACCESS" });
        foreach (object item in Items) engine.Put(item);
        engine.Call("CreateBackup", new { TableName, BackupName = "backup" });
        engine.Call("TransactWriteItems", Transaction);
    }
}
