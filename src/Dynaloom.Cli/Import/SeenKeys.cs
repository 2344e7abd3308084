using Microsoft.Data.Sqlite;

namespace Dynaloom.Cli.Import;

/// <summary>The keys and unique values that a file has had so far, each with its line. They are kept on disk, so that memory stays constant.</summary>
internal sealed class SeenKeys : IDisposable
{
    // With no name, SQLite makes a private temporary file, and only once its cache is full.
    private readonly SqliteConnection _database = new("Data Source=;Pooling=False");
    private readonly SqliteCommand _add;
    private readonly SqliteCommand _find;
    private readonly SqliteCommand _remove;

    public SeenKeys()
    {
        _database.Open();
        using (SqliteCommand setUp = _database.CreateCommand())
        {
            setUp.CommandText = """
                PRAGMA temp_store = FILE; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -4096;
                CREATE TABLE seen (key TEXT PRIMARY KEY, line INTEGER) WITHOUT ROWID; BEGIN
                """;
            setUp.ExecuteNonQuery();
        }

        _add = Prepare("INSERT OR IGNORE INTO seen VALUES ($key, $line)");
        _find = Prepare("SELECT line FROM seen WHERE key = $key");
        _remove = Prepare("DELETE FROM seen WHERE key = $key");
    }

    /// <summary>Adds all of a row's keys or, if an earlier row has one, none. It then gives that key's position and that row's line.</summary>
    public (int Position, long Line)? Add(IReadOnlyList<string> keys, long line)
    {
        for (int position = 0; position < keys.Count; position++)
        {
            if (With(_add, keys[position], line).ExecuteNonQuery() > 0)
                continue;

            long earlier = (long)With(_find, keys[position], line).ExecuteScalar()!;
            foreach (string added in keys.Take(position))
                With(_remove, added, line).ExecuteNonQuery();
            return (position, earlier);
        }

        return null;
    }

    public void Dispose()
    {
        _add.Dispose();
        _find.Dispose();
        _remove.Dispose();
        _database.Dispose();
    }

    private static SqliteCommand With(SqliteCommand command, string key, long line)
    {
        (command.Parameters[0].Value, command.Parameters[1].Value) = (key, line);
        return command;
    }

    private SqliteCommand Prepare(string sql)
    {
        SqliteCommand command = _database.CreateCommand();
        command.CommandText = sql;
        command.Parameters.Add("$key", SqliteType.Text);
        command.Parameters.Add("$line", SqliteType.Integer);
        return command;
    }
}
