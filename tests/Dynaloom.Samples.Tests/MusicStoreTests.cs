using Dynaloom.Embedded;
using Dynaloom.Tests.Support;
using MusicStore;

namespace Dynaloom.Samples.Tests;

public sealed class MusicStoreTests
{
    [Theory]
    [InlineData(50, 10, 2)]
    [InlineData(500, 250, 8)]
    public async Task Five_hundred_tracks_with_album_and_artist_take_a_request_for_each_hundred_distinct_keys(int albums, int artists, int batches)
    {
        var (requests, token) = (new RequestRecorder(), TestContext.Current.CancellationToken);
        await using var connection = EmbeddedDynamo.InMemory(new() { Connection = new() { Interceptors = [requests] } });
        var db = new MusicDb(connection);
        await db.EnsureTablesAsync(token);
        await db.WriteManyAsync(
            [
                .. Enumerable.Range(0, artists).Select(id => db.Artists.Put(new(id, $"Artist {id}"))),
                .. Enumerable.Range(0, albums).Select(id => db.Albums.Put(new(id, $"Album {id}", id % artists))),
                .. Enumerable.Range(0, 500).Select(id => db.Tracks.Put(new(id, $"Track {id}", id % albums, 1, 1, null, id, 1, 0.99m))),
            ],
            cancellationToken: token);
        requests.Clear();

        var tracks = await db.Tracks.ByGenreAndLength(1).Include(track => track.Album.Include(album => album.Artist)).ToListAsync(token);

        Assert.Equal(Enumerable.Range(0, 500).Select(id => $"Artist {id % albums % artists}"), tracks.Select(track => track.Album.Value!.Artist.Value!.Name));
        Assert.Equal(Enumerable.Repeat("BatchGetItem", batches).Prepend("Query"), requests.Actions);
    }
}
