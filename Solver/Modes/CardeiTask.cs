using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>Covers the targets, or else the area grid, by most gain for each added joule. Of equal sensors the richest is taken.</summary>
public sealed class CardeiTask(Scenario scenario, Site site, Rect field, IReadOnlyList<double> energiesJ) : ISolverTask
{
    public Decision Solve(CancellationToken cancellation)
    {
        var points = CoveragePoints.OfRegion(site.Region, site.Sensors, scenario, field, site.Targets);
        var sights = WeightedSights.Of(points, site, scenario);
        var greedy = new GreedyModes(sights, (_, mode) => mode.Turns)
        {
            Preference = [.. Enumerable.Range(0, sights.Sensors).OrderByDescending(sensor => energiesJ[sensor])],
        };
        var modes = greedy.Cover(points.Length).Modes;
        return GreedyModes.WithSteps(Decision.OfModes(modes, "cardei"), scenario);
    }
}
