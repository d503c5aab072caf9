using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Divides a sensor's round among its radio's states.</summary>
internal static class RadioDuty
{
    public static RadioTime TimeOf(RadioUse use, SensorState state, RunRules rules)
    {
        var (sending, receiving) = (0L, 0L);
        foreach (var (_, counts) in use.ByType)
        {
            sending += counts.Sending;
            receiving += counts.Receiving;
        }

        // The ideal radio sends and receives any number of packets at once, which may add up to more than the time that has passed.
        var listening = Math.Max(0, use.OnUntil - sending - receiving);
        var rest = state == SensorState.Failed ? 0 : rules.RoundNanoseconds - use.OnUntil;
        var staysOn = rules.SwitchesOff == SwitchOff.Never || (rules.SwitchesOff == SwitchOff.WhenAsleep && state == SensorState.Active);
        return new RadioTime(sending / 1e9, receiving / 1e9, (listening + (staysOn ? rest : 0)) / 1e9, (staysOn ? 0 : rest) / 1e9, use.OnUntil / 1e9, use.Busy / 1e9);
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
        return new TraceEvent(EventKind.Radio, sensor.Index, EnergyJ: before.RemainingJ - after.RemainingJ, BatteryJ: after.RemainingJ, Detail: detail);
    }
}
