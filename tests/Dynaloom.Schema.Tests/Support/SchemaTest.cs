using Dynaloom.Embedded;
using Microsoft.Extensions.Time.Testing;

namespace Dynaloom.Schema.Tests;

/// <summary>Gives each test an empty engine behind a <see cref="SlowService"/>, and a clock that skips pauses.</summary>
public abstract class SchemaTest : IDisposable
{
    private readonly DynamoConnection _engine;
    private readonly PauseCounter _time = new();

    protected SchemaTest()
    {
        _engine = EmbeddedDynamo.InMemory(new EmbeddedOptions { TimeProvider = EngineTime });
        ConnectionSettings engine = _engine.GetSettings();
        Service = new SlowService(engine.Handler);
        var options = new DynamoConnectionOptions { Handler = Service, Region = engine.Region, Credentials = engine.Credentials, TimeProvider = _time };
        Connection = DynamoConnection.ToEndpoint(engine.Endpoint, options);
    }

    protected static SchemaApplyOptions Consent { get; } = new() { Destructive = DestructiveChanges.Allow };

    protected DynamoConnection Connection { get; }

    protected FakeTimeProvider EngineTime { get; } = new();

    protected int Pauses => _time.Pauses;

    private protected SlowService Service { get; }

    public void Dispose()
    {
        Connection.Dispose();
        _engine.Dispose();
        Service.Dispose();
        GC.SuppressFinalize(this);
    }

    protected DatabaseSchema Schema(params TableDefinition[] tables) => new(Connection, tables);

    /// <summary>Creates a table, and forgets the requests that it took.</summary>
    protected async Task GivenAsync(TableDefinition table)
    {
        await Schema(table).EnsureAsync();
        Service.Actions.Clear();
    }

    /// <summary>Starts a table's first change, and is interrupted while the service is still busy with it.</summary>
    protected async Task StartBuildingAsync(TableDefinition table)
    {
        using var interruption = new CancellationTokenSource();
        Service.Slowness = 20;
        Service.Script = async _ =>
        {
            if (Service.Actions.Contains("UpdateTable"))
                await interruption.CancelAsync();
            return null;
        };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Schema(table).EnsureAsync(interruption.Token));
        Service.Script = null;
        Service.Actions.Clear();
    }

    protected async Task<IReadOnlyList<SchemaChange>> ApplyAsync(TableDefinition table, SchemaApplyOptions? options = null) =>
        await Schema(table).ApplyAsync(await Schema(table).PlanAsync(), options);

    protected async Task<TableDefinition> LiveAsync(string table = "shop") => (await Connection.Tables.DescribeAsync(table))!.Definition;

    protected async Task<IEnumerable<string>> LiveIndexesAsync() => (await LiveAsync()).Indexes.Select(index => index.Name).Order();

    protected async Task AssertMatchesAsync(TableDefinition table) =>
        Assert.Equal("The tables match the model.", (await Schema(table).PlanAsync()).ToString());

    protected void AssertNothingChanged() => Assert.All(Service.Actions, action => Assert.Matches("^(Describe|List)", action));

    private sealed class PauseCounter : TimeProvider
    {
        private int _pauses;

        public int Pauses => _pauses;

        // A pause is made with its length; a request's deadline is made unset.
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            bool isPause = dueTime != Timeout.InfiniteTimeSpan;
            Interlocked.Add(ref _pauses, isPause ? 1 : 0);
            return System.CreateTimer(callback, state, isPause ? TimeSpan.Zero : dueTime, period);
        }
    }
}
