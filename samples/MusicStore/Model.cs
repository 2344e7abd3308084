using Dynaloom;

namespace MusicStore;

// Eleven entities share one table and three indexes. Each [GlobalIndex] is an access pattern, and becomes a method of its set.
[DynamoTable(
    "music",
    typeof(Genre), typeof(MediaType), typeof(Artist), typeof(Album), typeof(Track), typeof(Playlist), typeof(PlaylistTrack),
    typeof(Employee), typeof(Customer), typeof(Invoice), typeof(InvoiceLine))]
[ItemCollection("InvoiceWithLines", typeof(Invoice), typeof(InvoiceLine))]
public sealed partial class MusicDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options);

[Entity(PartitionKey = "GENRE#{GenreId}", SortKey = "GENRE")]
public sealed record Genre(int GenreId, string Name);

[Entity(PartitionKey = "MEDIA#{MediaTypeId}", SortKey = "MEDIA")]
public sealed record MediaType(int MediaTypeId, string Name);

[Entity(PartitionKey = "ARTIST#{ArtistId}", SortKey = "ARTIST")]
public sealed record Artist(int ArtistId, string Name)
{
    [HasMany]
    public RelatedList<Album> Albums { get; } = new();
}

[Entity(PartitionKey = "ALBUM#{AlbumId}", SortKey = "ALBUM")]
[GlobalIndex("ByArtist", On = "gsi1", PartitionKey = "ARTIST#{ArtistId}", SortKey = "ALBUM#{Title}#{AlbumId}")]
public sealed record Album(int AlbumId, string Title, int ArtistId)
{
    [BelongsTo]
    public Related<Artist> Artist { get; } = new();

    [HasMany]
    public RelatedList<Track> Tracks { get; } = new();
}

[Entity(PartitionKey = "TRACK#{TrackId}", SortKey = "TRACK")]
[GlobalIndex("ByGenreAndLength", On = "gsi1", PartitionKey = "GENRE#{GenreId}", SortKey = "TRACK#{Milliseconds}#{TrackId}")]
[GlobalIndex("ByGenreAndName", On = "gsi2", PartitionKey = "GENRE#{GenreId}", SortKey = "TRACK#{Name}#{TrackId}")]
[GlobalIndex("ByAlbum", On = "gsi3", PartitionKey = "ALBUM#{AlbumId}", SortKey = "TRACK#{TrackId}")]
public sealed record Track(
    int TrackId, string Name, int AlbumId, int MediaTypeId, int GenreId, string? Composer, int Milliseconds, long Bytes, decimal UnitPrice)
{
    [BelongsTo]
    public Related<Album> Album { get; } = new();
}

[Entity(PartitionKey = "PLAYLIST#{PlaylistId}", SortKey = "PLAYLIST")]
public sealed record Playlist(int PlaylistId, string Name)
{
    [ManyToMany(typeof(PlaylistTrack))]
    public RelatedList<Track> Tracks { get; } = new();
}

[Entity(PartitionKey = "PLAYLIST#{PlaylistId}", SortKey = "TRACK#{TrackId}")]
public sealed record PlaylistTrack(int PlaylistId, int TrackId);

[Entity(PartitionKey = "EMPLOYEE#{EmployeeId}", SortKey = "EMPLOYEE")]
public sealed record Employee(
    int EmployeeId, string FirstName, string LastName, string? Title, int? ReportsTo, DateTime? BirthDate, DateTime? HireDate,
    string? Address, string? City, string? State, string? Country, string? PostalCode, string? Phone, string? Fax, string? Email)
{
    [BelongsTo(nameof(ReportsTo))]
    public Related<Employee> Manager { get; } = new();
}

[Entity(PartitionKey = "CUSTOMER#{CustomerId}", SortKey = "CUSTOMER")]
public sealed record Customer(
    int CustomerId, string FirstName, string LastName, string Email, string? Company, int? SupportRepId,
    string? Address, string? City, string? State, string? Country, string? PostalCode, string? Phone, string? Fax);

// An invoice with no country is simply left out of ByCountry.
[Entity(PartitionKey = "INVOICE#{InvoiceId}", SortKey = "INVOICE")]
[GlobalIndex("ByCountry", On = "gsi1", PartitionKey = "COUNTRY#{BillingCountry}", SortKey = "INVOICE#{InvoiceDate}#{InvoiceId}")]
public sealed record Invoice(
    int InvoiceId, int CustomerId, DateTime InvoiceDate, decimal Total,
    string? BillingAddress, string? BillingCity, string? BillingState, string? BillingCountry, string? BillingPostalCode)
{
    [BelongsTo]
    public Related<Customer> Customer { get; } = new();

    [HasMany]
    public RelatedList<InvoiceLine> Lines { get; } = new();
}

[Entity(PartitionKey = "INVOICE#{InvoiceId}", SortKey = "LINE#{InvoiceLineId}")]
public sealed record InvoiceLine(int InvoiceLineId, int InvoiceId, int TrackId, decimal UnitPrice, int Quantity);
