using System.Diagnostics.Metrics;
using Dynaloom.Embedded;

namespace Dynaloom.Tests.Streams;

[DynamoTable("club", typeof(Room))]
public sealed partial class RoomsOnlyDb(DynamoConnection connection) : DynamoDatabase(connection);

public sealed class FollowerDeliveryTests : FollowerTest
{
    [Fact]
    public async Task One_that_begins_at_the_newest_record_misses_nothing_after_it_even_if_it_stops_at_once()
    {
        var newest = Quick with { Start = FollowStart.Newest };
        await PutAsync("closed");
        Engine.SplitShards("club");
        await PutAsync("early");
        await using (var first = Follow(newest))
            await first.UntilAsync(() => newest.Status!.IsRunning);

        Clock.Advance(TimeSpan.FromMinutes(5));
        await PutAsync("late");
        await using var second = Follow(newest);
        await second.UntilAsync(seen: 1);

        Assert.Equal(["late"], second.Seen);
    }

    [Fact]
    public async Task Once_its_first_iterator_has_expired_it_goes_by_the_time()
    {
        var newest = Quick with { Start = FollowStart.Newest };
        await PutAsync("early");
        Clock.Advance(TimeSpan.FromMinutes(5));
        await using (var first = Follow(newest))
            await first.UntilAsync(() => newest.Status!.IsRunning);

        await PutAsync("late");
        Clock.Advance(TimeSpan.FromHours(1));
        await using var second = Follow(newest);
        await second.UntilAsync(seen: 1);

        Assert.Equal(["late"], second.Seen);
    }

    [Fact]
    public async Task The_lag_grows_while_a_handler_hangs()
    {
        var options = Quick with { LeaseDuration = TimeSpan.FromHours(1) };
        await PutAsync("a");
        await using var run = new FollowerRun<bool>((see, stopping) => Db.Rooms.FollowAsync(
            "names",
            (_, token) =>
            {
                see(true);
                return Task.Delay(Timeout.Infinite, token);
            },
            options,
            stopping));
        await run.UntilAsync(seen: 1);

        Clock.Advance(TimeSpan.FromMinutes(10));

        Assert.Equal(TimeSpan.FromMinutes(10), options.Status!.Lag);
    }

    [Fact]
    public async Task Another_model_of_the_table_cannot_share_a_name_and_so_pass_changes_over()
    {
        await PutAsync("a");
        await using var whole = new FollowerRun<bool>((see, stopping) => Db.FollowAsync("audit", (_, _) => Task.Run(() => see(true), stopping), Quick, stopping));
        await whole.UntilAsync(seen: 1);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => new RoomsOnlyDb(Engine).FollowAsync("audit", (_, _) => Task.CompletedTask));

        Assert.Contains("ClubDb already follows", error.Message);
    }

    [Fact]
    public async Task A_database_follower_gets_every_tables_changes_and_shares_none_with_a_set_of_the_same_name()
    {
        await PutAsync("a");
        await Db.Lockers.PutAsync(new Locker(1, "x"));
        await using var ofSet = Follow();
        await using var ofDatabase = new FollowerRun<string>((see, stopping) => Db.FollowBatchesAsync(
            "names",
            (changes, _) =>
            {
                changes.ToList().ForEach(change => see(change.EntityName));
                return Task.CompletedTask;
            },
            cancellationToken: stopping));

        await ofSet.UntilAsync(seen: 1);
        await ofDatabase.UntilAsync(seen: 2);

        Assert.Equal(["Locker", "Room"], ofDatabase.Seen.Order());
    }

    [Fact]
    public async Task A_failing_change_holds_back_only_its_shard_and_is_tried_until_it_passes()
    {
        Engine.SplitShards("club");
        string[] names = [.. Enumerable.Range(0, 20).Select(number => $"r{number}")];
        await PutAsync(names);
        var (options, isBroken) = (Quick, true);
        await using var run = Follow(options, name => ObjectDisposedException.ThrowIf(Volatile.Read(ref isBroken) && name == "r0", name));

        await run.UntilAsync(() => run.Seen.Length > 0 && options.Status!.Error is ObjectDisposedException);
        Assert.InRange(run.Seen.Length, 1, names.Length - 2);
        Volatile.Write(ref isBroken, false);
        await run.UntilAsync(() => run.Seen.Length == names.Length && options.Status!.Error is null);

        Assert.Equal(names.Order(), run.Seen.Order());
    }

    [Fact]
    public async Task A_callback_takes_just_the_change_of_a_batch_that_keeps_failing_and_the_metrics_count_both()
    {
        var (setAside, counts) = (new List<string>(), new Dictionary<string, long>());
        using var listener = Count(counts, follower: "batches");
        await PutAsync("a", "bad", "c");
        var options = Quick with { MaxAttempts = 2, OnFailed = SetAsideAsync };
        await using var run = new FollowerRun<string>((see, stopping) => Db.Rooms.FollowBatchesAsync(
            "batches",
            (changes, _) =>
            {
                ObjectDisposedException.ThrowIf(changes.Any(change => change.Key.Id == "bad"), changes);
                changes.ToList().ForEach(change => see(change.Key.Id));
                return Task.CompletedTask;
            },
            options,
            stopping));

        await run.UntilAsync(seen: 2);
        await run.DisposeAsync();

        Assert.Equal(["a", "c"], run.Seen);
        Assert.Equal(["bad ObjectDisposedException"], setAside);
        Assert.Equal((2, 4), (counts["dynaloom.stream.records"], counts["dynaloom.stream.failures"]));

        Task SetAsideAsync(StreamEvent change, Exception error, CancellationToken cancellationToken)
        {
            setAside.Add($"{((StreamEvent<Room, RoomKey>)change).Key.Id} {error.GetType().Name}");
            return Task.CompletedTask;
        }
    }

    [Fact]
    public async Task Processes_share_the_shards_and_one_that_stops_hands_over_without_waiting_for_its_lease()
    {
        Engine.SplitShards("club");
        Engine.SplitShards("club");
        var (one, other) = (Quick, Quick);
        await using var stays = Follow(one);
        await stays.UntilAsync(() => one.Status!.Shards == 4);

        await using (var goes = Follow(other))
            await goes.UntilAsync(() => (one.Status!.Shards, other.Status!.Shards) == (2, 2));

        // The clock stands still, so no lease runs out.
        await stays.UntilAsync(() => one.Status!.Shards == 4);
        Assert.False(other.Status!.IsRunning);
    }

    [Fact]
    public async Task A_process_that_was_suspended_past_its_lease_handles_no_more_until_it_has_joined_again()
    {
        var clock = new SuspendedClock();
        await using var engine = EmbeddedDynamo.InMemory(new EmbeddedOptions { Connection = new() { TimeProvider = clock } });
        var db = new ClubDb(engine);
        await db.EnsureTablesAsync();
        await db.Rooms.PutAsync(new Room("a", "a"));
        await db.Rooms.PutAsync(new Room("b", "b"));

        // Each time as a worker has a token of its own, which ends with it.
        await using var run = new FollowerRun<(string Name, CancellationToken Term)>((see, stopping) => db.Rooms.FollowAsync(
            "names",
            (change, token) =>
            {
                see((change.New!.Name, token));
                clock.HasBeenSuspended = true;
                return Task.CompletedTask;
            },
            Quick,
            stopping));
        await run.UntilAsync(() => run.Seen.Any(seen => seen.Name == "b"));

        Assert.NotEqual(run.Seen[0].Term, run.Seen[^1].Term);
    }

    [Fact]
    public async Task An_idle_follower_writes_nothing_to_the_table_that_it_follows_and_no_checkpoint()
    {
        await PutAsync("a");
        await using var run = Follow(new FollowOptions());
        await run.UntilAsync(seen: 1);
        using var log = Engine.RecordRequests();
        await run.UntilAsync(() => log.Any(request => request.Action == "GetRecords"));
        log.Clear();

        await run.UntilAsync(() => log.Count(request => request.Action == "GetRecords") >= 3);

        Assert.DoesNotContain(log, request => request.WriteUnits > 0 && !request.Json.Contains("worker#", StringComparison.Ordinal));
        Assert.DoesNotContain(log, request => request.Action == "DescribeStream");
    }

    private static MeterListener Count(Dictionary<string, long> counts, string follower)
    {
        var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
            {
                if (instrument.Name.StartsWith("dynaloom.stream.", StringComparison.Ordinal))
                    self.EnableMeasurementEvents(instrument);
            },
        };
        listener.SetMeasurementEventCallback<long>((instrument, count, tags, _) =>
        {
            if (Equals(tags[0].Value, follower))
                counts[instrument.Name] = counts.GetValueOrDefault(instrument.Name) + count;
        });
        listener.Start();
        return listener;
    }

    /// <summary>Jumps ahead once, and fires no timer for it.</summary>
    private sealed class SuspendedClock : TimeProvider
    {
        public bool HasBeenSuspended { get; set; }

        public override long GetTimestamp() => HasBeenSuspended ? 2 * TimestampFrequency : 0;
    }
}
