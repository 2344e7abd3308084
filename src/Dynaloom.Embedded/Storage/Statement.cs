using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Dynaloom.Embedded;

/// <summary>A prepared SQLite statement. Parameters are bound in order, and disposing resets it for another use.</summary>
internal sealed class Statement : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _handle;
    private int _bound;

    public Statement(sqlite3 database, string sql)
    {
        _database = database;
        Check(raw.sqlite3_prepare_v2(database, sql, out _handle));
    }

    public Statement Bind(long? value) =>
        Check(value is null ? raw.sqlite3_bind_null(_handle, ++_bound) : raw.sqlite3_bind_int64(_handle, ++_bound, value.Value));

    public Statement Bind(ReadOnlySpan<byte> value) => Check(raw.sqlite3_bind_blob(_handle, ++_bound, value));

    public Statement Bind(KeyRange range) => Bind(range.Lower).Bind(range.Upper);

    public bool Step()
    {
        int result = raw.sqlite3_step(_handle);
        Check(result);
        return result == raw.SQLITE_ROW;
    }

    public void Run()
    {
        using (this) Step();
    }

    public long Integer(int column) => raw.sqlite3_column_int64(_handle, column);

    /// <summary>Valid until the next step.</summary>
    public ReadOnlySpan<byte> Blob(int column) => raw.sqlite3_column_blob(_handle, column);

    public void Dispose()
    {
        _bound = 0;
        raw.sqlite3_reset(_handle);
    }

    public void Close() => _handle.Dispose();

    private Statement Check(int result)
    {
        if (result is raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE) return this;
        _bound = 0;
        throw new SqliteException(raw.sqlite3_errmsg(_database).utf8_to_string(), result & 0xFF);
    }
}
