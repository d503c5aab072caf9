using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// A subregion's virtual clock. It hands out one instant's steps, takes the answers in any order, and reads them in slot
/// order once all are in, so that thread timing decides nothing. It knows nothing of any protocol.
/// </summary>
internal sealed class Medium
{
    private readonly SubregionSetup setup;
    private readonly FaultPlan faults;
    private readonly Airwaves air;
    private readonly Action<int, Step> tell;
    private readonly bool stepsInReverse;
    private readonly StepTaken?[] answers;
    private readonly long?[] timerDue;
    private readonly PriorityQueue<int, long> timers = new();
    private readonly List<int> stepping = [];
    private List<int> participants = [];
    private TraceRecorder? trace;
    private Phase phase;
    private long now;
    private int steps;
    private int unanswered;

    /// <param name="tell">Sends a step to the sensor in a slot.</param>
    public Medium(SubregionSetup setup, Action<int, Step> tell, bool stepsInReverse)
    {
        this.setup = setup;
        this.tell = tell;
        this.stepsInReverse = stepsInReverse;
        Log = new SubregionLog(setup);
        faults = new FaultPlan(setup.Scenario, setup.Request.Failures);
        air = new Airwaves(setup, faults, RecordLoss);
        answers = new StepTaken?[setup.Size];
        timerDue = new long?[setup.Size];
    }

    public SubregionLog Log { get; }

    public int Round { get; private set; }

    /// <summary>Set when the round ended because the protocol failed.</summary>
    public ProtocolFailed? Failure { get; private set; }

    /// <summary>Starts the next round; false if there is none.</summary>
    public bool TryStartRound()
    {
        participants = Log.AbleToTakePart();
        if (participants.Count == 0 || Round == setup.Request.LastRound)
        {
            return false;
        }

        if (Round == Limits.Rounds || (setup.Request.KeepsDetail && Log.ScheduleRows > Limits.SensorRoundsInFullDetail))
        {
            throw new InputException(
                $"Sensors were still alive after {Round:N0} rounds, past the limit of {Limits.Rounds:N0} rounds or {Limits.SensorRoundsInFullDetail:N0} rows in full detail. Raise energy.active, or set stop.max_rounds.");
        }

        Round++;
        phase = Phase.Exchange;
        now = 0;
        steps = 0;
        trace = setup.Traces(Round) ? new TraceRecorder(setup) : null;
        Array.Clear(air.IsListening);
        foreach (var slot in participants)
        {
            // Before INFO nobody has been elected yet, so "the leader" is last round's.
            var fate = FateOf(slot, FailureMoment.BeforeInfo);
            air.IsListening[slot] = fate == Fate.Survives || (fate == Fate.FailsIfLeading && !Log.LedLastRound(slot));
        }

        Step(participants, slot => new StartRound(Round, air.CountNeighbours(slot), Fails: !air.IsListening[slot]));
        return true;
    }

    /// <summary>Takes a sensor's answer, and hands out the next steps if it was the last; true when the round is over.</summary>
    public bool Accept(StepTaken answer)
    {
        answers[answer.Slot] = answer;
        if (--unanswered > 0)
        {
            return false;
        }

        ReadAnswers();
        if (Failure is not null)
        {
            return true;
        }

        if (phase == Phase.Sensing)
        {
            Log.FinishRound();
            return true;
        }

        Advance();
        return Failure is not null;
    }

    /// <summary>The finished round's events, if it was traced.</summary>
    public byte[]? PackTrace() => trace?.Pack();

    private void ReadAnswers()
    {
        foreach (var slot in stepping)
        {
            var answer = answers[slot]!;
            answers[slot] = null;
            trace?.Add(slot, answer.Events, now, phase);
            if (answer.Fault is { } fault)
            {
                Fail(slot, fault);
                return;
            }

            air.IsListening[slot] = !answer.HasFailed;
            foreach (var sent in answer.Sent)
            {
                air.Send(sent, now);
            }

            if (answer.TimerDue is { } due && due != timerDue[slot])
            {
                timers.Enqueue(slot, due);
            }

            timerDue[slot] = answer.TimerDue;
            if (answer.Report is { } report)
            {
                Log.Add(slot, report);
            }
        }
    }

    private void Advance()
    {
        // An instant at which every packet is lost steps nobody, so the clock goes on.
        do
        {
            if (NextInstant() is { } instant)
            {
                DeliverAt(instant);
            }
            else if (phase == Phase.Exchange)
            {
                phase = Phase.Decision;
                Step(participants.FindAll(slot => air.IsListening[slot]), slot => new StartDecision(now, FateOf(slot, FailureMoment.BeforeDecision)));
            }
            else
            {
                phase = Phase.Sensing;
                Step(participants, slot => new StartSensing(FateOf(slot, FailureMoment.AfterDecision)));
            }
        }
        while (unanswered == 0 && Failure is null);
    }

    private long? NextInstant()
    {
        while (timers.TryPeek(out var slot, out var due) && timerDue[slot] != due)
        {
            timers.Dequeue();
        }

        return timers.TryPeek(out _, out var next) ? Math.Min(next, air.NextArrival ?? next) : air.NextArrival;
    }

    private void DeliverAt(long instant)
    {
        if (instant >= setup.RoundNanoseconds || ++steps > Limits.StepsInRound)
        {
            Overrun(instant);
            return;
        }

        now = instant;
        var woken = new List<int>();
        if (air.NextArrival == now)
        {
            air.Land(Round, woken);
        }

        var receivers = woken.Count;
        while (timers.TryPeek(out var slot, out var due) && due == now)
        {
            if (timerDue[timers.Dequeue()] == now)
            {
                woken.Add(slot);
            }
        }

        woken.Sort();
        Step(woken.Count == receivers ? woken : [.. woken.Distinct()], slot => new Deliver(now, air.TakeInbox(slot), TimerFires: timerDue[slot] == now));
    }

    private void Overrun(long instant)
    {
        var isLate = instant >= setup.RoundNanoseconds;
        var when = isLate
            ? $"{instant / 1e9:G4} s into a round of {setup.RoundNanoseconds / 1e9:G4} s, so no time is left for sensing"
            : $"after the limit of {Limits.StepsInRound:N0} instants in a round";
        if (air.NextArrival == instant)
        {
            var sent = air.FirstToArrive;
            var wayOut = isLate ? "End the exchange sooner, or raise round.seconds or radio.bit_rate." : "End the exchange sooner.";
            Fail(sent.Sender, new SensorFault(FaultKind.Overrun, $"its {sent.Packet.Type} would arrive {when}. {wayOut}", sent.Event));
        }
        else
        {
            var traffic = air.LatestType is { } type ? $" The last packet sent was {type}." : "";
            var wayOut = isLate ? "Stop setting it, or raise round.seconds." : "Stop setting it.";
            Fail(timers.Peek(), new SensorFault(FaultKind.Overrun, $"its timer would call OnTimer {when}.{traffic} A phase lasts until no timer is set. {wayOut}", null));
        }
    }

    private void Fail(int slot, SensorFault sensorFault)
    {
        var fault = new ProtocolFault(setup.Request.Subregion, Round, now, phase, setup.IdOf(slot).Index, sensorFault.Kind, sensorFault.What);
        Failure = new ProtocolFailed(fault, trace?.PackUpTo(fault, sensorFault.Cause));
    }

    private void Step(List<int> slots, Func<int, Step> stepOf)
    {
        stepping.Clear();
        stepping.AddRange(slots);
        unanswered = slots.Count;
        for (var i = 0; i < slots.Count; i++)
        {
            var slot = slots[stepsInReverse ? slots.Count - 1 - i : i];
            tell(slot, stepOf(slot));
        }
    }

    private Fate FateOf(int slot, FailureMoment moment) => faults.FateOf(setup.IdOf(slot), Round, moment);

    private void RecordLoss(Transmission lost, int slot, string reason)
    {
        Log.AddTraffic(slot, new TrafficTally(lost.Packet.Type, Lost: 1));
        trace?.AddLoss(lost, slot, reason, now, phase);
    }
}
