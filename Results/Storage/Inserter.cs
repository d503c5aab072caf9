using MessagePack;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace WsnActors.Results;

/// <summary>Inserts blocks of packed cells into one table. It binds through SQLitePCL: ADO.NET parameters box each value and look it up by name.</summary>
internal sealed class Inserter(sqlite3 connection, string table, IReadOnlyList<string> columns) : IDisposable
{
    /// <summary>SQLite opens its cursor once for a statement, and that costs as much as a row.</summary>
    private const int RowsInStatement = 16;

    private sqlite3_stmt? single;
    private sqlite3_stmt? several;

    /// <param name="block">See <see cref="Table{TRow}.Pack"/>.</param>
    public void Insert(byte[] block)
    {
        var reader = new MessagePackReader(block);
        var rows = reader.ReadInt32();
        for (; rows >= RowsInStatement; rows -= RowsInStatement)
        {
            Run(several ??= Prepare(RowsInStatement), RowsInStatement * columns.Count, ref reader);
        }

        for (; rows > 0; rows--)
        {
            Run(single ??= Prepare(1), columns.Count, ref reader);
        }
    }

    public void Dispose()
    {
        single?.Dispose();
        several?.Dispose();
    }

    private static void Bind(sqlite3_stmt statement, int parameter, ref MessagePackReader reader) => _ = reader.NextMessagePackType switch
    {
        MessagePackType.Integer => raw.sqlite3_bind_int64(statement, parameter, reader.ReadInt64()),
        MessagePackType.Float => raw.sqlite3_bind_double(statement, parameter, reader.ReadDouble()),
        _ => raw.sqlite3_bind_text(statement, parameter, reader.ReadString()),
    };

    private void Run(sqlite3_stmt statement, int cells, ref MessagePackReader reader)
    {
        for (var parameter = 1; parameter <= cells; parameter++)
        {
            Bind(statement, parameter, ref reader);
        }

        try
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(statement), connection);
        }
        finally
        {
            _ = raw.sqlite3_reset(statement);
        }
    }

    // A failure rolls back the whole transaction, so OR FAIL loses nothing, and it spares SQLite a journal for each statement.
    private sqlite3_stmt Prepare(int rows)
    {
        var row = $"({string.Join(", ", columns.Select(_ => "?"))})";
        var sql = $"INSERT OR FAIL INTO {table} ({string.Join(", ", columns.Select(Database.Quote))}) VALUES {string.Join(", ", Enumerable.Repeat(row, rows))}";
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(connection, sql, out var statement), connection);
        return statement;
    }
}
