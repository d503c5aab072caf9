using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What a protocol may ask of its sensor.</summary>
internal sealed partial class SensorNode : ISensor
{
    public SensorId Id => patch.IdOf(self);

    public Point Position => patch.PositionOf(self);

    public Rect Region => patch.RegionOf(self).Bounds;

    public Rect Field => patch.Field;

    public double SensingRange => patch.RangeOf(self);

    public double Heading => patch.HeadingOf(self);

    public Targets? Targets => patch.Targets;

    public Sink? Sink => patch.Sink;

    public Scenario Scenario => rules.Scenario;

    public int Round => round.Number;

    public double EnergyJ => patch.IsOnMains(self) ? Mains.AsBatteryJ : round.StartEnergyJ;

    public int Neighbours => round.Neighbours;

    public double Now => now / 1e9;

    public bool IsTraced => trace is not null;

    public Draws DrawsOfRound => new Draws(Scenario.Seed, Purpose.Protocol)[Round][Id.Index];

    /// <summary>The one that it was given, as far as it can pay for that.</summary>
    private SensingMode Mode => rules.HasModes ? rules.Sensing.Affordable(EnergyJ, round.Mode ?? rules.Sensing.Modes[0]) : rules.Sensing.Modes[0];

    private int? TracedMode => rules.HasModes && !round.Sleeps ? Mode.Number : null;

    public void Announce(Packet packet)
    {
        CountSend(packet, ref round.Broadcasts, round.Allowance.Broadcasts);
        radio.Announce(packet, now);
    }

    public void Broadcast(Packet packet)
    {
        CountSend(packet, ref round.Broadcasts, round.Allowance.Broadcasts);
        radio.Broadcast(packet, now);
    }

    public void Send(SensorId addressee, Packet packet)
    {
        CountSend(packet, ref round.Unicasts, round.Allowance.Unicasts);
        if (addressee == Id)
        {
            throw new ArgumentException("A sensor cannot send to itself.", nameof(addressee));
        }

        var reachesAll = rules.Protocol.TalksAcrossField;
        if (patch.IndexOf(addressee) is not { } destination || !(reachesAll || patch.ShareRegion(self, destination)))
        {
            var wayOut = reachesAll ? "There is no such sensor." : "To reach it, the protocol must declare CrossesBorders.";
            throw new ArgumentException($"{addressee} is not in this sensor's region. {wayOut}", nameof(addressee));
        }

        radio.Send(destination, packet, now);
    }

    public DataPacket NewReport() => round.Clock is null
        ? throw new InvalidOperationException("Reports are made in the sensing phase, from OnSensing on.")
        : new DataPacket([new Reading(Id, Now)], Scenario.Get(SinkKeys.DataBits));

    public DataPacket Fuse(IReadOnlyList<DataPacket> packets)
    {
        if (packets is [var only])
        {
            return only;
        }

        var joules = battery.Compute(Scenario.Get(SinkKeys.FusionEnergy) * packets.Sum(packet => (long)packet.Bits));
        trace?.AddAsCause(EventOf(EventKind.Fuse, joules: joules, detail: new { Packets = packets.Count }));
        return new DataPacket([.. packets.SelectMany(packet => packet.Readings)], Scenario.Get(SinkKeys.DataBits));
    }

    public void SetRadio(bool isOn)
    {
        if (round.Clock is { } clock)
        {
            Switch(clock.IsActive, isOn);
        }
        else if (isOn == round.IsRadioOff)
        {
            round.IsRadioOff = !isOn;
            radioSwitch = isOn ? RadioSwitch.On : RadioSwitch.Off;
            trace?.Add(EventOf(EventKind.Switch, detail: new { Radio = radioSwitch }));
        }
    }

    public double Airtime(int bits) => rules.AirtimeNanoseconds(bits) / 1e9;

    public void SetTimer(double seconds)
    {
        if (round.TimersRunOut >= round.Allowance.Timers)
        {
            var traffic = radio.MostSentType is { } type ? $" It has mostly sent {type}." : "";
            var what = $"it sets a timer that has run out {round.TimersRunOut:N0} times in this round: an endless timer.{traffic}";
            throw RaiseStorm(what, round.Allowance.Timers);
        }

        if (seconds is < 0 or double.NaN)
        {
            throw new ArgumentOutOfRangeException(nameof(seconds), seconds, "A timer cannot run out in the past.");
        }

        round.TimerDue = now + Math.Max(1, RunRules.Nanoseconds(seconds));
        round.TimerCause = trace?.Cause;
    }

    public void CancelTimer() => round.TimerDue = null;

    public double NextRandom() => DrawsOfRound[round.Draws++].Unit;

    public void Elect(SensorId leader, object? detail = null)
    {
        round.Leads = leader == Id;
        trace?.AddAsCause(EventOf(EventKind.Election, leader, detail: detail));
    }

    public void SetMode(SensingMode mode)
    {
        ArgumentNullException.ThrowIfNull(mode);
        if (round.Clock is not null)
        {
            throw new InvalidOperationException("A mode holds for the whole round. Call SetMode before the sensing phase.");
        }

        round.Mode = rules.Sensing.Modes.ElementAtOrDefault(mode.Number - 1)
            ?? throw new ArgumentException($"This scenario has no mode {mode.Number}.", nameof(mode));
    }

    public void SetState(bool active, string reason, SensorId? leader = null)
    {
        if (round.Clock is null)
        {
            round.Sleeps = !active;
            round.Leader = leader;
            round.DecidedAt = now;
        }
        else
        {
            Switch(active, isRadioOn: active);

            // The state in the middle of the round is the one that counts.
            if (now <= rules.RoundNanoseconds / 2)
            {
                round.Sleeps = !active;
            }
        }

        round.StateEvent = trace?.Add(EventOf(EventKind.State, leader, detail: new { State = StateOf(active), Reason = reason, Mode = TracedMode }));
    }

    public void Record(Quantity quantity, double value, SensorId? about = null)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        if (Round == 0)
        {
            throw new InvalidOperationException("A value belongs to a round. Call Record from OnRoundStart on.");
        }

        var subject = about ?? Id;
        if (patch.IndexOf(subject) is not { } index || !patch.ShareRegion(self, index))
        {
            throw new ArgumentException($"{subject} is not in this sensor's region, so it cannot record a value about it.", nameof(about));
        }

        round.Recorded ??= new RecordedValues();
        round.Recorded.Set(new RecordedValue(quantity, subject.Index, value));
        trace?.Add(EventOf(EventKind.Record, subject == Id ? null : subject, detail: new { quantity.Name, Value = value, quantity.Unit }));
    }

    private static SensorState StateOf(bool active) => active ? SensorState.Active : SensorState.Sleep;

    private void Switch(bool isActive, bool isRadioOn)
    {
        if (isRadioOn != round.Clock!.IsRadioOn)
        {
            radioSwitch = isRadioOn ? RadioSwitch.On : RadioSwitch.Off;
        }

        round.Clock.Set(now, isActive, isRadioOn);
    }

    private void CountSend(Packet packet, ref int sent, int most)
    {
        ArgumentNullException.ThrowIfNull(packet);
        if (sent >= most)
        {
            throw RaiseStorm($"it sends {packet.Type} after {most:N0} such sends in this round: a storm of {radio.MostSentType} packets.", most);
        }

        sent++;
    }

    private StormException RaiseStorm(string what, int limit) => Storm ??= new StormException(what + Allowance.AdviceAt(limit));
}
