using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>A radio on which nothing collides or queues: a packet arrives one airtime after it is sent, or at the end of that slot.</summary>
internal sealed class IdealRadio(RadioSite site) : IRadio
{
    private const string WayOutOfOverrun = "End the exchange sooner, or raise round.seconds or radio.bit_rate.";

    private readonly Patch patch = site.Patch;
    private readonly TileLayout layout = site.Layout;
    private readonly LocalArray<bool> isUp = site.Neighbourhood.IsUp;
    private readonly LocalArray<long> radioOnSince = site.Neighbourhood.RadioOnSince;
    private readonly FaultPlan faults = site.Patch.Regions[0].Faults;
    private readonly InFlight inFlight = new();
    private readonly Dictionary<int, LocalIndex[]> ownMembersByRegion = [];

    /// <summary>For the type of the packet that is landing; null where the radio is paid packet by packet.</summary>
    private LocalArray<RadioCounts>? counts;

    private int round;

    public long? NextInstant => inFlight.NextArrival;

    public Inboxes Inboxes { get; } = new(site.Layout.Own.Length);

    public void StartRound(int round) => this.round = round;

    public void Send(LocalIndex sender, Transmission sent)
    {
        inFlight.Add(sent);
        if (layout.HasOtherTiles)
        {
            layout.AddCrossings(sent, AreaReachedBy(sent), site.Crossings);
        }

        if (site.Meter is { } meter)
        {
            var airtime = AirtimeOf(sent);
            meter.Of(sent)[sender].Sending += airtime;
            site.Neighbourhood.Switches.NoteSending(sender, sent.SentAt, sent.SentAt + airtime);
        }
    }

    public void Accept(ISignal signal) => inFlight.Add((Transmission)signal);

    public void CutOff(long now)
    {
        while (inFlight.NextArrival is not null)
        {
            inFlight.TakeNext();
        }
    }

    public long? BusyTime(LocalIndex sensor) => null;

    public IEnumerable<Overrun> TakeLate(long instant, string when) => TakeArriving(instant)
        .Select(late => new Overrun(late.Sender, $"its {late.Packet.Type} would arrive {when}. {WayOutOfOverrun}", late.Event));

    public List<Transmission> Land(long now)
    {
        Inboxes.Clear();
        var landed = TakeArriving(now);
        if (IsHeardByAll(landed))
        {
            Inboxes.ShareAll(layout.Own.Where(sensor => isUp[sensor]), landed.Count);
            return landed;
        }

        for (var place = 0; place < landed.Count; place++)
        {
            var sent = landed[place];
            counts = site.Meter?.Of(sent);
            if (sent.Reach == Reach.Addressee)
            {
                LandAtAddressee(sent, place);
            }
            else
            {
                LandAround(sent, place);
            }
        }

        Inboxes.Sort();
        return landed;
    }

    /// <summary>Whether every sensor hears every packet of this instant. That holds for INFO without loss, which makes up most receptions.</summary>
    private bool IsHeardByAll(List<Transmission> landed)
    {
        var areRadiosOn = patch.Sink is null && site.Accounts.Phase != Phase.Sensing && !site.Neighbourhood.Switches.WasAnySwitched;
        var isOneRegionWithRadiosOn = patch.Regions.Length == 1 && areRadiosOn;
        var needsNoAccounts = !faults.LosesPackets && site.Meter is null;
        return landed.Count > 1 && isOneRegionWithRadiosOn && needsNoAccounts && landed.TrueForAll(sent => sent.Reach == Reach.Subregion);
    }

    private List<Transmission> TakeArriving(long instant) => inFlight.NextArrival == instant ? inFlight.TakeNext() : [];

    private long AirtimeOf(Transmission sent) => patch.Rules.AirtimeNanoseconds(sent.Packet.Bits);

    private Rect AreaReachedBy(Transmission sent) => sent.Reach switch
    {
        Reach.Addressee => layout.Around(sent.NextHop, 0),
        Reach.Subregion => layout.SpreadOf(patch.RegionOf(sent.Sender)),
        _ => layout.Around(sent.Sender, patch.Rules.RadioRange),
    };

    private void LandAround(Transmission sent, int place)
    {
        var sender = layout.InTile(sent.Sender);
        var audience = sent.Reach == Reach.Subregion ? OwnMembersOf(patch.RegionOf(sent.Sender)) : site.Neighbourhood.Neighbours[sender];
        var stopsAtBorder = sent.Reach == Reach.Neighbours && patch.Regions.Length > 1;
        foreach (var receiver in audience)
        {
            if (receiver == sender || !layout.Owns(receiver))
            {
                continue;
            }

            var isListening = isUp[receiver] && radioOnSince[receiver] <= sent.SentAt;
            var isBeyondBorder = stopsAtBorder && !patch.ShareRegion(sent.Sender, layout.InPatch(receiver));
            if (isListening && !isBeyondBorder)
            {
                Offer(sent, place, receiver);
            }
        }
    }

    private void LandAtAddressee(Transmission sent, int place)
    {
        var receiver = layout.InTile(sent.NextHop);
        if (!layout.Owns(receiver))
        {
            return;
        }

        if (!isUp[receiver])
        {
            Lose(sent, receiver, LossReason.Down);
        }
        else if (radioOnSince[receiver] > sent.SentAt)
        {
            Lose(sent, receiver, LossReason.RadioOff);
        }
        else if (patch.Rules.IsLimitedToRadioRange && !IsInRange(sent))
        {
            Lose(sent, receiver, LossReason.OutOfRange);
        }
        else
        {
            Offer(sent, place, receiver);
        }
    }

    private bool IsInRange(Transmission unicast) =>
        patch.PositionOf(unicast.Sender).IsWithin(patch.Rules.RadioRange, patch.PositionOf(unicast.NextHop));

    private void Offer(Transmission sent, int place, LocalIndex receiver)
    {
        if (faults.LosesPackets && faults.IsLost(round, patch.IdOf(sent.Sender), sent.SendNumber, layout.IdOf(receiver)))
        {
            Lose(sent, receiver, LossReason.RadioLoss);
            return;
        }

        Inboxes.Add(receiver, place);
        if (counts is { } metered)
        {
            metered[receiver].Receiving += AirtimeOf(sent);
        }
    }

    private void Lose(Transmission sent, LocalIndex receiver, string reason) => site.Accounts.AddLoss(sent, receiver, sent.Arrival, reason);

    private LocalIndex[] OwnMembersOf(Region region)
    {
        if (!ownMembersByRegion.TryGetValue(region.Number, out var members))
        {
            members = Array.FindAll(Array.ConvertAll(region.Members, layout.InTile), layout.Owns);
            ownMembersByRegion[region.Number] = members;
        }

        return members;
    }
}
