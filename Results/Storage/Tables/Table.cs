using System.Buffers;
using System.Collections;
using MessagePack;

namespace WsnActors.Results;

internal interface ITable
{
    string Name { get; }

    /// <summary>The primary key, which is also the order of exports.</summary>
    string Key { get; }

    /// <summary>The first format that has the table. In a file of an earlier one it is empty.</summary>
    int SinceFormat { get; }

    string Definition { get; }

    IReadOnlyList<string> ColumnNames { get; }
}

/// <summary>A table, declared once: its definition and its inserts both follow from the columns.</summary>
internal class Table<TRow>(string name, string key, int sinceFormat = 1) : ITable, IEnumerable<Table<TRow>.TableColumn>
{
    private const int RowsInBlock = 1024;

    private readonly List<TableColumn> columns = [];

    public string Name => name;

    public string Key => key;

    public int SinceFormat => sinceFormat;

    public IReadOnlyList<string> ColumnNames => field ??= columns.ConvertAll(column => column.Name);

    /// <summary>Rows are stored in key order; a single integer key is SQLite's own row id.</summary>
    public string Definition =>
        $"CREATE TABLE {name} ({string.Join(", ", columns.Select(c => $"{Database.Quote(c.Name)} {c.Type}".TrimEnd()))}, PRIMARY KEY ({key})){(key.Contains(',') ? " WITHOUT ROWID" : "")}";

    public void Add(string column, Func<TRow, long?> value) => columns.Add(new TableColumn(column, "INTEGER", row => value(row)));

    public void Add(string column, Func<TRow, double?> value) => columns.Add(new TableColumn(column, "REAL", row => value(row)));

    public void Add(string column, Func<TRow, string?> value) => columns.Add(new TableColumn(column, "TEXT", row => value(row)));

    public void Add(IEnumerable<TableColumn> more) => columns.AddRange(more);

    /// <summary>These columns, for a table whose rows hold a <typeparamref name="TRow"/>.</summary>
    public IEnumerable<Table<TOuter>.TableColumn> Within<TOuter>(Func<TOuter, TRow> part) =>
        columns.Select(column => new Table<TOuter>.TableColumn(column.Name, column.Type, row => column.Value(part(row))));

    /// <summary>A block is a count of rows and then their cells, all in MessagePack.</summary>
    public IEnumerable<byte[]> Pack(IEnumerable<TRow> rows)
    {
        var buffer = new ArrayBufferWriter<byte>();
        return rows.Chunk(RowsInBlock).Select(block => PackBlock(block, buffer));
    }

    /// <summary>Joins a row of this table and a block with one row of another into a block of one wider row.</summary>
    public byte[] PackBefore(TRow row, byte[] rest) => [.. PackBlock([row], new ArrayBufferWriter<byte>()), .. rest.AsSpan(1)];

    public IEnumerator<TableColumn> GetEnumerator() => columns.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private byte[] PackBlock(TRow[] rows, ArrayBufferWriter<byte> buffer)
    {
        buffer.ResetWrittenCount();
        var writer = new MessagePackWriter(buffer);
        writer.Write(rows.Length);
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                column.Value(row).Write(ref writer);
            }
        }

        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    internal sealed record TableColumn(string Name, string Type, Func<TRow, Cell> Value);
}
