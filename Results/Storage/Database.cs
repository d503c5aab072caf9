using System.Text.Json;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>One row of a query, as long, double, string, byte[] or null.</summary>
internal sealed class Row(Dictionary<string, int> columns, object?[] values, string path)
{
    public IReadOnlyList<object?> Values => values;

    public object? this[string column] => columns.TryGetValue(column, out var index) ? values[index] : throw Database.Damaged(path, $"it has no column {column}");

    public long Long(string column) => this[column] as long? ?? throw WrongType(column);

    public int Int(string column) => (int)Long(column);

    public double Real(string column) => this[column] switch { double real => real, long integer => integer, _ => throw WrongType(column) };

    public string Text(string column) => this[column] as string ?? throw WrongType(column);

    public JsonElement Json(string column)
    {
        try
        {
            return JsonElement.Parse(Text(column));
        }
        catch (JsonException)
        {
            throw WrongType(column);
        }
    }

    private InputException WrongType(string column) => Database.Damaged(path, $"column {column} holds a value of the wrong kind");
}

/// <summary>Column names and rows, to be read once.</summary>
internal sealed record Rows(IReadOnlyList<string> Columns, IEnumerable<IReadOnlyList<object?>> Values);

/// <summary>A SQLite connection whose failures are messages for users.</summary>
internal sealed class Database : IDisposable
{
    private const int SecondsToWaitForLock = 20;

    private readonly SqliteConnection connection;
    private readonly string path;
    private readonly Dictionary<string, Inserter> inserters = [];

    /// <param name="isImmutable">Nobody can write the file, so it needs no lock and no file beside it.</param>
    public Database(string path, SqliteOpenMode mode, bool isImmutable = false)
    {
        this.path = path;
        connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = isImmutable ? $"file:{Uri.EscapeDataString(Path.GetFullPath(path))}?immutable=1" : Path.GetFullPath(path),
            Mode = mode,
            Pooling = false,
            DefaultTimeout = SecondsToWaitForLock,
        }.ToString());
        Guarded(connection.Open);
    }

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    public static InputException Damaged(string path, string how) =>
        new($"{path} is damaged or is no result of this program: {how}. Restore it from a copy, or repeat the run into a new folder; the same scenario gives the same result.");

    /// <summary>Parameters are @1, @2 and so on.</summary>
    public void Execute(string sql, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        Guarded(() => command.ExecuteNonQuery());
    }

    public IEnumerable<Row> Query(string sql, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        using var reader = Guarded(command.ExecuteReader);
        var columns = Enumerable.Range(0, reader.FieldCount).DistinctBy(reader.GetName).ToDictionary(reader.GetName);
        var (statement, width) = (reader.Handle, reader.FieldCount);
        Func<bool> read = reader.Read;
        while (Guarded(read))
        {
            var values = new object?[width];
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = raw.sqlite3_column_type(statement, i) switch
                {
                    raw.SQLITE_INTEGER => raw.sqlite3_column_int64(statement, i),
                    raw.SQLITE_FLOAT => raw.sqlite3_column_double(statement, i),
                    raw.SQLITE_TEXT => raw.sqlite3_column_text(statement, i).utf8_to_string(),
                    raw.SQLITE_BLOB => (object)raw.sqlite3_column_blob(statement, i).ToArray(),
                    _ => null,
                };
            }

            yield return new Row(columns, values, path);
        }
    }

    public object? Scalar(string sql, params object?[] parameters) => Query(sql, parameters).FirstOrDefault()?.Values[0];

    public Rows Select(string sql, params object?[] parameters)
    {
        using var command = Command($"SELECT * FROM ({sql}) LIMIT 0", parameters);
        using var reader = Guarded(command.ExecuteReader);
        return new Rows([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], Query(sql, parameters).Select(row => row.Values));
    }

    public void Insert<TRow>(Table<TRow> table, IEnumerable<TRow> rows) => Insert(table.Name, table.ColumnNames, table.Pack(rows));

    /// <param name="columns">The same each time for one table.</param>
    public void Insert(string table, IReadOnlyList<string> columns, IEnumerable<byte[]> blocks) => Guarded(() =>
    {
        if (!inserters.TryGetValue(table, out var inserter))
        {
            inserters[table] = inserter = new Inserter(connection.Handle!, table, columns);
        }

        foreach (var block in blocks)
        {
            inserter.Insert(block);
        }
    });

    /// <summary>All of the writes or none of them, also after a crash or a full disk.</summary>
    /// <returns>False, with nothing done, if others were still reading after that long.</returns>
    public bool TryAtomically(TimeSpan patience, Action write)
    {
        // SQLite's own waiting keeps new readers out meanwhile.
        _ = raw.sqlite3_busy_timeout(connection.Handle, (int)patience.TotalMilliseconds);
        var begun = raw.sqlite3_exec(connection.Handle, "BEGIN EXCLUSIVE");
        if ((begun & 0xFF) == raw.SQLITE_BUSY)
        {
            return false;
        }

        Guarded(() => SqliteException.ThrowExceptionForRC(begun, connection.Handle));
        try
        {
            write();
            Execute("COMMIT");
            return true;
        }
        finally
        {
            if (raw.sqlite3_get_autocommit(connection.Handle) == 0)
            {
                _ = raw.sqlite3_exec(connection.Handle, "ROLLBACK");
            }
        }
    }

    /// <summary>For housekeeping that another reader may prevent; does not wait.</summary>
    public bool TryExecute(string sql) => raw.sqlite3_exec(connection.Handle, sql) == raw.SQLITE_OK;

    public bool IsRefusedAsReadOnly() => (raw.sqlite3_exec(connection.Handle, "PRAGMA user_version") & 0xFF) is raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN;

    public void CopyTo(Database target) => Guarded(() => connection.BackupDatabase(target.connection));

    public void Dispose()
    {
        foreach (var inserter in inserters.Values)
        {
            inserter.Dispose();
        }

        connection.Dispose();
    }

    private SqliteCommand Command(string sql, object?[] parameters)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < parameters.Length; i++)
        {
            command.Parameters.AddWithValue($"@{i + 1}", parameters[i] ?? DBNull.Value);
        }

        return command;
    }

    private void Guarded(Action action) => Guarded(() =>
    {
        action();
        return true;
    });

    private T Guarded<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (SqliteException e)
        {
            throw (e.SqliteErrorCode & 0xFF) switch
            {
                raw.SQLITE_IOERR when e.SqliteExtendedErrorCode is raw.SQLITE_IOERR_LOCK or raw.SQLITE_IOERR_RDLOCK or raw.SQLITE_IOERR_CHECKRESERVEDLOCK =>
                    new SimulationException($"Cannot lock {path}: its file system has no locks. Use a folder elsewhere, or have it mounted with locking."),
                raw.SQLITE_FULL or raw.SQLITE_IOERR => new SimulationException($"Cannot write {path}: the disk is full or failing. Finished runs are kept; free some space and repeat the command."),
                raw.SQLITE_READONLY or raw.SQLITE_CANTOPEN or raw.SQLITE_PERM => new InputException($"Cannot open {path} as needed: it or its folder is read-only, or not yours. Check the permissions, or copy the folder."),
                raw.SQLITE_BUSY or raw.SQLITE_LOCKED => new SimulationException($"{path} is locked by another program. Close that program and repeat the command."),
                raw.SQLITE_NOMEM => new InsufficientMemoryException(),
                _ => Damaged(path, Wording.Printable(e.Message.Split('\'').ElementAtOrDefault(1) ?? e.Message)),
            };
        }
    }
}
