using Microsoft.Data.Sqlite;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>A results.db, opened for reading after checking that it is one. An older format reads like the current one.</summary>
internal sealed class ResultsReader : IDisposable
{
    private IReadOnlyList<double>? levels;
    private DeploymentFiles? files;

    private ResultsReader(string path)
    {
        Path = path;
        Folder = System.IO.Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".";
        Database = Connect(ResultsFolder.Latest(path));
        try
        {
            // One snapshot for all queries, since a sweep may be adding runs.
            Database.Execute("BEGIN");
            CheckFormat();
            Meta = Database.Query("SELECT key, value FROM meta").DistinctBy(row => row.Text("key")).ToDictionary(row => row.Text("key"), row => row.Text("value"));
            VariedKeys = StoredStudy.KeysIn(Meta.GetValueOrDefault(StoredStudy.VariedKeys));
            Columns = [.. VariedKeys, .. StoredStudy.KeysIn(Meta.GetValueOrDefault(StoredStudy.CaseKeys))];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Database Database { get; }

    public string Path { get; }

    public string Folder { get; }

    public IReadOnlyDictionary<string, string> Meta { get; }

    public IReadOnlyList<string> VariedKeys { get; }

    /// <summary>The varied keys, and then those that cases set.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The coverage levels at which lifetimes are given: the study's own, unless others are set.</summary>
    public IReadOnlyList<double> Levels
    {
        get => levels ??= LifetimeTable.LevelsFrom(Meta.GetValueOrDefault(LifetimeTable.MetaKey, "")) is [_, ..] stored ? stored : Format1.LevelsIn(Database);
        set => levels = value;
    }

    /// <summary>Whether it holds nothing but a single run that failed.</summary>
    public bool IsFailedRun => Meta.GetValueOrDefault("command") == "run" && Database.Scalar("SELECT 1 FROM runs") is null;

    /// <param name="location">A results folder, or the file itself.</param>
    public static ResultsReader Open(string location)
    {
        var path = File.Exists(location) ? location : ResultsFolder.DatabaseIn(location);
        return File.Exists(path) ? new ResultsReader(path) : throw new InputException($"There is no {Wording.Printable(path)}. Name a folder that wsn run or wsn sweep wrote.");
    }

    public static Field FieldOf(Row run) => new(
        new Point(run.Real("field_x_m"), run.Real("field_y_m")), run.Real("field_width_m"), run.Real("field_height_m"), run.Int("subregion_columns"), run.Int("subregion_rows"));

    /// <summary>From now on the file is locked only while a query runs, so a reader that waits for its own reader holds up no sweep.</summary>
    public void EndSnapshot() => Database.Execute("COMMIT");

    /// <summary>Their numbers.</summary>
    public HashSet<int> FinishedRuns() => [.. Database.Query("SELECT run FROM runs").Select(row => row.Int("run"))];

    /// <summary>The run's row of runs.</summary>
    public Row Run(int number) => Database.Query("SELECT * FROM runs WHERE run = @1", number).FirstOrDefault() ?? throw new InputException(FailedRun(number) is { } failed
        ? $"Run {number} of {Folder} did not finish: {failed["cause"]}"
        : $"{Folder} has no finished run {number}. wsn export {Folder} runs lists those it has.");

    /// <summary>The run's row of failed_runs, if it has one.</summary>
    public Row? FailedRun(int number) => Database.Query("SELECT * FROM failed_runs WHERE run = @1", number).FirstOrDefault();

    public string ScenarioText(int combination) => Database.Scalar("SELECT toml FROM scenarios WHERE combination = @1", combination) as string
        ?? throw Damaged($"scenario {combination} is missing");

    /// <param name="run">A row of runs or of failed_runs.</param>
    /// <param name="defaults">Knows the keys of the protocols that are loaded.</param>
    public Scenario ScenarioOf(Row run, Scenario defaults) => defaults.WithStored(ScenarioText(run.Int("combination"))).With(Keys.Seed.Name, run.Long("seed"));

    /// <summary>With at least the core keys.</summary>
    public Scenario ScenarioOf(Row run) => ScenarioOf(run, Scenario.Core);

    /// <summary>Places a finished run's sensors again, which also works where no rows of them were kept.</summary>
    public Network NetworkOf(Row run) => NetworkOf(run, undivided: FieldOf(run).Subregions == 1);

    /// <summary>A plugin's sensing model is not at hand here, so its sensors see disks. Callers that show coverage must say so.</summary>
    public Network NetworkOf(Row run, bool undivided)
    {
        var scenario = ScenarioOf(run);
        if (HasPluginSensing(run))
        {
            scenario = scenario.Without(SensingKeys.Model).Without(Keys.MinCoverage);
        }

        return NetworkBuilder.Build(scenario, files ??= Files(), undivided);
    }

    public bool HasPluginSensing(Row run)
    {
        var scenario = ScenarioOf(run);
        return !SensingModel.BuiltIn.Any(model => model.IsChosenIn(scenario));
    }

    public InputException Damaged(string how) => Database.Damaged(Path, how);

    /// <summary>Null if no file is stored under this path.</summary>
    public byte[]? FileAt(string? path) => Database.Scalar("SELECT content FROM deployment_files WHERE path = @1", path) as byte[];

    /// <summary>The deployment files as they were when the study began.</summary>
    public DeploymentFiles Files()
    {
        var stored = new DeploymentFiles();
        foreach (var row in Database.Query("SELECT path, content FROM deployment_files"))
        {
            stored.Provide(row.Text("path"), row["content"] as byte[] ?? []);
        }

        return stored;
    }

    public void Dispose() => Database.Dispose();

    private static Database Connect(string file)
    {
        // Only a connection that may write can undo the commit in which a writer was killed.
        if (File.Exists(file + "-journal"))
        {
            return new Database(file, SqliteOpenMode.ReadWrite);
        }

        // Format 1 could be left marked for a write-ahead log that it no longer has, and a read-only folder cannot give it one.
        var database = new Database(file, SqliteOpenMode.ReadOnly);
        if (File.Exists(file + "-wal") || !database.IsRefusedAsReadOnly())
        {
            return database;
        }

        database.Dispose();
        return new Database(file, SqliteOpenMode.ReadOnly, isImmutable: true);
    }

    private void CheckFormat()
    {
        if (Database.Scalar("PRAGMA application_id") is not (long)Schema.ApplicationId)
        {
            throw Damaged("it lacks the mark of a results file");
        }

        var format = Database.Scalar("PRAGMA user_version");
        if (format is long older && Migrations.IsOlder(older))
        {
            Migrations.ShowAsCurrent(Database, older);
        }
        else if (format is not (long)Schema.FormatVersion)
        {
            throw new InputException(
                $"{Path} has format version {format}, and this wsn reads formats up to {Schema.FormatVersion}. It was written by a newer release; update wsn to open it.");
        }
    }
}
