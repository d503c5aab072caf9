using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Divides a sensor's round among its radio's states.</summary>
internal static class RadioDuty
{
    /// <param name="end">Of the round's last phase with events.</param>
    /// <param name="onWhileSensing">For how long the radio was on between the decision phase and then.</param>
    public static RadioTime TimeOf(RadioUse use, SensorState state, RunRules rules, long end, long onWhileSensing)
    {
        var sending = 0L;
        var receiving = 0L;
        foreach (var (_, counts) in use.ByType)
        {
            sending += counts.Sending;
            receiving += counts.Receiving;
        }

        // The ideal radio sends and receives any number of packets at once, which may add up to more than the time that has passed.
        var listening = Math.Max(0, use.OnUntil - use.OffBefore + onWhileSensing - sending - receiving);
        if (state == SensorState.Failed)
        {
            return new RadioTime(sending / 1e9, receiving / 1e9, listening / 1e9, use.OffBefore / 1e9, use.OnUntil / 1e9, use.Busy / 1e9);
        }

        var asleep = end - use.OnUntil + use.OffBefore - onWhileSensing;
        var rest = rules.RoundNanoseconds - end;
        var idle = rules.SwitchesOff switch
        {
            SwitchOff.Never => asleep + rest,
            SwitchOff.WhenAsleep when state == SensorState.Active => rest,
            _ => 0,
        };
        var off = asleep + rest - idle;
        return new RadioTime(sending / 1e9, receiving / 1e9, (listening + idle) / 1e9, off / 1e9, end / 1e9, use.Busy / 1e9);
    }

    public static TraceEvent EventOf(SensorId sensor, RadioTime time, Ledger before, Ledger after)
    {
        var detail = TraceDetail.Of(new
        {
            SendingS = time.Sending,
            ReceivingS = time.Receiving,
            ListeningS = time.Listening,
            OffS = time.Off,
            TxJ = after.TxJ - before.TxJ,
            RxJ = after.RxJ - before.RxJ,
            ListenJ = after.ListenJ - before.ListenJ,
        });
        var paidJ = before.RemainingJ - after.RemainingJ;
        return new TraceEvent(EventKind.Radio, sensor.Index, EnergyJ: paidJ, BatteryJ: after.RemainingJ, Detail: detail);
    }
}
