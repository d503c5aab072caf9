using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// One sensor without its mailbox: battery, radio and timer, around the protocol's state machine. This part takes its tile's steps.
/// <code>
/// StartRound → Deliver … → StartDecision → Deliver … → (StartSensing → Deliver …) → FinishRound
/// </code>
/// </summary>
internal sealed partial class SensorNode
{
    private readonly Patch patch;
    private readonly RunRules rules;
    private readonly PatchIndex self;
    private readonly Battery battery;
    private readonly Transceiver radio;

    private RoundState round;
    private SensorTrace? trace;
    private long now;
    private bool hasFailed;

    // For the answer to the present step.
    private RadioSwitch radioSwitch;
    private SensorReport? report;
    private SensorFault? fault;

    /// <param name="remoteSensors">Null unless the protocol runs in another process.</param>
    public SensorNode(Patch patch, PatchIndex self, IRemoteSensors? remoteSensors = null)
    {
        this.remoteSensors = remoteSensors;
        this.patch = patch;
        this.self = self;
        rules = patch.Rules;
        battery = new Battery(patch.InitialEnergyOf(self));
        radio = new Transceiver(patch, self, battery);
        round.Allowance = Allowance.For(rules, patch.RegionOf(self), neighbours: 0);
    }

    /// <summary>Made in the first step, where a fault in making it can be reported like any other.</summary>
    public SensorLogic? Logic { get; private set; }

    /// <summary>The name of the protocol's method that was called last.</summary>
    public string Callback { get; private set; } = nameof(Protocol.CreateLogic);

    public int CallbacksBegun { get; private set; }

    /// <summary>Kept here too, in case the protocol catches it.</summary>
    public StormException? Storm { get; private set; }

    public void Take(Step step)
    {
        switch (step)
        {
            case StartRound start:
                Start(start);
                break;
            case Deliver delivery:
                now = delivery.Time;
                RenewAllowance();
                Receive(delivery, firstPacket: 0);
                break;
            case StartDecision decision:
                HoldElection(decision);
                break;
            case StartSensing sensing:
                BeginSensing(sensing);
                break;
            case FinishRound finish:
                Finish(finish);
                break;
            case Charge charge:
                OnlyHarvest(charge);
                break;
        }
    }

    /// <summary>Ends the step, and with it the run.</summary>
    public void Break(FaultKind kind, string what)
    {
        WaitingFor = null;
        fault = new SensorFault(kind, what, trace?.Cause);
    }

    public StepTaken FinishStep()
    {
        var sent = radio.TakeSent();
        var due = Instants.Earlier(round.TimerDue, round.Reporter?.Due);
        if (round.Computation is { } computation)
        {
            due = Instants.Earlier(computation.Due, HoldsCallbacks ? round.Reporter?.Due : due);
        }

        var hasActed = sent.Length > 0 || due is not null || radioSwitch != RadioSwitch.None;
        var hasNews = hasFailed || trace is not null || report is not null || fault is not null;
        if (!hasActed && !hasNews)
        {
            return StepTaken.Idle;
        }

        var answer = new StepTaken(sent, due, radioSwitch, hasFailed, trace?.Take() ?? [], report, fault);
        radioSwitch = RadioSwitch.None;
        report = null;
        return answer;
    }

    private void Start(StartRound start)
    {
        trace = rules.Plan.Traces(start.Round) ? new SensorTrace(self) : null;
        Logic ??= CreateLogic();
        round = new RoundState
        {
            Number = start.Round,
            Neighbours = start.Neighbours,
            StartEnergyJ = battery.RemainingJ,
            OfferedJ = start.OfferedJ,
            Allowance = Allowance.For(rules, patch.RegionOf(self), start.Neighbours),
        };
        now = 0;
        battery.Offer(start.OfferedJ);
        radio.StartRound(trace);
        if (IsSink)
        {
            // It takes no part in the protocol.
            radioSwitch = RadioSwitch.Off;
        }
        else
        {
            round.StateEvent = trace?.AddAsCause(EventOf(EventKind.Start, detail: new { start.Neighbours, battery.Ledger }));
        }

        Meet(start.Fails ? Fate.Fails : Fate.Survives, FailureMoment.BeforeInfo);
        if (!hasFailed)
        {
            Calling(nameof(SensorLogic.OnRoundStart)).OnRoundStart();
        }
    }

    private SensorLogic CreateLogic()
    {
        if (IsSink)
        {
            return new SinkLogic(this);
        }

        remote = remoteSensors?.CreateLogic(this);
        return remote ?? rules.Protocol.CreateLogic(this) ?? throw new InvalidOperationException("It returned null.");
    }

    private void Receive(Deliver delivery, int firstPacket)
    {
        var heard = delivery.Heard.AsSpan();
        for (var packet = firstPacket; packet < heard.Length; packet++)
        {
            var arrived = delivery.Landed[heard[packet]];
            var isNews = arrived.Sender != self && radio.Receive(arrived, now);
            if (!isNews || IsTakenByReporter(arrived))
            {
                continue;
            }

            if (HoldsCallbacks)
            {
                Hold(arrived);
                continue;
            }

            Calling(nameof(SensorLogic.OnPacket)).OnPacket(arrived.Packet, patch.IdOf(arrived.Origin));
            if (Pauses(delivery, packet + 1))
            {
                return;
            }
        }

        if (round.Computation is not null || round.Held is not null)
        {
            CatchUp();
            if (Pauses(delivery, heard.Length))
            {
                return;
            }
        }

        // A packet of this very instant may have cancelled or moved the timer.
        if (round.TimerDue <= now && !HoldsCallbacks)
        {
            round.TimerDue = null;
            round.TimersRunOut++;
            trace?.AddAsCause(EventOf(EventKind.Timer, cause: round.TimerCause));
            Calling(nameof(SensorLogic.OnTimer)).OnTimer();
            if (Pauses(delivery, heard.Length))
            {
                return;
            }
        }

        if (round.Reporter?.Due == now)
        {
            trace?.AddAsCause(EventOf(EventKind.Timer, cause: round.FirstRouteEvent));
            round.Reporter.OnTimer(now);
        }
    }

    private void RenewAllowance()
    {
        var minute = Allowance.MinuteOf(now);
        if (minute > round.MinuteOfAllowance && round.Clock is not null)
        {
            round.MinuteOfAllowance = minute;
            round.Broadcasts = 0;
            round.Unicasts = 0;
            round.TimersRunOut = 0;
        }
    }

    private void HoldElection(StartDecision decision)
    {
        now = decision.Time;
        Calling(nameof(SensorLogic.OnElection)).OnElection();
        if (IsPaused)
        {
            restOfStep = decision;
        }
        else
        {
            Decide(decision);
        }
    }

    private void Decide(StartDecision decision)
    {
        Meet(decision.Fate, FailureMoment.BeforeDecision);
        if (!hasFailed)
        {
            Calling(nameof(SensorLogic.OnDecision)).OnDecision();
        }
    }

    private void BeginSensing(StartSensing sensing)
    {
        now = sensing.Time;
        Meet(sensing.Fate, FailureMoment.AfterDecision);
        if (hasFailed)
        {
            return;
        }

        trace?.Cause = round.StateEvent;
        round.Clock = new SensingClock(now, isActive: !round.Sleeps);
        if (round.Sleeps && !IsSink)
        {
            radioSwitch = RadioSwitch.Off;
        }
        else if (IsSink || round.IsRadioOff)
        {
            radioSwitch = RadioSwitch.On;
        }

        if (Sink is not null && !rules.Protocol.DeliversReports)
        {
            round.Reporter = NewReporter();
        }

        if (rules.Protocol.ActsWhileSensing)
        {
            Calling(nameof(SensorLogic.OnSensing)).OnSensing();
        }
    }

    private void Finish(FinishRound finish)
    {
        // Whatever is still pending has been cut off by the round's end.
        if (round.Computation is not null)
        {
            StopComputing(finish.Time);
        }

        round.TimerDue = null;
        round.Reporter = null;
        Meet(finish.Fate, FailureMoment.AfterDecision);
        var state = hasFailed ? SensorState.Failed : StateOf(CountsAsActive);
        var radioTime = PayForRadio(finish, state);
        if (!hasFailed && !IsSink)
        {
            PayForSensing(state, PaidShareUntil(finish.Time));
            StoreSurplus(round.OfferedJ);
        }

        var entry = new ScheduleEntry(Id.Index, state, round.Leader?.Index, round.StartEnergyJ)
        {
            Mode = (byte)(state == SensorState.Active ? Mode.Number : 0),
        };
        report = new SensorReport(self, entry, round.Leads, round.DecidedAt, battery.Ledger, round.Solver, radio.Traffic(), radioTime)
        {
            Arrivals = IsSink ? ArrivalsAtSink() : null,
            Recorded = round.Recorded?.InOrder(),
        };
    }

    /// <returns>Null where the radio has been paid packet by packet.</returns>
    private RadioTime? PayForRadio(FinishRound finish, SensorState state)
    {
        if (finish.Radio is not { } use)
        {
            return null;
        }

        var onWhileSensing = round.Clock?.RadioOnUntil(finish.Time) ?? 0;
        var time = RadioDuty.TimeOf(use, state, rules, finish.Time, onWhileSensing);
        radio.PayForRound(use, time);
        return time;
    }

    /// <summary>
    /// A sensor that counts for a whole round pays for a whole round, or a run could beat the bound. Release 1.1 let it pay for less.
    /// </summary>
    private double PaidShareUntil(long end)
    {
        if (round.Clock is null)
        {
            return CountsAsActive ? 1 : 0;
        }

        return CountsAsActive && rules.ChargesWholeRounds ? 1 : round.Clock.AwakeShareUntil(end);
    }

    private void PayForSensing(SensorState state, double awakeShare)
    {
        var activeJ = battery.Sense(Mode.EnergyJ * awakeShare);
        var sleepJ = battery.Sleep(rules.SleepJ * (1 - awakeShare));
        if (trace is null)
        {
            return;
        }

        bool? withoutOrder = round.DecidedAt is null ? true : null;
        var keptItsState = awakeShare == (CountsAsActive ? 1 : 0);
        object detail = keptItsState
            ? new { State = state, WithoutOrder = withoutOrder, Mode = TracedMode }
            : new { State = state, WithoutOrder = withoutOrder, Mode = TracedMode, AwakeShare = awakeShare, ActiveJ = activeJ, SleepJ = sleepJ };
        trace.Add(EventOf(EventKind.Sense, round.Leader, activeJ + sleepJ, round.StateEvent, detail));
    }

    /// <summary>Notes the callback, so that a fault in it can be named.</summary>
    private SensorLogic Calling(string callback)
    {
        Callback = callback;
        CallbacksBegun++;
        return Logic!;
    }

    private void Meet(Fate fate, FailureMoment moment)
    {
        var isStruck = fate == Fate.Fails || (fate == Fate.FailsIfLeading && round.Leads);
        if (hasFailed || !isStruck)
        {
            return;
        }

        hasFailed = true;
        round.TimerDue = null;

        // A leader that fails before it decides has not led.
        if (moment != FailureMoment.AfterDecision)
        {
            round.Leads = false;
        }

        trace?.Add(EventOf(EventKind.Failure, detail: new { When = moment }));
    }

    private TraceEvent EventOf(EventKind kind, SensorId? peer = null, double joules = 0, long? cause = null, object? detail = null)
    {
        var json = detail is null ? null : TraceDetail.Of(detail);
        return new TraceEvent(kind, Id.Index, cause, peer?.Index, EnergyJ: joules, BatteryJ: battery.RemainingJ, Detail: json);
    }
}
