namespace Dynaloom.Embedded;

/// <summary>Stream records, written in the same transaction as the change that they tell of and kept for a day.</summary>
internal sealed class StreamLog(Database database, Catalog catalog)
{
    private static readonly TimeSpan Retention = TimeSpan.FromHours(24);

    /// <summary>The view type that a request's StreamSpecification turns on; null if it turns none on.</summary>
    public static string? ReadViewType(Input input) => input.Object("StreamSpecification") is not { } stream ? null
        : (stream.Boolean("StreamEnabled"), stream.String("StreamViewType")) switch
        {
            (true, null) => throw Errors.InvalidParameter("StreamViewType must be specified when StreamEnabled is true"),
            (false, not null) => throw Errors.InvalidParameter("StreamViewType cannot be specified when StreamEnabled is false"),
            (_, var viewType) => viewType,
        };

    public void Open(Table table, string viewType, DateTimeOffset now)
    {
        // The time is the stream's label, so it has to differ even under a clock that stands still.
        var stream = new ChangeStream(catalog.NewSpace(), table.Space, table.Name, table.Key, viewType, now);
        while (catalog.Streams.Any(other => Arns.Of(other) == Arns.Of(stream))) stream = stream with { CreatedAt = stream.CreatedAt.AddMilliseconds(1) };
        catalog.Save(stream);
    }

    public void Close(Table table, DateTimeOffset now)
    {
        if (catalog.OpenStream(table) is { } stream) catalog.Save(stream with { ClosedAt = now });
    }

    public void Append(ItemChange change, DateTimeOffset now, bool byTimeToLive)
    {
        if (catalog.OpenStream(change.Table) is not { } stream) return;
        (Item? before, Item? after) = (change.Before?.Item, change.After);
        if (before is null ? after is null : after?.SameAs(before) == true) return;

        long sequence = LastSequence() + 1;
        Item keys = (after ?? before!).Only(stream.Key.Names);
        Item? newImage = stream.ViewType is "NEW_IMAGE" or "NEW_AND_OLD_IMAGES" ? after : null;
        Item? oldImage = stream.ViewType is "OLD_IMAGE" or "NEW_AND_OLD_IMAGES" ? before : null;
        byte[] body = Json.ToBytes(json =>
        {
            json.WriteStartObject();
            json.WriteString("eventID", $"{stream.Space:x16}{sequence:x16}");
            json.WriteString("eventName", before is null ? "INSERT" : after is null ? "REMOVE" : "MODIFY");
            json.WriteString("eventVersion", "1.1");
            json.WriteString("eventSource", "aws:dynamodb");
            json.WriteString("awsRegion", Arns.Region);
            if (byTimeToLive) json.WriteStringsObject("userIdentity", ("PrincipalId", "dynamodb.amazonaws.com"), ("Type", "Service"));
            json.WriteStartObject("dynamodb");
            json.WriteNumber("ApproximateCreationDateTime", now.ToUnixTimeSeconds());
            json.WriteItem("Keys", keys);
            if (newImage is not null) json.WriteItem("NewImage", newImage);
            if (oldImage is not null) json.WriteItem("OldImage", oldImage);
            json.WriteString("SequenceNumber", Format(sequence));
            json.WriteNumber("SizeBytes", keys.Size + (newImage?.Size ?? 0) + (oldImage?.Size ?? 0));
            json.WriteString("StreamViewType", stream.ViewType);
            json.WriteEndObject();
            json.WriteEndObject();
        });
        database.Write("INSERT INTO stream_records (sequence, space, at, checksum, body) VALUES (?, ?, ?, ?, ?)")
            .Bind(sequence).Bind(stream.Space).Bind(now.ToUnixTimeSeconds()).Bind(Checksum.Of(body)).Bind(body).Run();
    }

    public IEnumerable<(long Sequence, byte[] Json)> ReadAfter(ChangeStream stream, long sequence)
    {
        using Statement row = database.Read("SELECT sequence, checksum, body FROM stream_records WHERE space = ? AND sequence > ? ORDER BY sequence")
            .Bind(stream.Space).Bind(sequence);
        while (row.Step())
        {
            byte[] body = row.Blob(2).ToArray();
            Checksum.Verify(row.Integer(1), body);
            yield return (row.Integer(0), body);
        }
    }

    /// <summary>The highest sequence number given out. All streams draw on one series.</summary>
    public long LastSequence() => database.Scalar("SELECT seq FROM sqlite_sequence WHERE name = 'stream_records'");

    public long LastSequence(ChangeStream stream)
    {
        using Statement row = database.Read("SELECT max(sequence) FROM stream_records WHERE space = ?").Bind(stream.Space);
        row.Step();
        return Math.Max(row.Integer(0), stream.TrimmedThrough);
    }

    public static string Format(long sequence) => $"1{sequence:D20}";

    public void Trim(DateTimeOffset now)
    {
        if (catalog.Streams.Count == 0) return;
        long horizon = now.ToUnixTimeSeconds() - (long)Retention.TotalSeconds;
        List<(long Space, long Through)> aged = [];
        using (Statement row = database.Read("SELECT space, max(sequence) FROM stream_records INDEXED BY stream_records_by_time WHERE at < ? GROUP BY space")
            .Bind(horizon))
        {
            while (row.Step()) aged.Add((row.Integer(0), row.Integer(1)));
        }

        foreach ((long space, long through) in aged) catalog.Save(Delete(catalog.Streams.First(stream => stream.Space == space), through));
        foreach (ChangeStream stream in catalog.Streams.Where(stream => now - stream.ClosedAt > Retention).ToArray())
            catalog.Remove(Delete(stream, long.MaxValue).Space);
    }

    private ChangeStream Delete(ChangeStream stream, long through)
    {
        database.Write("DELETE FROM stream_records WHERE space = ? AND sequence <= ?").Bind(stream.Space).Bind(through).Run();
        return stream with { TrimmedThrough = through };
    }
}
