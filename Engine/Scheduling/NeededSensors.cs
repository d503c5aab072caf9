using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Finds the sensors for whose sake a run must go on. A protocol that decides for the targets, or for the site,
/// would let a sensor sleep for thousands of rounds if it sees nothing of them at any range that it can pay for.
/// </summary>
internal static class NeededSensors
{
    /// <returns>By sensor, a mode of the cheapest level at which it is needed, or null if it is at none. Null where all are needed.</returns>
    public static PatchArray<SensingMode?>? In(Patch patch)
    {
        if (AreAll(patch.Rules.Protocol, patch.Rules.Scenario, hasTargets: patch.Targets is not null))
        {
            return null;
        }

        return patch.Targets is { } targets ? SeeingTargets(patch, targets) : SeeingGround(patch);
    }

    public static bool AreAll(Protocol protocol, Scenario scenario, bool hasTargets)
    {
        var goals = protocol.DecidesFor;
        if (hasTargets)
        {
            return !goals.HasFlag(CoverageGoals.Targets);
        }

        var decidesForSite = scenario.Terrain is not null && goals.HasFlag(CoverageGoals.Terrain);
        var decidesForSight = (!scenario.SeesWholeDisks || scenario.Sensing.HasLevels) && goals.HasFlag(CoverageGoals.Sensing);
        return !decidesForSite && !decidesForSight;
    }

    private static PatchArray<SensingMode?> SeeingTargets(Patch patch, Targets targets)
    {
        var modes = patch.Rules.Sensing.Modes;
        var cheapest = new SensingMode?[patch.Size];
        var disks = patch.NewDiskIndex();
        var reach = Rect.Around([.. patch.Sensors.Select(patch.PositionOf)]).WidenedBy(Targets.Reach(patch.Rules.Scenario.SensingReach));
        foreach (var target in targets.In(reach))
        {
            if (patch.Rules.Sensing.HasLevels)
            {
                disks.Weighing(target).ForEach(seer => Note(seer.Sensor, seer.Mode));
                continue;
            }

            foreach (var sensor in disks.Covering(target))
            {
                Note(sensor, mode: 1);
            }
        }

        return new PatchArray<SensingMode?>(cheapest);

        void Note(int sensor, int mode) => cheapest[sensor] = modes[Math.Max(mode, cheapest[sensor]?.Number ?? 1) - 1];
    }

    /// <summary>Some protocols decide on primary points and some on the grid, so a needed sensor sees one of each in its region.</summary>
    private static PatchArray<SensingMode?> SeeingGround(Patch patch)
    {
        var scenario = patch.Rules.Scenario;
        var grid = new AreaGrid(patch.Field, scenario.GridStep);
        var primaryPoints = scenario.PrimaryPoints;
        var cheapest = new PatchArray<SensingMode?>(patch.Size);
        foreach (var sensor in patch.Sensors)
        {
            var disk = patch.DiskOf(sensor);
            var region = patch.RegionOf(sensor).Bounds;
            cheapest[sensor] = scenario.Modes.LastOrDefault(mode => SeesGround(scenario.SightOf(disk, mode)));

            bool SeesGround(Sight sight) => primaryPoints.Of([disk], region).Any(sight.Sees)
                && scenario.OnOpenGround(grid.PointsAround(sight.Bounds)).Any(point => region.Contains(point) && sight.Sees(point));
        }

        return cheapest;
    }
}
