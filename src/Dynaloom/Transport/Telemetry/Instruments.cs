using System.Diagnostics;
using System.Diagnostics.Metrics;
using Dynaloom.Transport;

namespace Dynaloom.Telemetry;

/// <summary>The traces and metrics, named by https://opentelemetry.io/docs/specs/semconv/database/ where that has a name for them.</summary>
internal static class Instruments
{
    private const string IndexTag = "aws.dynamodb.index_name";
    private const string TableTag = "db.collection.name";

    private static readonly ActivitySource Source = new(DynamoTelemetry.Name);

    public static readonly Meter Meter = new(DynamoTelemetry.Name);

    private static readonly Histogram<double> Duration = Meter.CreateHistogram(
        "db.client.operation.duration", "s", "The duration of a request, with its retries.", tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] });

    private static readonly Counter<long> Retries = Meter.CreateCounter<long>("dynaloom.retries", "{retry}", "Attempts after the first.");
    private static readonly Counter<long> Throttles = Meter.CreateCounter<long>("dynaloom.throttles", "{attempt}", "Attempts that were throttled.");
    private static readonly Counter<double> Capacity = Meter.CreateCounter<double>("dynaloom.capacity.consumed", "{unit}", "Capacity consumed.");
    private static readonly Counter<long> Examined = Meter.CreateCounter<long>("dynaloom.items.examined", "{item}", "Items read before filtering.");
    private static readonly Counter<long> Returned = Meter.CreateCounter<long>("dynaloom.items.returned", "{item}", "Items left after filtering.");

    public static bool WatchRequests => Source.HasListeners() || Duration.Enabled || WatchCapacity || WatchItems;

    public static bool WatchCapacity => Capacity.Enabled;

    public static bool WatchItems => Examined.Enabled || Returned.Enabled;

    public static Activity? StartSpan(in WireCall call, Uri address, string region)
    {
        if (!Source.HasListeners())
            return null;

        TagList tags = Tags(call, address, call.Table, call.Index);
        tags.Add("cloud.region", region);
        if (call.Table is not null)
            tags.Add("aws.dynamodb.table_names", new[] { call.Table });
        return Source.StartActivity(
            call.Table is null ? call.Action : $"{call.Action} {call.Table}", ActivityKind.Client, default(ActivityContext), tags);
    }

    public static void RecordFailedAttempt(in WireCall call, Uri address, DynamoException error, bool retrying)
    {
        // A transaction can be throttled in one action and fail a condition in another.
        if (error is DynamoServiceException throttled && (throttled.IsThrottling || throttled.ThrottlingReasons.Count > 0))
        {
            foreach (string reason in throttled.ThrottlingReasons.DefaultIfEmpty(throttled.Code))
                RecordThrottle(call, address, reason);
        }

        if (!retrying)
            return;

        Retries.Add(1, With(Tags(call, address, call.Table, call.Index), "error.type", ErrorType(error)));
        if (Activity.Current is { IsAllDataRequested: true } span && span.Source == Source)
            span.AddEvent(new ActivityEvent("dynaloom.retry", tags: new() { ["error.type"] = ErrorType(error) }));
    }

    public static void RecordThrottle(in WireCall call, Uri address, string reason) =>
        Throttles.Add(1, With(Tags(call, address, call.Table, call.Index), "dynaloom.throttle.reason", reason));

    public static void RecordOutcome(in WireCall call, Uri address, RequestOutcome outcome, Activity? span)
    {
        TagList tags = Tags(call, address, call.Table, call.Index);
        if (outcome.ItemsExamined is { } examined)
            Examined.Add(examined, tags);
        if (outcome.ItemsReturned is { } returned)
            Returned.Add(returned, tags);
        foreach (CapacityUse use in outcome.Capacity)
            Capacity.Add(use.Units, With(Tags(call, address, use.Table, use.Index), "dynaloom.capacity.kind", call.IsRead ? "read" : "write"));

        if (outcome.Error is not null)
            tags.Add("error.type", ErrorType(outcome.Error));
        if (outcome.Error is DynamoServiceException refusal)
            tags.Add("db.response.status_code", refusal.Code);
        Duration.Record(outcome.Duration.TotalSeconds, tags);
        if (span is { IsAllDataRequested: true })
            Describe(span, address, outcome);
    }

    /// <summary>Names an error without its message, which may quote item values.</summary>
    public static string ErrorType(Exception error) => error switch
    {
        DynamoServiceException refusal => refusal.Code,
        DynamoTransportException broken => broken.Failure.ToString(),
        _ => error.GetType().FullName!,
    };

    private static void Describe(Activity span, Uri address, RequestOutcome outcome)
    {
        span.SetTag("server.address", address.Host)
            .SetTag("server.port", address.Port)
            .SetTag("dynaloom.retries", outcome.Retries)
            .SetTag("aws.dynamodb.scanned_count", outcome.ItemsExamined)
            .SetTag("aws.dynamodb.count", outcome.ItemsReturned)
            .SetTag("dynaloom.capacity.consumed", outcome.Capacity.Count > 0 ? outcome.CapacityUnits : null);
        if (outcome.Error is { } error)
            span.SetStatus(ActivityStatusCode.Error).SetTag("error.type", ErrorType(error));
        if (outcome.Error is DynamoServiceException refusal)
            span.SetTag("db.response.status_code", refusal.Code).SetTag("aws.request_id", refusal.RequestId);
    }

    private static TagList With(TagList tags, string name, string value)
    {
        tags.Add(name, value);
        return tags;
    }

    private static TagList Tags(in WireCall call, Uri address, string? table, string? index)
    {
        var tags = new TagList
        {
            { "db.system.name", "aws.dynamodb" },
            { "db.operation.name", call.Action },
            { "server.address", address.Host },
            { "server.port", address.Port },
        };
        if (table is not null)
            tags.Add(TableTag, table);
        if (index is not null)
            tags.Add(IndexTag, index);
        if (call.Entity is not null)
            tags.Add("dynaloom.entity", call.Entity);
        return tags;
    }
}
