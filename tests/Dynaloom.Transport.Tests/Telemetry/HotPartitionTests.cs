using Dynaloom.Embedded;

namespace Dynaloom.Transport.Tests;

public sealed class HotPartitionTests
{
    [Fact]
    public async Task Hot_keys_are_found_among_more_keys_than_the_tracker_holds()
    {
        const int Capacity = 16, Requests = 2000;
        var tracker = new HotPartitionTracker(Capacity);
        await using EmbeddedConnection connection = EmbeddedDynamo.InMemory(new() { Connection = new() { HotPartitions = tracker } });
        var db = new NotesDb(connection);
        await db.EnsureTablesAsync();
        var random = new Random(3);
        string[] ids = [.. Enumerable.Range(0, Requests).Select(number => random.Next(10) switch { < 3 => "hot", < 5 => "warm", _ => $"cold{number}" })];

        foreach (string id in ids)
            await db.Notes.GetAsync(new NoteKey(id));

        Assert.Equal(["NOTE#hot", "NOTE#warm"], tracker.Top(2).Select(partition => partition.Key));
        Assert.InRange(tracker.Top(1000).Count, 2, Capacity);
        Assert.All(tracker.Top(Capacity), found => Assert.InRange(ids.Count(id => $"NOTE#{id}" == found.Key) - found.Requests, 0, Requests / Capacity));
    }

    [Fact]
    public async Task Throttles_are_counted_against_their_key_until_a_reset()
    {
        using var server = new ScriptedServer(Answers.Error("ThrottlingException"), Answers.Ok("{}"));
        var tracker = new HotPartitionTracker();
        var db = new NotesDb(server.Connect(ScriptedServer.Options with { HotPartitions = tracker }));

        await db.Notes.PutAsync(new Note("1", "text"));
        await db.Notes.GetAsync(new NoteKey("1"));

        Assert.Equal([new HotPartition("notes", null, "NOTE#1", Requests: 2, Throttles: 1)], tracker.Top());
        tracker.Reset();
        Assert.Empty(tracker.Top());
    }
}
