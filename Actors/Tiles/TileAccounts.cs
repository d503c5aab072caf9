using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Gathers a tile's part of one round: its sensors' reports, the packets that they missed, and their events.</summary>
internal sealed class TileAccounts(Patch patch, Seating seating)
{
    private readonly List<SensorReport> reports = [];
    private readonly List<LossTally> losses = [];
    private readonly Dictionary<(int Seat, string Type), int> placeOfLosses = [];
    private readonly Dictionary<string, string> lossDetails = [];
    private readonly TraceFilter? filter = patch.Rules.Plan.Trace is { } request ? new TraceFilter(request) : null;
    private readonly List<long> keys = [];
    private TraceBlock? events;

    public void Open(int round) => events = patch.Rules.Plan.Traces(round) ? new TraceBlock() : null;

    public void Add(StepTaken answer, long now, Phase phase)
    {
        if (answer.Report is { } report)
        {
            reports.Add(report);
        }

        foreach (var (name, happened) in answer.Events)
        {
            Record(happened with { Time = now, Phase = phase }, name);
        }
    }

    public void AddLoss(Transmission lost, int seat, string reason, Phase phase)
    {
        var slot = seating.Slots[seat];
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(placeOfLosses, (seat, lost.Packet.Type), out var isKnown);
        if (!isKnown)
        {
            place = losses.Count;
            losses.Add(new LossTally(slot, lost.Packet.Type, Count: 0, lost.Arrival, lost.Order));
        }

        losses[place] = losses[place] with { Count = losses[place].Count + 1 };
        if (events is null)
        {
            return;
        }

        if (!lossDetails.TryGetValue(reason, out var detail))
        {
            lossDetails[reason] = detail = TraceDetail.Of(new { Reason = reason });
        }

        var happened = new TraceEvent(
            EventKind.Loss, patch.IdOf(slot).Index, lost.Event, patch.IdOf(lost.Sender).Index, lost.Packet.Type,
            patch.IdOf(lost.Origin).Index, lost.Hops, lost.Packet.Bits, Detail: detail, Time: lost.Arrival, Phase: phase);
        Record(happened, lost.SentAt);
    }

    public RoundAccount Close()
    {
        var account = new RoundAccount([.. reports], [.. losses], events is null ? null : new TileTrace(events.ToArray(), [.. keys]));
        reports.Clear();
        losses.Clear();
        placeOfLosses.Clear();
        keys.Clear();
        events = null;
        return account;
    }

    // Others' sends are kept for now, since a chosen sensor may yet hear them.
    // A round past the limit goes on unrecorded, since it may yet turn out to be a storm.
    private void Record(in TraceEvent happened, long key)
    {
        if ((filter!.IsChosen(happened) || happened.Kind == EventKind.Send) && events!.Count <= Limits.TraceEventsInBlock)
        {
            events.Add(happened);
            keys.Add(key);
        }
    }
}
