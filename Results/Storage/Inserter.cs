using System.Runtime.InteropServices;
using MessagePack;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace WsnActors.Results;

/// <summary>
/// Inserts blocks of packed cells into one table. This is most of what a cluster's starting process does, so it calls
/// SQLite's bind functions directly: through SQLitePCL's handles, binding took as long as inserting.
/// </summary>
internal sealed class Inserter(sqlite3 connection, string table, IReadOnlyList<string> columns) : IDisposable
{
    /// <summary>SQLite opens its cursor once for a statement, and that costs as much as a row.</summary>
    private const int RowsInStatement = 16;

    private const string Library = "e_sqlite3";

    private sqlite3_stmt? single;
    private sqlite3_stmt? several;

    /// <param name="block">See <see cref="Table{TRow}.Pack"/>.</param>
    public void Insert(byte[] block)
    {
        // SQLite reads the text where it lies.
        var pin = GCHandle.Alloc(block, GCHandleType.Pinned);

        // Each bind takes this lock, which is much cheaper for the thread that holds it already.
        var mutex = sqlite3_db_mutex(connection.DangerousGetHandle());
        sqlite3_mutex_enter(mutex);
        try
        {
            _ = MessagePackPrimitives.TryReadInt32(block, out var rows, out var offset);
            for (; rows >= RowsInStatement; rows -= RowsInStatement)
            {
                offset = Run(several ??= Prepare(RowsInStatement), RowsInStatement * columns.Count, block, offset);
            }

            for (; rows > 0; rows--)
            {
                offset = Run(single ??= Prepare(1), columns.Count, block, offset);
            }
        }
        finally
        {
            sqlite3_mutex_leave(mutex);
            pin.Free();
        }
    }

    public void Dispose()
    {
        single?.Dispose();
        several?.Dispose();
    }

    [DllImport(Library), SuppressGCTransition]
    private static extern int sqlite3_bind_int64(nint statement, int parameter, long value);

    [DllImport(Library), SuppressGCTransition]
    private static extern int sqlite3_bind_double(nint statement, int parameter, double value);

    [DllImport(Library), SuppressGCTransition]
    private static extern int sqlite3_bind_text(nint statement, int parameter, nint utf8, int length, nint destructor);

    [DllImport(Library), SuppressGCTransition]
    private static extern int sqlite3_bind_null(nint statement, int parameter);

    [DllImport(Library)]
    private static extern nint sqlite3_db_mutex(nint connection);

    [DllImport(Library)]
    private static extern void sqlite3_mutex_enter(nint mutex);

    [DllImport(Library)]
    private static extern void sqlite3_mutex_leave(nint mutex);

    /// <returns>The cell's size.</returns>
    private static int Bind(nint statement, int parameter, byte[] pinned, int offset)
    {
        var cell = pinned.AsSpan(offset);
        int size;
        switch (MessagePackCode.ToMessagePackType(cell[0]))
        {
            case MessagePackType.Integer:
                _ = MessagePackPrimitives.TryReadInt64(cell, out var integer, out size);
                _ = sqlite3_bind_int64(statement, parameter, integer);
                return size;
            case MessagePackType.Float:
                _ = MessagePackPrimitives.TryReadDouble(cell, out var real, out size);
                _ = sqlite3_bind_double(statement, parameter, real);
                return size;
            case MessagePackType.String:
                _ = MessagePackPrimitives.TryReadStringHeader(cell, out var length, out size);
                var text = cell.Slice(size, (int)length);
                _ = sqlite3_bind_text(statement, parameter, Marshal.UnsafeAddrOfPinnedArrayElement(pinned, offset) + size, text.Length, destructor: 0);
                return size + text.Length;
            default:
                _ = sqlite3_bind_null(statement, parameter);
                return 1;
        }
    }

    /// <returns>The offset after these cells.</returns>
    private int Run(sqlite3_stmt statement, int cells, byte[] pinned, int offset)
    {
        var handle = statement.DangerousGetHandle();
        for (var parameter = 1; parameter <= cells; parameter++)
        {
            offset += Bind(handle, parameter, pinned, offset);
        }

        try
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(statement), connection);
            return offset;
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
