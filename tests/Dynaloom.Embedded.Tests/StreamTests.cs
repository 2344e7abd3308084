namespace Dynaloom.Embedded.Tests;

public sealed class StreamTests : IDisposable
{
    private readonly TestEngine _engine = new TestEngine(options: new() { TimeToLiveDelay = TimeSpan.Zero }).WithTable(stream: "NEW_AND_OLD_IMAGES");

    public void Dispose() => _engine.Dispose();

    [Fact]
    public void Each_change_is_one_record_and_a_write_that_changes_nothing_is_none()
    {
        _engine.Put(new { pk = "a", sk = "s", n = 1 });
        _engine.Put(new { n = 1, sk = "s", pk = "a" });
        _engine.Update("a", "ADD n :one", new { one = 1 });
        _engine.Delete("a");
        _engine.Delete("a");
        Assert.Equal(
            [("INSERT", null, "1"), ("MODIFY", "1", "2"), ("REMOVE", "2", null)],
            _engine.Records().Select(record => (record.Text("eventName"), record.Text("dynamodb.OldImage.n.N"), record.Text("dynamodb.NewImage.n.N"))));
    }

    [Fact]
    public void An_iterator_starts_where_its_type_says()
    {
        _engine.Put(KeyOf("a"));
        _engine.Put(KeyOf("b"));
        string latest = _engine.Iterator(type: "LATEST");
        _engine.Put(KeyOf("c"));
        string? second = _engine.Records().Text("1.dynamodb.SequenceNumber");
        Assert.Equal("c", KeysFrom(latest));
        Assert.Equal("bc", KeysFrom(_engine.Iterator(type: "AT_SEQUENCE_NUMBER", sequence: second)));
        Assert.Equal("c", KeysFrom(_engine.Iterator(type: "AFTER_SEQUENCE_NUMBER", sequence: second)));
    }

    [Fact]
    public void A_deletion_by_TTL_is_marked_as_the_services()
    {
        _engine.EnableTimeToLive();
        _engine.Put(new { pk = "a", sk = "s", expires = _engine.Clock.GetUtcNow().ToUnixTimeSeconds() + 5 });
        _engine.Clock.Advance(TimeSpan.FromSeconds(6));
        Assert.Equal([null, "Service"], _engine.Records().Select(record => record.Text("userIdentity.Type")));
    }

    [Fact]
    public void Iterators_expire_after_15_minutes_and_records_after_a_day()
    {
        _engine.Put(KeyOf("a"));
        string iterator = _engine.Iterator();
        string? first = _engine.Records().Text("0.dynamodb.SequenceNumber");
        _engine.Clock.Advance(TimeSpan.FromMinutes(16));
        Refused.With("ExpiredIteratorException", () => _engine.Records(iterator));

        _engine.Put(KeyOf("b"));
        _engine.Clock.Advance(TimeSpan.FromHours(23.9));
        Assert.Equal("b", KeysFrom(_engine.Iterator()));
        Refused.With("TrimmedDataAccessException", () => _engine.Iterator(type: "AT_SEQUENCE_NUMBER", sequence: first));
    }

    [Fact]
    public void The_stream_of_a_deleted_table_can_be_read_to_its_end_for_a_day()
    {
        _engine.Put(KeyOf("a"));
        string? arn = _engine.Call("DeleteTable", new { TableName }).Text("TableDescription.LatestStreamArn");
        _engine.WithTable(stream: "KEYS_ONLY").Put(KeyOf("b"));
        Assert.Equal(("a", "b"), (KeysFrom(_engine.Iterator(arn)), KeysFrom(_engine.Iterator())));
        Assert.Null(_engine.Call("GetRecords", new { ShardIterator = _engine.Iterator(arn) })["NextShardIterator"]);

        _engine.Clock.Advance(TimeSpan.FromHours(25));
        Refused.With("ResourceNotFoundException", () => _engine.Iterator(arn));
    }

    private string KeysFrom(string iterator) => string.Concat(_engine.Records(iterator).Select(record => record.Text("dynamodb.Keys.pk.S")));
}
