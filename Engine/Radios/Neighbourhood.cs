using System.Runtime.InteropServices;
using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Which of a tile's sensors and ghosts are up, and which are within radio.range of each other.</summary>
internal sealed class Neighbourhood
{
    public const long RadioOff = long.MaxValue;

    private readonly Patch patch;
    private readonly TileLayout layout;

    public Neighbourhood(Patch patch, TileLayout layout)
    {
        this.patch = patch;
        this.layout = layout;
        var sensors = layout.OwnAndGhosts;
        IsUp = new LocalArray<bool>(sensors.Length);
        RadioOnSince = new LocalArray<long>(layout.Own.Length);
        Switches = new RadioSwitches(layout.Own.Length, RadioOnSince);
        Neighbours = new LocalArray<LocalIndex[]>(sensors.Length);
        var index = layout.NewSpatialIndex(sensors, patch.Rules.RadioRange);
        foreach (var sensor in sensors)
        {
            Neighbours[sensor] = AllBut(sensor, index.Near(layout.PositionOf(sensor)));
            layout.SortInDeploymentOrder(Neighbours[sensor]);
        }
    }

    /// <summary>It takes part in this round and has not failed. For a ghost, that holds at the round's start only.</summary>
    public LocalArray<bool> IsUp { get; }

    /// <summary>When an own sensor switched its radio on, or <see cref="RadioOff"/>. It hears only what begins from then on.</summary>
    public LocalArray<long> RadioOnSince { get; }

    public RadioSwitches Switches { get; }

    /// <summary>The others within radio range, in deployment order.</summary>
    public LocalArray<LocalIndex[]> Neighbours { get; }

    public void StartRound(PatchArray<Standing> standings)
    {
        RadioOnSince.Clear();
        Switches.StartRound();
        foreach (var sensor in layout.OwnAndGhosts)
        {
            IsUp[sensor] = standings[layout.InPatch(sensor)] == Standing.TakesPart;
        }
    }

    /// <summary>Those of its own region that are up.</summary>
    public int CountNeighbours(LocalIndex sensor)
    {
        var count = 0;
        foreach (var other in Neighbours[sensor])
        {
            if (IsUp[other] && patch.ShareRegion(layout.InPatch(sensor), layout.InPatch(other)))
            {
                count++;
            }
        }

        return count;
    }

    private static LocalIndex[] AllBut(LocalIndex sensor, Span<int> near)
    {
        near[near.IndexOf((int)sensor)] = near[^1];
        return MemoryMarshal.Cast<int, LocalIndex>(near[..^1]).ToArray();
    }
}
