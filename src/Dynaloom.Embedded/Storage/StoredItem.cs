namespace Dynaloom.Embedded;

/// <summary>An item as it was read. Its JSON is the wire's, so it is parsed only if something needs to look inside.</summary>
/// <param name="Id">The row that index entries point to.</param>
/// <param name="Key">The storage key that it was found under, in its table or in an index.</param>
/// <param name="Size">Its size there.</param>
/// <param name="Json">The whole item.</param>
internal sealed record StoredItem(long Id, byte[] Key, int Size, byte[] Json)
{
    public Item Item => field ??= ValueReader.ReadItem(Json);
}
