using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Writes several results into one file, as a study with one more varied key, so that its statistics and charts serve them too.</summary>
internal sealed class MergedStudy(IReadOnlyList<ComparedResults> parts)
{
    private readonly List<string> keys = [StudyGrid.ResultsKey, .. parts.SelectMany(part => part.Reader.VariedKeys).Distinct()];

    /// <param name="meta">What else the file is to say.</param>
    public void Write(Database database, IReadOnlyDictionary<string, string> meta)
    {
        StoredStudy.CreateTables(database, keys);
        var grid = new List<GridPoint>();
        var (runsBefore, combinationsBefore) = (0L, 0);
        foreach (var part in parts)
        {
            grid.AddRange(StoredGrid.In(part.Reader).Select(point => new GridPoint(keys.ConvertAll(key => ValueOf(key, part, point)), point.Combination + combinationsBefore)));
            Copy(part, database, runsBefore, combinationsBefore);
            runsBefore = (long)database.Scalar("SELECT MAX(run) FROM runs")!;
            combinationsBefore = (int)(long)database.Scalar("SELECT MAX(combination) FROM scenarios")!;
        }

        StoredStudy.SetMeta(database, new Dictionary<string, string>(meta)
        {
            [StoredStudy.VariedKeys] = string.Join(' ', keys),
            [StoredGrid.MetaKey] = StoredGrid.TextOf(WithGapsFilled(grid)),
            [LifetimeTable.MetaKey] = LifetimeTable.TextOf(parts.SelectMany(part => part.Reader.Levels).Distinct().OrderDescending()),
        });
    }

    private static object? ValueOf(string key, ComparedResults part, GridPoint point) => key == StudyGrid.ResultsKey ? part.Name
        : part.Reader.Columns.ToList().IndexOf(key) is >= 0 and var place ? point.Values[place]
        : part.ValueOf(key, point.Combination);

    /// <summary>Runs that do not have a key serve for each of its values.</summary>
    private List<GridPoint> WithGapsFilled(List<GridPoint> grid)
    {
        for (var place = 0; place < keys.Count; place++)
        {
            var values = grid.Select(point => point.Values[place]).OfType<object>().Distinct().ToList();
            grid = [.. grid.SelectMany(point => point.Values[place] is not null ? [point] : values.Select(value => point with { Values = [.. point.Values.Select((own, i) => i == place ? value : own)] }))];
        }

        return grid;
    }

    private void Copy(ComparedResults part, Database target, long runsBefore, int combinationsBefore)
    {
        var source = part.Reader.Database;
        foreach (var scenario in source.Query("SELECT * FROM scenarios"))
        {
            target.Execute("INSERT INTO scenarios VALUES (@1, @2)", scenario.Int("combination") + combinationsBefore, scenario.Text("toml"));
        }

        IEnumerable<ITable> copied = Schema.RunTables.Where(table => table.Detail == Detail.Summary);
        foreach (var table in copied.Prepend(RunsTable.Whole(keys)))
        {
            var columns = table.ColumnNames.Select(column => new Table<Row>.TableColumn(column, "", row => Cell.Of(CellOf(row, column))));
            var copier = new Table<Row>(table.Name, table.Key) { columns };
            target.Insert(copier, source.Query($"SELECT * FROM {table.Name}"));
        }

        object? CellOf(Row row, string column) => column switch
        {
            "run" => row.Long(column) + runsBefore,
            "combination" => row.Long(column) + combinationsBefore,
            StudyGrid.ResultsKey => part.Name,
            _ => keys.Contains(column) && !part.Reader.Columns.Contains(column) ? part.ValueOf(column, row.Int("combination")) : row[column],
        };
    }
}
