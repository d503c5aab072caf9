namespace WsnActors.Model;

/// <summary>A run's targets, in the order of their ids.</summary>
/// <param name="Stated">With their ids, in the user's coordinates.</param>
/// <param name="Positions">Relative to the field's origin.</param>
/// <param name="SeenBy">By target, how many of all deployed sensors see it. Where detection fades, their weights are added up and rounded down.</param>
internal sealed record PlacedTargets(Deployment Stated, Point[] Positions, int[] SeenBy, Targets ForSensors)
{
    /// <summary>The names of the file's targets that are off the site, or in an obstacle.</summary>
    public IReadOnlyList<string> LeftOut { get; private init; } = [];

    /// <summary>By target, its own k or else coverage.k.</summary>
    public int[] Ks { get; private init; } = [];

    public int Count => Positions.Length;

    /// <returns>Null for a scenario without targets.</returns>
    public static PlacedTargets? Of(Network network, DeploymentFiles files)
    {
        var (scenario, field) = (network.Scenario, network.Field);
        if (!scenario.HasTargets)
        {
            return null;
        }

        var stated = scenario.Get(Keys.TargetCount) is { } count ? AtRandom(scenario, field, count) : files.Targets(scenario, network.Deployment);
        if (stated.Count > Limits.Targets)
        {
            throw new InputException($"{scenario.Get(Keys.TargetFile)} has {stated.Count:N0} targets; the limit is {Limits.Targets:N0}. Thin them out, or cover the area.");
        }

        var positions = Array.ConvertAll(stated.Positions, field.ToLocal);
        var isKept = Array.ConvertAll(positions, target => scenario.Terrain?.Contains(target) != false);
        if (!isKept.Contains(true))
        {
            throw new InputException(
                $"No target of {scenario.Get(Keys.TargetFile)} is on the site and outside its obstacles. They lie "
                + $"{network.Coordinates.NameOf(Rect.Around(positions))}, and the field runs {network.Coordinates.NameOf(field.Bounds)}. Check their coordinates.");
        }

        var byFate = Enumerable.Range(0, stated.Count).ToLookup(target => isKept[target]);
        Point[] kept = [.. byFate[true].Select(target => positions[target])];
        var index = network.NewDiskIndex();
        var seenBy = Array.ConvertAll(kept, target => index.TimesCovered(target));
        var counted = stated.Only([.. byFate[true]]);
        var ks = Arrays.Of(kept.Length, target => counted.Ks?[target] ?? scenario.CoverageK);
        return new PlacedTargets(counted, kept, seenBy, Targets.Of(kept, field.Bounds, counted.Ks is null ? null : ks))
        {
            Ks = ks,
            LeftOut = [.. byFate[false].Select(target => $"{Wording.Quote(stated.IdOf(target))} at {network.Coordinates.NameOf(positions[target])}")],
        };
    }

    /// <summary>Such as: "7" at (3, 4).</summary>
    public string NameOf(int target) => $"{Wording.Quote(Stated.IdOf(target))} at ({Stated.Positions[target].X:0.###}, {Stated.Positions[target].Y:0.###})";

    private static Deployment AtRandom(Scenario scenario, Field field, int count)
    {
        if (scenario.Get(Keys.TargetFile) is not null)
        {
            throw new InputException($"{scenario.Blame(Keys.TargetCount)}both {Keys.TargetCount.Name} and {Keys.TargetFile.Name} are set. Keep the one that should place the targets.");
        }

        var draws = new Draws(scenario.Seed, Purpose.TargetPosition);
        return new Deployment([.. Enumerable.Range(0, count).Select(target => field.Origin.Shifted(Layouts.Anywhere(field, scenario.Terrain, draws[target]), 1))]);
    }
}
