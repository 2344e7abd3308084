using System.Globalization;
using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>The DynamoDB Streams API. Each stream has one shard.</summary>
internal sealed class StreamActions(Catalog catalog, StreamLog log, FaultInjector faults)
{
    private const int MaxPageBytes = 1024 * 1024;
    private const long IteratorLifetimeSeconds = 15 * 60;

    public void List(Call call)
    {
        new Constraints(call.Input).Name("TableName").Range("Limit", 1, 100).ThrowIfViolated();
        string? table = call.Input.String("TableName"), after = call.Input.String("ExclusiveStartStreamArn");
        int limit = (int)(call.Input.Integer("Limit") ?? 100);
        ChangeStream[] found = [.. catalog.Streams
            .Where(stream => (table ?? stream.TableName) == stream.TableName && string.CompareOrdinal(Arns.Of(stream), after) > 0)
            .OrderBy(Arns.Of, StringComparer.Ordinal)];
        call.Output.WriteObjects("Streams", found.Take(limit), stream => WriteIdentity(call.Output, stream));
        if (found.Length > limit) call.Output.WriteString("LastEvaluatedStreamArn", Arns.Of(found[limit - 1]));
    }

    public void Describe(Call call)
    {
        new Constraints(call.Input).Required("StreamArn").Range("Limit", 1, 100).ThrowIfViolated();
        ChangeStream stream = Named(call.Input.String("StreamArn")!);
        Utf8JsonWriter json = call.Output;
        json.WriteStartObject("StreamDescription");
        WriteIdentity(json, stream);
        json.WriteString("StreamStatus", stream.ClosedAt is null ? "ENABLED" : "DISABLED");
        json.WriteString("StreamViewType", stream.ViewType);
        json.WriteTime("CreationRequestDateTime", stream.CreatedAt);
        TableDescriber.WriteKey(json, stream.Key);
        bool listed = !call.Input.Has("ShardFilter") && string.CompareOrdinal(ShardId(stream), call.Input.String("ExclusiveStartShardId")) > 0;
        json.WriteObjects<string>("Shards", listed ? [ShardId(stream)] : [], shard =>
        {
            json.WriteString("ShardId", shard);
            json.WriteStartObject("SequenceNumberRange");
            json.WriteString("StartingSequenceNumber", StreamLog.Format(stream.TrimmedThrough + 1));
            if (stream.ClosedAt is not null)
                json.WriteString("EndingSequenceNumber", StreamLog.Format(Math.Max(log.LastSequence(stream), stream.TrimmedThrough + 1)));
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    public void GetShardIterator(Call call)
    {
        Input input = call.Input;
        new Constraints(input).Required("StreamArn").Required("ShardId").Required("ShardIteratorType")
            .OneOf("ShardIteratorType", "TRIM_HORIZON", "LATEST", "AT_SEQUENCE_NUMBER", "AFTER_SEQUENCE_NUMBER")
            .Length("SequenceNumber", 21, 40).ThrowIfViolated();
        ChangeStream stream = Named(input.String("StreamArn")!);
        if (input.String("ShardId") != ShardId(stream)) throw Errors.NotFound("Shard does not exist");
        long after = (input.String("ShardIteratorType"), input.String("SequenceNumber")) switch
        {
            ("TRIM_HORIZON", null) => stream.TrimmedThrough,
            ("LATEST", null) => log.LastSequence(stream),
            ("AT_SEQUENCE_NUMBER" or "AFTER_SEQUENCE_NUMBER", ['1', .. var digits]) and var (type, _) when ParseNumber(digits) is > 0 and { } sequence
                && sequence <= log.LastSequence() + 1 => type == "AT_SEQUENCE_NUMBER" ? sequence - 1 : sequence,
            _ => throw Errors.Validation("A SequenceNumber of this shard must be given with AT_SEQUENCE_NUMBER and AFTER_SEQUENCE_NUMBER, and only with those"),
        };
        RequireUntrimmed(stream, after);
        call.Output.WriteString("ShardIterator", Iterator(stream, after, call.Now));
    }

    public void GetRecords(Call call)
    {
        new Constraints(call.Input).Required("ShardIterator").Range("Limit", 1, 1000).ThrowIfViolated();
        if (call.Input.String("ShardIterator")!.Split('|', 3) is not [var arn, var position, var time]
            || ParseNumber(position) is not { } after || ParseNumber(time) is not { } issued)
            throw Errors.Validation("Invalid ShardIterator");
        ChangeStream stream = Named(arn);
        if (call.Now.ToUnixTimeSeconds() - issued > IteratorLifetimeSeconds)
            throw new ApiError("ExpiredIteratorException", "Iterator expired. It is valid for 15 minutes.");
        RequireUntrimmed(stream, after);

        int bytes = 0;
        call.Output.WriteStartArray("Records");
        foreach ((long sequence, byte[] record) in log.ReadAfter(stream, after).Take(faults.PageLimit(call.Input.Integer("Limit") ?? 1000)))
        {
            call.Output.WriteRawValue(record, skipInputValidation: true);
            after = sequence;
            if ((bytes += record.Length) >= MaxPageBytes) break;
        }
        call.Output.WriteEndArray();
        if (stream.ClosedAt is null || after < log.LastSequence(stream)) call.Output.WriteString("NextShardIterator", Iterator(stream, after, call.Now));
    }

    private ChangeStream Named(string arn) =>
        Arns.Resource(arn) is var resource && catalog.Streams.FirstOrDefault(stream => Arns.Resource(Arns.Of(stream)) == resource) is { } found
            ? found
            : throw Errors.NotFound($"Stream: {Errors.Excerpt(arn)} not found");

    private static void RequireUntrimmed(ChangeStream stream, long after)
    {
        if (after < stream.TrimmedThrough)
            throw new ApiError("TrimmedDataAccessException", "The operation attempted to read past the oldest stream record in a shard.");
    }

    private static void WriteIdentity(Utf8JsonWriter json, ChangeStream stream)
    {
        json.WriteString("StreamArn", Arns.Of(stream));
        json.WriteString("StreamLabel", stream.Label);
        json.WriteString("TableName", stream.TableName);
    }

    private static string ShardId(ChangeStream stream) => $"shardId-{stream.CreatedAt.ToUnixTimeMilliseconds():D20}-{stream.Space:x8}";

    private static string Iterator(ChangeStream stream, long after, DateTimeOffset now) => $"{Arns.Of(stream)}|{after}|{now.ToUnixTimeSeconds()}";

    private static long? ParseNumber(string digits) => long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;
}
