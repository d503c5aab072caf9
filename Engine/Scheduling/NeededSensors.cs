using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Finds the sensors for whose sake a run must go on. A protocol that decides for the targets, or for the site,
/// would let a sensor that sees nothing of them sleep for thousands of rounds.
/// </summary>
internal static class NeededSensors
{
    /// <returns>Null where all are needed.</returns>
    public static PatchArray<bool>? In(Patch patch)
    {
        var goals = patch.Rules.Protocol.DecidesFor;
        if (patch.Targets is { } targets)
        {
            return goals.HasFlag(CoverageGoals.Targets) ? SeeingTargets(patch, targets) : null;
        }

        return patch.Rules.Scenario.Terrain is { } terrain && goals.HasFlag(CoverageGoals.Terrain) ? SeeingGround(patch, terrain) : null;
    }

    private static PatchArray<bool> SeeingTargets(Patch patch, Targets targets)
    {
        var isNeeded = new bool[patch.Size];
        var disks = patch.NewDiskIndex();
        var reach = Rect.Around([.. patch.Sensors.Select(patch.PositionOf)]).WidenedBy(Targets.Reach(patch.Rules.SensingRange));
        foreach (var target in targets.In(reach))
        {
            foreach (var sensor in disks.Covering(target))
            {
                isNeeded[sensor] = true;
            }
        }

        return new PatchArray<bool>(isNeeded);
    }

    /// <summary>Some protocols decide on primary points and some on the grid, so a needed sensor sees one of each in its region.</summary>
    private static PatchArray<bool> SeeingGround(Patch patch, Terrain terrain)
    {
        var scenario = patch.Rules.Scenario;
        var grid = new AreaGrid(patch.Field, scenario.GridStep);
        var primaryPoints = scenario.PrimaryPoints;
        var isNeeded = new PatchArray<bool>(patch.Size);
        foreach (var sensor in patch.Sensors)
        {
            var disk = patch.DiskOf(sensor);
            var region = patch.RegionOf(sensor).Bounds;
            var sight = scenario.SightOf(disk);
            isNeeded[sensor] = primaryPoints.Of([disk], region).Any()
                && grid.PointsAround(disk.Bounds).Any(point => sight.Sees(point) && region.Contains(point) && terrain.Contains(point));
        }

        return isNeeded;
    }
}
