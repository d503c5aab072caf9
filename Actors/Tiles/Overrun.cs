using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Finds who keeps a phase going past the end of its round.</summary>
internal static class Overrun
{
    /// <returns>Of the sensors with a packet or timer at that instant, the first in slot order.</returns>
    public static (int Seat, SensorFault Fault) At(long instant, RunRules rules, Seating seating, InFlight inFlight, TimerQueue timers)
    {
        var when = $"{instant / 1e9:G4} s into a round of {rules.RoundNanoseconds / 1e9:G4} s, so no time is left for sensing";
        var culprits = new List<(int Seat, SensorFault Fault)>();
        var arriving = inFlight.NextArrival == instant ? inFlight.TakeNext() : [];
        if (arriving.MinBy(sent => sent.Sender) is { } late)
        {
            var what = $"its {late.Packet.Type} would arrive {when}. End the exchange sooner, or raise round.seconds or radio.bit_rate.";
            culprits.Add((seating.SeatOf(late.Sender), new SensorFault(FaultKind.Overrun, what, late.Event)));
        }

        var lateTimer = new SensorFault(
            FaultKind.Overrun, $"its timer would call OnTimer {when}. A phase lasts until no timer is set. Stop setting it, or raise round.seconds.", null);
        while (timers.TakeDue(instant) is { } seat)
        {
            culprits.Add((seat, lateTimer));
        }

        return culprits.MinBy(culprit => seating.Slots[culprit.Seat]);
    }
}
