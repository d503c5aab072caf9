using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>The standard's attributes of channel access.</summary>
internal sealed record MacAttributes(int MinExponent, int MaxExponent, int MaxBackoffs, int MaxRetries)
{
    public static MacAttributes Of(Scenario scenario) => new(
        scenario.Get(RadioKeys.MinBackoffExponent),
        scenario.Get(RadioKeys.MaxBackoffExponent),
        scenario.Get(RadioKeys.MaxBackoffs),
        scenario.Get(RadioKeys.MaxRetries));
}

/// <summary>
/// One sensor's MAC: its queue, unslotted CSMA/CA, acknowledgements and retries.
/// <code>
/// Idle ─packet→ Assessing ─idle channel, unicast→ AwaitingAck
///                 ↺ busy, or a broadcast sent       └─ACK, or none→ Assessing or Idle
/// </code>
/// </summary>
internal sealed class Mac(LocalIndex sensor, MacAttributes attributes, CsmaRadio radio)
{
    private readonly Queue<(Transmission Sent, long QueuedAt)> queue = new(1);
    private State state;
    private Draws backoffs;
    private int backoffsDrawn;
    private int framesSent;
    private byte sequence;

    /// <summary>No backoff begins before this, for the spacing after a frame.</summary>
    private long freeAt;

    private long backoffFrom;
    private int fragment;
    private int retries;
    private int busyAssessments;
    private bool tookFalseAck;

    private enum State
    {
        Idle,
        Assessing,
        AwaitingAck,
    }

    public bool AwaitsAck => state == State.AwaitingAck;

    /// <summary>The packet at the head of the queue.</summary>
    public Transmission Current => queue.Peek().Sent;

    public int Queued => queue.Count;

    private int FrameBits => Ieee802154.FrameBits(Current.Packet.Bits, fragment);

    private ref RadioCounts Counts => ref radio.CountsOf(Current)[sensor];

    public void StartRound(Draws ownBackoffs, byte firstSequence)
    {
        backoffs = ownBackoffs;
        backoffsDrawn = 0;
        framesSent = 0;
        sequence = firstSequence;
        freeAt = 0;
    }

    public void Enqueue(Transmission sent, long now)
    {
        queue.Enqueue((sent, now));
        if (state == State.Idle)
        {
            radio.SetBusy(sensor, isBusy: true, now);
            BeginAttempt(now);
        }
    }

    public void CutOff()
    {
        while (queue.Count > 0)
        {
            LeavePacket();
        }

        retries = 0;
        state = State.Idle;
    }

    public void OnTimer(long now)
    {
        if (state == State.AwaitingAck)
        {
            Retry(now);
            return;
        }

        var isBusy = radio.IsChannelBusy(sensor, now);
        radio.Trace?.Assess(sensor, Current, backoffFrom, isBusy ? Assessed.Busy : Assessed.Idle, now);
        if (!isBusy)
        {
            Transmit(now);
        }
        else if (++busyAssessments <= attributes.MaxBackoffs)
        {
            BackOff(now);
        }
        else
        {
            Counts.AccessFailures++;
            Drop(GivingUp.ChannelBusy, now);
        }
    }

    /// <summary>Any acknowledgement that it receives, since one tells only a sequence number.</summary>
    public void OnAck(Frame ack, long now)
    {
        if (state != State.AwaitingAck)
        {
            return;
        }

        if (ack.Sequence != sequence)
        {
            Retry(now);
            return;
        }

        tookFalseAck |= ack.Of.Order != Current.Order;
        FinishFrame(doneAt: now, now);
    }

    /// <summary>The acknowledgement goes out without an assessment, and whatever this MAC was doing begins anew after it.</summary>
    public void Acknowledge(Frame received, long now)
    {
        var ack = received with { IsAck = true, Number = framesSent++, Bits = Ieee802154.AckBits, Arrival = now + Ieee802154.Turnaround };
        radio.Transmit(sensor, ack);
        freeAt = Math.Max(freeAt, ack.End + Ieee802154.Turnaround);
        if (state == State.AwaitingAck)
        {
            Retry(now);
        }
        else if (state == State.Assessing)
        {
            radio.Trace?.Assess(sensor, Current, Math.Min(backoffFrom, now), Assessed.Abandoned, now);
            BeginAttempt(now);
        }
    }

    private void BeginAttempt(long now)
    {
        busyAssessments = 0;
        BackOff(Math.Max(now, freeAt));
    }

    private void BackOff(long from)
    {
        var exponent = Math.Min(attributes.MinExponent + busyAssessments, attributes.MaxExponent);
        var periods = backoffs[backoffsDrawn++].Below(1 << exponent);
        state = State.Assessing;
        backoffFrom = from;
        radio.SetTimer(sensor, from + (periods * Ieee802154.BackoffPeriod) + Ieee802154.Assessment);
    }

    private void Transmit(long now)
    {
        var frame = new Frame(Current, IsAck: false, framesSent++, sequence, fragment, retries, FrameBits, now + Ieee802154.Turnaround);
        radio.Transmit(sensor, frame);
        if (retries > 0)
        {
            Counts.Retries++;
        }

        if (Current.Reach == Reach.Addressee)
        {
            state = State.AwaitingAck;
            radio.SetTimer(sensor, frame.End + Ieee802154.AckWait);
        }
        else
        {
            FinishFrame(doneAt: frame.End, now);
        }
    }

    private void Retry(long now)
    {
        if (retries++ < attributes.MaxRetries)
        {
            BeginAttempt(now);
        }
        else
        {
            Drop(GivingUp.NoAck, now);
        }
    }

    private void FinishFrame(long doneAt, long now)
    {
        freeAt = doneAt + Ieee802154.SpacingAfter(FrameBits);
        if (++fragment == Ieee802154.FragmentsOf(Current.Packet.Bits))
        {
            radio.Complete(sensor, Current, doneAt - queue.Peek().QueuedAt);
            if (tookFalseAck)
            {
                radio.GiveUp(Current, GivingUp.FalseAck, now);
            }

            LeavePacket();
        }

        BeginNextFrame(now);
    }

    private void Drop(GivingUp why, long now)
    {
        radio.Trace?.Drop(sensor, Current, why, now);
        radio.GiveUp(Current, why, now);
        LeavePacket();
        BeginNextFrame(now);
    }

    private void LeavePacket()
    {
        queue.Dequeue();
        fragment = 0;
        tookFalseAck = false;
    }

    private void BeginNextFrame(long now)
    {
        sequence++;
        retries = 0;
        if (queue.Count > 0)
        {
            BeginAttempt(now);
        }
        else
        {
            state = State.Idle;
            radio.SetTimer(sensor, null);
            radio.SetBusy(sensor, isBusy: false, now);
        }
    }
}
