namespace Dynaloom.Embedded;

/// <summary>The settings of an embedded engine and of the connection to it.</summary>
public sealed record EmbeddedOptions
{
    /// <summary>The clock of both the engine and the connection. By default, that of <see cref="Connection"/>.</summary>
    public TimeProvider? TimeProvider { get; init; }

    /// <summary>
    /// The connection's logging, interceptors, retries and timeouts. Its <see cref="DynamoConnectionOptions.Handler"/>, if any, must be a
    /// <see cref="DelegatingHandler"/> that has no inner handler yet: the engine becomes that. By default nothing times out, since a
    /// request that fills an index or copies a table does all of that work before it answers.
    /// </summary>
    public DynamoConnectionOptions Connection { get; init; } = new() { Timeout = Timeout.InfiniteTimeSpan, AttemptTimeout = Timeout.InfiniteTimeSpan };

    /// <summary>Seeds the chance behind <see cref="EmbeddedConnection.Faults"/>.</summary>
    public int Seed { get; init; }

    /// <summary>How long an expired item stays readable before TTL deletes it. Two days by default, since DynamoDB often takes days.</summary>
    public TimeSpan TimeToLiveDelay { get; init; } = TimeSpan.FromDays(2);

    /// <summary>How long a new table or global index stays <c>CREATING</c>. By default it is active at once.</summary>
    public TimeSpan SchemaChangeDuration { get; init; }

    /// <summary>The size past which writes fail as on a full disk. No limit by default.</summary>
    public long? MaxDatabaseBytes { get; init; }

    /// <summary>
    /// Whether a write reaches the disk before it is acknowledged, and so survives a power cut. On by default.
    /// Without it writes are much faster, and still survive the death of the process.
    /// </summary>
    public bool FlushToDisk { get; init; } = true;

    /// <summary>
    /// Whether opening a file reads all of it to look for damage. On by default. Without it, damage is reported by the request that meets it.
    /// </summary>
    public bool VerifyOnOpen { get; init; } = true;

    internal TimeProvider Clock => TimeProvider ?? Connection.TimeProvider;

    internal void Check()
    {
        ArgumentNullException.ThrowIfNull(Connection);
        ArgumentNullException.ThrowIfNull(Clock, nameof(TimeProvider));
        ArgumentOutOfRangeException.ThrowIfLessThan(TimeToLiveDelay, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(SchemaChangeDuration, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(SchemaChangeDuration, TimeSpan.FromDays(365));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxDatabaseBytes ?? 1, nameof(MaxDatabaseBytes));
    }
}
