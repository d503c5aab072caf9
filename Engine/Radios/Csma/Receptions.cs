using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Why a frame did not get through to a sensor that it was meant for.</summary>
internal enum Missed
{
    /// <summary>With no other frame on the air, and the same luck, it would have.</summary>
    Collision,
    WeakSignal,
    RadioLoss,
}

/// <summary>Turns the ends of frames into packets for the sensors, acknowledgements and losses.</summary>
internal sealed class Receptions(RadioSite site, Links links, LocalArray<Mac> macs)
{
    private readonly Patch patch = site.Patch;
    private readonly TileLayout layout = site.Layout;
    private readonly FaultPlan faults = site.Patch.Regions[0].Faults;
    private readonly Reassembly reassembly = new();
    private CsmaTrace? trace;
    private int round;

    public Inboxes Inboxes { get; } = new(site.Layout.Own.Length);

    /// <summary>The packets that somebody receives at this instant.</summary>
    public List<Transmission> Landed { get; } = [];

    public void StartRound(int number, CsmaTrace? roundTrace)
    {
        round = number;
        trace = roundTrace;
        reassembly.Clear();
    }

    /// <summary>A frame has ended that this receiver was locked on.</summary>
    public void OnLockedEnd(Airing airing, in Link link, double hazard, long now)
    {
        var receiver = link.Receiver;
        airing.Counts[receiver].Receiving += airing.Duration;
        var isMeant = airing.IsMeantFor(link);

        // An acknowledgement names no addressee, so a MAC that waits for one takes any.
        var isWanted = isMeant || (airing.Frame.IsAck && macs[receiver].AwaitsAck);
        var missed = isWanted ? WhyMissed(airing, link, hazard) : null;
        if (isWanted && missed is null)
        {
            Take(airing, receiver, now);
        }
        else if (isMeant)
        {
            Miss(airing, receiver, missed!.Value, now);
        }
        else
        {
            trace?.Hear(airing, receiver, Heard.Overheard, now);
        }
    }

    /// <summary>A frame that was meant for this sensor has ended without its receiver locking on.</summary>
    public void OnPassedBy(Airing airing, in Link link, long now)
    {
        var why = link.IsAudible ? BlameFor(airing, link) : Missed.WeakSignal;
        Miss(airing, link.Receiver, why, now);
    }

    public void OnGivenUp(GivenUp notice, long now)
    {
        if (notice.Of.Reach == Reach.Addressee)
        {
            LoseUnicast(notice, now);
        }
        else
        {
            LoseBroadcast(notice, now);
        }
    }

    private static string ReasonOf(GivingUp why) => why switch
    {
        GivingUp.ChannelBusy => "its sender found the channel busy",
        GivingUp.NoAck => "no attempt got through",
        _ => "its sender took another frame's ACK for its own",
    };

    private void LoseBroadcast(GivenUp notice, long now)
    {
        var sent = notice.Of;
        foreach (var link in links.From(sent.Sender))
        {
            if (IsUp(link.Receiver) && HasRadioOn(link.Receiver) && link.IsInAudienceOf(sent.Reach))
            {
                site.Accounts.AddLoss(sent, link.Receiver, now, ReasonOf(notice.Why));
            }
        }
    }

    private void LoseUnicast(GivenUp notice, long now)
    {
        var receiver = layout.InTile(notice.Of.NextHop);
        if (layout.Owns(receiver) && !reassembly.HasWhole(receiver, notice.Of))
        {
            site.Accounts.AddLoss(notice.Of, receiver, now, WhyLost(notice, receiver));
        }
    }

    private string WhyLost(GivenUp unicast, LocalIndex receiver)
    {
        if (!IsUp(receiver))
        {
            return LossReason.Down;
        }

        if (!IsInRange(unicast.Of.Sender, receiver))
        {
            return LossReason.OutOfRange;
        }

        return HasRadioOn(receiver) ? ReasonOf(unicast.Why) : LossReason.RadioOff;
    }

    private bool IsUp(LocalIndex sensor) => site.Neighbourhood.IsUp[sensor];

    private bool HasRadioOn(LocalIndex sensor) => site.Neighbourhood.RadioOnSince[sensor] != Neighbourhood.RadioOff;

    private bool IsInRange(PatchIndex sender, LocalIndex receiver) =>
        Array.Exists(links.From(sender), link => link.Receiver == receiver && link.IsAudible);

    /// <summary>Null for a frame that gets through.</summary>
    private Missed? WhyMissed(Airing airing, in Link link, double hazard)
    {
        if (hazard > 0 && !airing.GetsThrough(hazard, layout.IdOf(link.Receiver)))
        {
            return BlameFor(airing, link);
        }

        var frame = airing.Frame;
        var isLost = faults.LosesPackets && faults.IsLost(round, patch.IdOf(frame.Sender), frame.Number, layout.IdOf(link.Receiver));
        return isLost ? Missed.RadioLoss : null;
    }

    private Missed BlameFor(Airing airing, in Link link)
    {
        var hazardOfNoise = ErrorModel.Hazard(airing.Frame.Bits, (double)link.Power / Propagation.Noise);
        var getsThroughAlone = hazardOfNoise == 0 || airing.GetsThrough(hazardOfNoise, layout.IdOf(link.Receiver));
        return getsThroughAlone ? Missed.Collision : Missed.WeakSignal;
    }

    private void Take(Airing airing, LocalIndex receiver, long now)
    {
        var frame = airing.Frame;
        if (frame.IsAck)
        {
            trace?.Hear(airing, receiver, receiver == airing.Addressee ? Heard.Ack : Heard.Overheard, now);
            macs[receiver].OnAck(frame, now);
            return;
        }

        var heard = airing.IsBroadcast && airing.Fragments == 1 ? Heard.Packet : reassembly.Add(receiver, airing);
        if (heard == Heard.Packet)
        {
            Deliver(airing, receiver);
        }
        else
        {
            trace?.Hear(airing, receiver, heard, now);
        }

        if (!airing.IsBroadcast)
        {
            macs[receiver].Acknowledge(frame, now);
        }
        else if (heard != Heard.Packet && airing.IsLastFragment)
        {
            site.Accounts.AddLoss(frame.Of, receiver, now, "it lacks a fragment");
        }
    }

    private void Deliver(Airing airing, LocalIndex receiver)
    {
        if (airing.PlaceInLanded is null)
        {
            airing.PlaceInLanded = Landed.Count;
            Landed.Add(airing.Frame.Of);
        }

        Inboxes.Add(receiver, airing.PlaceInLanded.Value);
    }

    // A unicast may be sent again, so it is lost only when its sender gives up.
    private void Miss(Airing airing, LocalIndex receiver, Missed why, long now)
    {
        if (why == Missed.Collision)
        {
            airing.Counts[receiver].Collided++;
        }

        var losesPacket = airing.IsBroadcast && airing.IsLastFragment;
        if (losesPacket)
        {
            site.Accounts.CountLoss(airing.Frame.Of, receiver, now);
        }

        trace?.Miss(losesPacket ? EventKind.Loss : EventKind.Miss, airing, receiver, why, now);
    }
}
