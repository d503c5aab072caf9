using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Hosting;

/// <summary>An instance for wsn covers, with the names that its user knows.</summary>
/// <param name="Points">What is to be covered, such as "target".</param>
/// <param name="Unit">Of time, with a space before it; empty for a file's own.</param>
internal sealed record CoverInput(CoverInstance Instance, Func<int, string> IdOf, string Points, string Unit, IReadOnlyList<Remark> Remarks)
{
    /// <summary>Null for an instance file.</summary>
    public Network? Network { get; private init; }

    /// <param name="schedulerKeys">The names of the keys that the user's schedulers have.</param>
    public static CoverInput OfFile(string path, Scenario scenario, double share, IEnumerable<string> schedulerKeys)
    {
        HashSet<string> heeded = [Keys.Seed.Name, Keys.CoverageK.Name, .. schedulerKeys];
        if (scenario.KnownKeys.FirstOrDefault(key => scenario.States(key) && !heeded.Contains(key.Name)) is { } unused)
        {
            throw new InputException(
                $"{scenario.Blame(unused)}{unused.Name} has no effect with --instance, which heeds only seed and coverage.k. Leave one of them out.");
        }

        var instance = InstanceFile.Read(path, scenario.CoverageK, share);
        return new CoverInput(instance, sensor => $"{sensor + 1}", "target", Unit: "", [.. Unseen(instance, "target", target => $"target {target + 1}")]);
    }

    public static CoverInput OfScenario(Scenario scenario, double share)
    {
        var files = new DeploymentFiles();
        FieldInstances.CheckSize(files.SensorsOf(scenario), points: 1);
        var network = NetworkBuilder.Build(scenario, files, undivided: true);
        var instance = FieldInstances.Of(network, share);
        var noun = network.Targets is null ? "grid point" : "target";
        var points = FieldInstances.PointsOf(network);
        var unseen = Unseen(instance, noun, point => network.Targets?.NameOf(point) ?? NameOf(network.Field.Origin.Shifted(points[point], 1)));
        return new CoverInput(instance, network.Deployment.IdOf, noun, " rounds", [.. NetworkRemarks.OfPlacing(network.Outline), .. unseen, .. OfSupply(network)])
        {
            Network = network,
        };

        static string NameOf(Point point) => $"({point.X:0.###}, {point.Y:0.###})";
    }

    private static IEnumerable<Remark> OfSupply(Network network)
    {
        if (network.Scenario.Harvests)
        {
            yield return Remark.Warning(
                "wsn covers schedules the initial charges alone, as in the dark. Its lifetime and bound do not hold with the harvest: use wsn run for that.");
        }

        if (network.Scenario.HasMains)
        {
            yield return Remark.Note($"A sensor on mains power counts as a battery for {Limits.Rounds:N0} rounds, the most that a run can have.");
        }
    }

    private static IEnumerable<Remark> Unseen(CoverInstance instance, string noun, Func<int, string> nameOf)
    {
        var names = instance.OutOfReach.Select(nameOf).ToList();
        if (names.Count == 0)
        {
            yield break;
        }

        var who = instance.Weighted is not null ? "All sensors together do not cover"
            : instance.K == 1 ? "No sensor with a battery sees" : $"Fewer than {instance.K} sensors with a battery see";
        var which = $"{who} {names.Count:N0} of the {Wording.Count(instance.Targets, noun)}: {Wording.List(names)}.";
        var most = Math.Floor(1e4 * (instance.Targets - names.Count) / instance.Targets) / 1e4;
        yield return instance.HasCover ? Remark.Note(which)
            : Remark.Warning($"{which} So no cover exists, and the lifetime is 0.{(most > 0 ? $" Covers exist up to --share {most}." : "")}");
    }
}
