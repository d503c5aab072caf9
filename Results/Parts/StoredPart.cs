using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>What a merge must know of one folder. It holds no file open, since there may be thousands.</summary>
/// <param name="File">Its database.</param>
/// <param name="Part">Null for the result of an earlier merge.</param>
/// <param name="Unfinished">How many of its runs are missing.</param>
internal sealed record StoredPart(
    string Folder, string File, StudyPart? Part, long Unfinished, IReadOnlyDictionary<string, string> Meta, Dictionary<string, PluginBuild> Builds)
{
    /// <summary>See <see cref="ResultsReader.Columns"/>.</summary>
    public required IReadOnlyList<string> Columns { get; init; }

    public static StoredPart Read(string location)
    {
        using var results = ResultsReader.Open(location);
        if (!results.Meta.ContainsKey(StudyPart.StudyKey))
        {
            throw new InputException($"{results.Folder} is no part of a study. Only the folders of wsn sweep --part can be merged; wsn compare sets others side by side.");
        }

        if (OutdatedRuns.In(results).Count > 0)
        {
            throw new InputException($"{results.Folder} has runs from two builds of a plugin. Repeat its wsn sweep --part first, which replaces the earlier ones.");
        }

        var planned = long.TryParse(results.Meta.GetValueOrDefault(StudyPart.RunsKey), out var runs) ? runs : 0;
        var unfinished = Math.Max(0, planned - (long)results.Database.Scalar("SELECT COUNT(*) FROM runs")!);
        var meta = results.Meta.Where(fact => fact.Key != StoredGrid.MetaKey).ToDictionary();
        return new StoredPart(results.Folder, ResultsFolder.Latest(results.Path), StudyPart.In(results), unfinished, meta, StoredPlugins.In(results))
        {
            Columns = results.Columns,
        };
    }

    /// <exception cref="InputException">Their runs must not be mixed.</exception>
    public void CheckMatches(StoredPart first)
    {
        if (Meta[StudyPart.StudyKey] != first.Meta[StudyPart.StudyKey])
        {
            throw new InputException($"{Folder} belongs to another study than {first.Folder}: {DifferenceFrom(first)}. Merge only the parts of one study.");
        }

        foreach (var protocol in Builds.Keys.Union(first.Builds.Keys))
        {
            var own = Builds.GetValueOrDefault(protocol, PluginBuild.None);
            var other = first.Builds.GetValueOrDefault(protocol, PluginBuild.None);
            if (own.Sha256 != other.Sha256)
            {
                throw new InputException(
                    $"{Folder} has {protocol} from another build of its plugin than {first.Folder}: {own}, against {other}. "
                    + "Repeat the older parts with --redo-changed, and merge into a new folder.");
            }
        }

        if (Part is not null && first.Part is not null && Part.Count != first.Part.Count)
        {
            throw new InputException($"{Folder} is part {Part}, and {first.Folder} is part {first.Part}. All parts must come from one division of the study.");
        }
    }

    private static List<string> ScenarioLinesIn(string file)
    {
        using var results = ResultsReader.Open(file);
        return [.. results.Database.Query("SELECT toml FROM scenarios").SelectMany(row => StudyIdentity.DecidingLines(row.Text("toml"))).Distinct()];
    }

    private string DifferenceFrom(StoredPart first)
    {
        var own = ScenarioLinesIn(File);
        var other = ScenarioLinesIn(first.File);
        if (own.Except(other).FirstOrDefault() is { } added)
        {
            return $"it has {Wording.Printable(added)}, and the other has not";
        }

        if (other.Except(own).FirstOrDefault() is { } lacking)
        {
            return $"it lacks {Wording.Printable(lacking)}";
        }

        var seeds = Meta.GetValueOrDefault(StudyPart.SeedsKey);
        var otherSeeds = first.Meta.GetValueOrDefault(StudyPart.SeedsKey);
        return seeds != otherSeeds ? $"it has {Study.RunsKey} = {seeds}, against {otherSeeds}" : "its files, or the order of its values, differ";
    }
}
