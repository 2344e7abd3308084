using System.Text.Json;
using System.Text.Json.Serialization;
using Dynaloom;

namespace MusicStore;

/// <summary>A store's rows, in the JSON form of the Chinook sample database.</summary>
internal sealed record Catalogue(
    Genre[] Genre, MediaType[] MediaType, Artist[] Artist, Album[] Album, Track[] Track, Playlist[] Playlist, PlaylistTrack[] PlaylistTrack,
    Employee[] Employee, Customer[] Customer, Invoice[] Invoice, InvoiceLine[] InvoiceLine)
{
    /// <summary>Reads a file or, with none, the small catalogue that is built in.</summary>
    public static async Task<Catalogue> ReadAsync(string? path)
    {
        await using var json = path is null ? typeof(Catalogue).Assembly.GetManifestResourceStream("catalogue.json")! : File.OpenRead(path);
        var catalogue = await JsonSerializer.DeserializeAsync(json, CatalogueJson.Default.Catalogue);
        return catalogue is ({ }, { }, { }, { }, { }, { }, { }, { }, { }, { }, { })
            ? catalogue
            : throw new JsonException("The file must have all 11 tables of the Chinook database.");
    }

    /// <summary>Stores every row, and gives their number.</summary>
    public async Task<int> LoadAsync(MusicDb db)
    {
        WriteOperation[] puts =
        [
            .. Genre.Select(db.Genres.Put), .. MediaType.Select(db.MediaTypes.Put), .. Artist.Select(db.Artists.Put), .. Album.Select(db.Albums.Put),
            .. Track.Select(db.Tracks.Put), .. Playlist.Select(db.Playlists.Put), .. PlaylistTrack.Select(db.PlaylistTracks.Put),
            .. Employee.Select(db.Employees.Put), .. Customer.Select(db.Customers.Put), .. Invoice.Select(db.Invoices.Put),
            .. InvoiceLine.Select(db.InvoiceLines.Put),
        ];

        using var bar = new ProgressBar(puts.Length);
        await db.WriteManyAsync(puts, new BatchOptions { Progress = bar });
        return puts.Length;
    }
}

[JsonSerializable(typeof(Catalogue))]
[JsonSerializable(typeof(Answers))]
[JsonSourceGenerationOptions(PropertyNameCaseInsensitive = true, PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
internal sealed partial class CatalogueJson : JsonSerializerContext;
