using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Several results beside the first: the keys in which they differ, and their runs as one study.</summary>
internal sealed class Comparison : IDisposable
{
    public const int MostResults = 100;

    private readonly List<ResultsReader> readers = [];
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("wsn-compare-");

    public Comparison(IReadOnlyList<string> locations)
    {
        try
        {
            var parts = Open(locations);
            DifferingKeys = (["key", .. parts.Select(part => part.Name)], [.. RowsOfDifferences(parts)]);
            using (var folder = ResultsFolder.Claim(scratch.FullName))
            {
                var meta = new Dictionary<string, string> { ["study"] = Wording.List(parts.Select(part => part.Name)) };
                using var writer = ResultsWriter.Create(folder, database => new MergedStudy(parts).Write(database, meta));
                writer.Publish();
            }

            Merged = Keep(ResultsReader.Open(scratch.FullName));
            Statistics = new StudyStatistics(Merged);
            var caveats = parts.Select(part => StoredCaveats.Of(part.Reader)).OfType<string>();
            Warnings = [.. parts.SelectMany(FailuresIn), .. caveats, .. Mismatches(parts), .. UnpairedSeeds()];
            readers.ForEach(reader => reader.EndSnapshot());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>A row for each key, with its values in each result.</summary>
    public (string[] Header, IEnumerable<string[]> Rows) DifferingKeys { get; }

    public ResultsReader Merged { get; }

    public StudyStatistics Statistics { get; }

    public IReadOnlyList<string> Warnings { get; }

    public void Dispose()
    {
        readers.ForEach(reader => reader.Dispose());
        scratch.Delete(recursive: true);
    }

    private static IEnumerable<string[]> RowsOfDifferences(List<ComparedResults> parts)
    {
        foreach (var key in parts.SelectMany(part => part.Keys).Distinct())
        {
            var values = parts.ConvertAll(part => part.ValuesOf(key));
            if (values.Exists(own => !own.ToHashSet().SetEquals(values[0])))
            {
                yield return [key, .. values.Select(own => own.Count == 0 ? "(none)" : Wording.List(own))];
            }
        }
    }

    private static IEnumerable<string> FailuresIn(ComparedResults part) => part.Reader.Database.Scalar("SELECT COUNT(*) FROM failed_runs") is long failed and > 0
        ? [$"{Wording.Count(failed, "run")} of {part.Name} failed, and are left out."]
        : [];

    private IEnumerable<string> Mismatches(List<ComparedResults> parts)
    {
        var grid = Statistics.Grid;
        var paired = grid.Pairings.Where(pair => Statistics.Difference(pair, "rounds") is not null).Select(pair => pair.Group).ToHashSet();
        var alone = grid.Points.Where(point => point.ValueText(StudyGrid.ResultsKey) != parts[0].Name && !paired.Contains(point)).ToList();
        if (alone.Count > 0)
        {
            yield return $"{parts[0].Name} has no runs with the same values and seeds as these, so they have no paired difference: {Wording.List(alone.Select(point => $"({point.Label(grid.Axes)})"))}.";
        }

        foreach (var protocol in parts.SelectMany(part => StoredPlugins.In(part.Reader)).GroupBy(entry => entry.Key).Where(builds => builds.DistinctBy(entry => entry.Value.Sha256).Count() > 1))
        {
            yield return $"The results have {protocol.Key} from different builds of its plugin.";
        }
    }

    /// <summary>A paired difference needs the same seed on both sides.</summary>
    private IEnumerable<string> UnpairedSeeds()
    {
        foreach (var pairs in Statistics.Grid.Pairings.GroupBy(pair => pair.Group.ValueText(StudyGrid.ResultsKey)))
        {
            var partly = pairs.Where(pair => SeedsOf(pair.Group).Intersect(SeedsOf(pair.Baseline)).Any()).ToList();
            var own = partly.SelectMany(pair => RunsWithoutPartner(pair.Group, pair.Baseline)).Distinct().ToList();
            var ofFirst = partly.SelectMany(pair => RunsWithoutPartner(pair.Baseline, pair.Group)).Distinct().ToList();
            if (own.Count + ofFirst.Count == 0)
            {
                continue;
            }

            var first = partly[0].Baseline.ValueText(StudyGrid.ResultsKey);
            string?[] sides = [Described(ofFirst, first), Described(own, pairs.Key)];
            yield return $"The paired differences of {pairs.Key} leave out {Wording.Count(own.Count + ofFirst.Count, "run")} "
                + $"whose seed is missing on the other side: {string.Join(", and ", sides.OfType<string>())}. The means still have all runs.";
        }

        static HashSet<long> SeedsOf(RunGroup group) => [.. group.Runs.Select(run => run.Long("seed"))];

        static IEnumerable<Row> RunsWithoutPartner(RunGroup group, RunGroup other) => group.Runs.ExceptBy(SeedsOf(other), run => run.Long("seed"));

        static string? Described(List<Row> runs, string results)
        {
            List<string> seeds = [.. runs.Select(run => run.Long("seed")).Distinct().Order().Select(seed => $"{seed}")];
            return seeds.Count == 0 ? null : $"seed{(seeds.Count == 1 ? "" : "s")} {Wording.List(seeds)} of {results}";
        }
    }

    private List<ComparedResults> Open(IReadOnlyList<string> locations)
    {
        if (locations.Count is < 2 or > MostResults)
        {
            throw new InputException($"Name from 2 to {MostResults} results. Differences are taken from the first.");
        }

        var opened = locations.Select(location => Keep(ResultsReader.Open(location))).ToList();
        if (opened.GroupBy(reader => Path.GetFullPath(reader.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException($"{twice.First().Folder} is named twice. Remove one.");
        }

        var shortNames = locations.Select(location => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(location)))).ToList();
        var names = shortNames.Distinct().Count() == locations.Count ? shortNames : locations;
        return [.. names.Zip(opened, (name, reader) => new ComparedResults(name, reader))];
    }

    private ResultsReader Keep(ResultsReader reader)
    {
        readers.Add(reader);
        return reader;
    }
}
