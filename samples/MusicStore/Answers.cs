using System.Text.Json.Serialization;

namespace MusicStore;

/// <summary>The store's access patterns. Each is a query by key; none scans.</summary>
internal sealed record Answers(
    int Rows, List<string> Albums, List<int> LongestTracks, List<int> HashTracks, int UsaInvoices, decimal UsaTotal, long PlaylistTracks)
{
    [JsonIgnore]
    public IReadOnlyList<string> LongestCredits { get; init; } = [];

    public static async Task<Answers> AskAsync(MusicDb db, int rows)
    {
        var albums = await db.Albums.ByArtist(22).Select(album => album.Title).ToListAsync();

        // One query, one batch get for the albums, and one for their artists.
        var longest = await db.Tracks.ByGenreAndLength(1).Descending().Take(5).Include(track => track.Album.Include(album => album.Artist)).ToListAsync();

        // '#' separates the parts of a key, and is still ordinary text in a name.
        var hashTracks = await db.Tracks.ByGenreAndName(4).Name(name => name.BeginsWith("#")).Select(track => track.TrackId).ToListAsync();

        var usaTotals = await db.Invoices.ByCountry("USA")
            .InvoiceDate(date => date >= new DateTime(2023, 1, 1) && date < new DateTime(2024, 1, 1))
            .Select(invoice => invoice.Total)
            .ToListAsync();

        var playlistTracks = await db.PlaylistTracks.Query(1).CountAsync();

        return new Answers(rows, albums, longest.ConvertAll(track => track.TrackId), hashTracks, usaTotals.Count, usaTotals.Sum(), playlistTracks)
        {
            LongestCredits = longest.ConvertAll(track => $"{track.Album.Value?.Title} by {track.Album.Value?.Artist.Value?.Name}"),
        };
    }

    public override string ToString() => $"""
        Rows loaded:                              {Rows}
        Albums of artist 22, by title:            {string.Join("; ", Albums)}
        The 5 longest tracks of genre 1:          {string.Join(", ", LongestTracks)}
        The albums that they are on:              {string.Join("; ", LongestCredits.Distinct())}
        Tracks of genre 4 that begin with '#':    {string.Join(", ", HashTracks)}
        Invoices billed to USA in 2023:           {UsaInvoices}, for {UsaTotal}
        Tracks in playlist 1:                     {PlaylistTracks}
        """;
}
