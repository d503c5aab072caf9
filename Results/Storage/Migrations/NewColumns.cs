namespace WsnActors.Results;

/// <summary>The columns that one format adds to its tables.</summary>
/// <param name="byTable">A column's value is SQL, in which the earlier row is called old.</param>
internal sealed class NewColumns((string Table, (string Name, string Type, string Value)[] Columns)[] byTable)
{
    /// <summary>See <see cref="IMigration.Views"/>.</summary>
    public Dictionary<string, string> Views(Func<string, string> source) => byTable.ToDictionary(
        each => each.Table,
        each => $"SELECT old.*, {string.Join(", ", each.Columns.Select(column => $"{column.Value} AS {column.Name}"))} FROM {source(each.Table)} old");

    public void AddTo(Database database)
    {
        // A table that the file's format lacked is made afterwards, with all its columns.
        foreach (var (table, columns) in byTable.Where(each => database.Scalar("SELECT 1 FROM sqlite_schema WHERE name = @1", each.Table) is not null))
        {
            database.Execute(string.Concat(columns.Select(column => $"ALTER TABLE {table} ADD COLUMN {column.Name} {column.Type};")));
            if (Array.Exists(columns, column => column.Value != "NULL"))
            {
                database.Execute($"UPDATE {table} AS old SET {string.Join(", ", columns.Select(column => $"{column.Name} = {column.Value}"))}");
            }
        }
    }
}
