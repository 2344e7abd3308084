using System.IO.Hashing;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Dynaloom.Embedded;

/// <summary>SQLite notices damage to its own structures but not inside a value, so rows carry a checksum.</summary>
internal static class Checksum
{
    public static long Of(ReadOnlySpan<byte> key, ReadOnlySpan<byte> body = default) => Crc32.HashToUInt32(key) ^ Crc32.HashToUInt32(body);

    public static void Verify(long stored, ReadOnlySpan<byte> key, ReadOnlySpan<byte> body = default)
    {
        if (stored != Of(key, body)) throw Damaged("a row does not match its checksum");
    }

    public static SqliteException Damaged(string finding) => new(finding, raw.SQLITE_CORRUPT);
}
