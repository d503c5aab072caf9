using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// In an overlapping tile: takes note of all that passes between its core and the others, in both directions.
/// That is what coupled tiles would send each other: who takes part, their signals, and when each phase ends.
/// </summary>
internal sealed class Border(Patch patch, SimulateCore tile, Wire wire)
{
    private readonly Tiling cores = tile.Overlap.Cores;
    private readonly SignalHash signals = new(patch, wire);
    private readonly PatchArray<int> coreOf = new([.. patch.Sensors.Select(sensor => tile.Overlap.Cores.TileOf(patch.PositionOf(sensor)))]);

    /// <summary>The hashes are added, so their order does not matter. Each has its signal's time and sender in it.</summary>
    private readonly Dictionary<(int Speaker, int Listener), ulong> digests = [];

    private readonly List<int> touched = [];
    private int phasesEnded;
    private bool isAnyoneUp;
    private long exchangeEnd;
    private long decisionStart;

    /// <summary>Of the core's sensors, in this round so far.</summary>
    public long LastEvent { get; private set; }

    public bool HasUncopyablePacket => signals.HasFailed;

    public void StartRound(Attendance attendance)
    {
        digests.Clear();
        phasesEnded = 0;
        LastEvent = 0;
        isAnyoneUp = false;
        foreach (var sensor in patch.Sensors.Where(sensor => attendance.StandingOf(sensor) == Standing.TakesPart))
        {
            isAnyoneUp |= !patch.IsInMargin(sensor);
            if (FindListeners(sensor, TileLayout.Around(patch.PositionOf(sensor), patch.Rules.RadioRange)))
            {
                Add(sensor, signals.OfTakingPart(sensor));
            }
        }
    }

    /// <summary>The phase lasts at least until this time, if the sensor is of the core.</summary>
    public void NoteEvent(PatchIndex sensor, long time)
    {
        if (time > LastEvent && !patch.IsInMargin(sensor))
        {
            LastEvent = time;
        }
    }

    public void NoteSignal(ISignal signal, Rect audience)
    {
        var (sender, end) = signal switch
        {
            Frame frame => (frame.Sender, frame.End),
            GivenUp notice => (notice.Of.Sender, notice.Arrival),
            _ => (((Transmission)signal).Sender, signal.Arrival),
        };
        NoteEvent(sender, end);
        if (FindListeners(sender, audience))
        {
            Add(sender, signals.Of(signal, phasesEnded));
        }
    }

    /// <param name="time">At which the tile goes on.</param>
    public void EndPhase(long time)
    {
        if (phasesEnded == 0)
        {
            exchangeEnd = LastEvent;
            decisionStart = time;
        }

        phasesEnded++;
    }

    public BorderClaim Claim() => new(
        [.. digests.Select(entry => new BorderDigest(entry.Key.Speaker, entry.Key.Listener, entry.Value))],
        exchangeEnd,
        isAnyoneUp ? decisionStart : null);

    /// <summary>Leaves in <see cref="touched"/> the cores with which this tile must agree on what the sensor does.</summary>
    private bool FindListeners(PatchIndex sensor, Rect audience)
    {
        cores.FindTouching(audience, touched);
        if (!patch.IsInMargin(sensor))
        {
            touched.Remove(tile.Core);
            return touched.Count > 0;
        }

        var reachesCore = touched.Contains(tile.Core);
        touched.Clear();
        touched.Add(tile.Core);
        return reachesCore;
    }

    private void Add(PatchIndex sensor, ulong hash)
    {
        foreach (var listener in touched)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(digests, (coreOf[sensor], listener), out _) += hash;
        }
    }
}
