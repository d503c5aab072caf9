using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Joins the parts of a study into the results that one sweep would have given. The parts stay as they are.</summary>
internal sealed class Merge
{
    private static readonly string[] TablesOfStudy = ["meta", "scenarios", "deployment_files"];

    private readonly ResultsFolder target;
    private readonly List<StoredPart> parts = [];

    /// <summary>Reads and checks the parts, and writes nothing yet.</summary>
    public Merge(IReadOnlyList<string> locations, ResultsFolder target)
    {
        this.target = target;

        // A part that was killed at once has a folder, and nothing in it.
        parts.AddRange(locations.Where(location => !Directory.Exists(location) || File.Exists(ResultsFolder.DatabaseIn(location))).Select(ReadPart));
        if (parts.Count == 0)
        {
            throw new InputException("None of these folders has results. Name the folders that wsn sweep --part wrote.");
        }

        parts.Sort((a, b) => a.Part!.Number.CompareTo(b.Part!.Number));
        parts.ForEach(part => part.CheckMatches(parts[0]));
        if (parts.Zip(parts.Skip(1)).FirstOrDefault(pair => pair.First.Part == pair.Second.Part) is ({ } one, { } other))
        {
            throw new InputException($"{one.Folder} and {other.Folder} are both part {one.Part}. Name only one of them.");
        }

        CheckTarget();
        Missing = WhatIsMissing();
    }

    /// <summary>In words; null if all runs are there.</summary>
    public string? Missing { get; }

    public int Parts => parts.Count;

    /// <summary>Null if one version has computed all parts.</summary>
    public string? VersionDoubt => parts.Select(part => part.Meta.GetValueOrDefault("program_version", "?")).Distinct().ToList() is { Count: > 1 } versions
        ? $"The parts were begun by different versions of wsn: {Wording.List(versions)}."
        : null;

    /// <summary>The target's results.db is replaced only once the new one is whole.</summary>
    public void Write(CancellationToken cancellation)
    {
        var meta = parts[0].Meta;
        using var writer = ResultsWriter.Create(target, database => StoredStudy.CreateTables(database, parts[0].Columns));
        writer.WriteFrom(parts[0].File, database => Array.ForEach(TablesOfStudy, table => Copy(database, table)));
        string[] tablesOfRuns =
            ["runs", "failed_runs", .. Schema.RunTables.Select(table => table.Name), "traces", "trace_rounds", TraceTables.Events.Name];
        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            writer.WriteFrom(part.File, database => Array.ForEach(tablesOfRuns, table => Copy(database, table)));
        }

        writer.Write(database =>
        {
            LifetimeTable.Refill(database, LifetimeTable.LevelsFrom(meta.GetValueOrDefault(LifetimeTable.MetaKey, "")));
            database.Execute("DELETE FROM meta WHERE key IN (@1, @2)", StudyPart.Key, StudyPart.RunsKey);
            StoredStudy.SetMeta(database, Missing is null ? [] : [new(StudyPart.MissingKey, Missing)]);
        });
        writer.Publish();
    }

    private static StoredPart ReadPart(string location) => StoredPart.Read(location) is { Part: not null } part ? part
        : throw new InputException($"{Wording.Printable(location)} is merged already, and no part. Name it only after --out.");

    // The columns are named, so that a file with others is refused and not misread.
    private static void Copy(Database database, string table)
    {
        var names = database.Query("SELECT name FROM pragma_table_info(@1, 'main')", table).Select(column => Database.Quote(column.Text("name")));
        var columns = string.Join(", ", names);
        database.Execute($"INSERT INTO main.{table} ({columns}) SELECT {columns} FROM {ResultsWriter.Source}.{table}");
    }

    /// <summary>As a batch system takes them: 2,5-7.</summary>
    private static string Listed(List<int> ascending)
    {
        var stretches = ascending.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item);
        var ranges = stretches.Select(stretch => stretch.Count() == 1 ? $"{stretch.First()}" : $"{stretch.First()}-{stretch.Last()}");
        return $"{(ascending.Count == 1 ? "part" : "parts")} {string.Join(',', ranges)}";
    }

    /// <summary>An earlier merge of the same study is replaced, as long as that loses no run.</summary>
    private void CheckTarget()
    {
        if (!target.HasResults)
        {
            return;
        }

        using var earlier = ResultsReader.Open(target.Path);
        var isSameStudy = StudyPart.In(earlier) is null && earlier.Meta.GetValueOrDefault(StudyPart.StudyKey) == parts[0].Meta[StudyPart.StudyKey];
        if (!isSameStudy)
        {
            throw new InputException($"{target.Path} holds other results than a merge of these parts. Choose another folder with --out.");
        }

        StoredPart.Read(target.Path).CheckMatches(parts[0]);
        var lost = earlier.FinishedRuns();
        foreach (var part in parts)
        {
            using var results = ResultsReader.Open(part.File);
            lost.ExceptWith(results.FinishedRuns());
        }

        if (lost.Count > 0)
        {
            throw new InputException($"{target.Path} has {Wording.Count(lost.Count, "run")} that these parts lack. Name all parts, or choose another folder with --out.");
        }
    }

    private string? WhatIsMissing()
    {
        var count = parts[0].Part!.Count;
        List<int> absent = [.. Enumerable.Range(1, count).Except(parts.Select(part => part.Part!.Number))];
        var unfinished = parts.FindAll(part => part.Unfinished > 0);
        List<string> gaps = [];
        if (absent.Count > 0)
        {
            gaps.Add($"{Listed(absent)} of {count}");
        }

        if (unfinished.Count > 0)
        {
            gaps.Add($"{Wording.Count(unfinished.Sum(part => part.Unfinished), "run")} of {Listed(unfinished.ConvertAll(part => part.Part!.Number))}");
        }

        return gaps.Count == 0 ? null : string.Join(", and ", gaps);
    }
}
