using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// A tile's clock. It carries out one command at a time, and knows nothing of any protocol.
/// <code>
/// Begin → hand out an instant's steps → Accept each answer → Proceed: read the answers in deployment order
///                    ↑─────────── the next instant is before the command's horizon ───────────┘
/// </code>
/// </summary>
internal sealed class EventScheduler
{
    /// <summary>More than these are stepped in the order in which they lie in memory.</summary>
    private const int SensorsInCache = 200;

    private readonly Patch patch;
    private readonly TileLayout layout;
    private readonly Action<LocalIndex, Step> tell;
    private readonly bool stepsInReverse;
    private readonly Neighbourhood neighbourhood;
    private readonly RadioMeter? meter;
    private readonly IRadio radio;
    private readonly TimerQueue timers;
    private readonly TileAccounts accounts;
    private readonly LocalArray<StepTaken?> answers;
    private readonly List<LocalIndex> participants = [];
    private readonly List<LocalIndex> charging = [];
    private readonly List<LocalIndex> stepping = [];
    private readonly List<LocalIndex> answered = [];
    private readonly List<Crossing> crossings = [];
    private readonly Func<LocalIndex, Step> deliveryTo;
    private List<Transmission> landed = [];
    private Deliver? latestDelivery;
    private ITileCommand? command;
    private TileFault? fault;

    /// <summary>After a fault, this sensor and those after it take no more steps.</summary>
    private PatchIndex? firstSkipped;

    private int round;
    private long now;
    private long decisionEnd;
    private int unanswered;

    /// <param name="tell">Sends a step to a sensor. It may be answered before this returns.</param>
    public EventScheduler(Patch patch, TileLayout layout, Action<LocalIndex, Step> tell, bool stepsInReverse)
    {
        this.patch = patch;
        this.layout = layout;
        this.tell = tell;
        this.stepsInReverse = stepsInReverse;
        var sensors = layout.Own.Length;
        accounts = new TileAccounts(patch, layout);
        neighbourhood = new Neighbourhood(patch, layout);
        meter = patch.Rules.Watts is null ? null : new RadioMeter(sensors, neighbourhood.Switches);
        radio = RadioFactory.For(new RadioSite(patch, layout, neighbourhood, accounts, meter, crossings));
        timers = new TimerQueue(sensors);
        answers = new LocalArray<StepTaken?>(sensors);
        deliveryTo = DeliveryTo;
    }

    /// <summary>It has a command, and no sensor is waiting for the solver.</summary>
    public bool CanProceed => command is not null && unanswered == 0;

    /// <summary>Is given an instant's sensors, and how many of them have had their step.</summary>
    public Action<List<LocalIndex>, int>? BeforeStep { get; init; }

    /// <summary>
    /// Where nothing is traced, it can take each report at once, in place of the round's account.
    /// Collecting the garbage of a whole round's reports took a fifth of a large tile's time.
    /// </summary>
    public Action<SensorReport>? OnReport { get; set; }

    public long StepsHandedOut { get; private set; }

    public RoundUnderWay Progress => new(round, accounts.Phase, now, unanswered);

    public void Begin(ITileCommand next)
    {
        command = next;
        switch (next)
        {
            case BeginRound begin:
                StartRound(begin);
                break;
            case Advance advance:
                Array.ForEach(advance.Arriving, radio.Accept);
                break;
            case BeginDecision decision:
                StartDecision(decision.Time);
                break;
            case BeginSensing sensing:
                StartSensing(sensing.Time);
                break;
            case EndRound end:
                FinishRound(end.Time);
                break;
        }
    }

    public void Accept(LocalIndex sensor, StepTaken answer)
    {
        unanswered--;
        if (ReferenceEquals(answer, StepTaken.Idle))
        {
            // Most answers say nothing, and so need no place in the order of reading.
            timers.Set(sensor, null);
            return;
        }

        if (OnReport is not null && answer is { Report: { } report, Fault: null })
        {
            OnReport(report);
            return;
        }

        answers[sensor] = answer;
        answered.Add(sensor);
        if (answer.Fault is { } failed)
        {
            SkipStepsAfter(sensor, failed);
        }
    }

    /// <summary>Reads one instant's answers and hands out the next steps.</summary>
    /// <returns>Null until the command is done.</returns>
    public TileState? Proceed()
    {
        ReadAnswers();
        var next = NextInstant();
        if (fault is null && next < command!.Horizon)
        {
            DeliverAt(next.Value);
            return null;
        }

        var account = command is EndRound or CloseRound ? accounts.Close() : null;
        var state = new TileState(layout.Tile, now, next, [.. crossings], fault, account);
        crossings.Clear();
        command = null;
        return state;
    }

    public ProtocolFault FaultOf(LocalIndex sensor, FaultKind kind, string what) => FaultOf(layout.InPatch(sensor), kind, what);

    private ProtocolFault FaultOf(PatchIndex sensor, FaultKind kind, string what) =>
        new(patch.RegionOf(sensor).Number, round, now, accounts.Phase, patch.IdOf(sensor).Index, kind, what);

    private void StartRound(BeginRound begin)
    {
        var standings = new PatchArray<Standing>(begin.Standings);
        round = begin.Round;
        now = 0;
        accounts.Open(round);
        neighbourhood.StartRound(standings);
        meter?.StartRound();
        radio.StartRound(round);
        participants.Clear();
        charging.Clear();
        foreach (var sensor in layout.Own)
        {
            var standing = standings[layout.InPatch(sensor)];
            if (standing != Standing.Absent)
            {
                (standing == Standing.Charges ? charging : participants).Add(sensor);
            }
        }

        stepping.AddRange(participants);
        HandOut(sensor => new StartRound(round, neighbourhood.CountNeighbours(sensor), Fails: !neighbourhood.IsUp[sensor], OfferedTo(sensor)));
    }

    private double OfferedTo(LocalIndex sensor) => patch.OfferedJ(layout.InPatch(sensor), round);

    private void StartDecision(long time)
    {
        accounts.Phase = Phase.Decision;
        now = time;
        ChooseSensorsThatAreUp();
        HandOut(sensor => new StartDecision(now, FateOf(sensor, FailureMoment.BeforeDecision)));
    }

    private void StartSensing(long time)
    {
        EndDecision(time);
        ChooseSensorsThatAreUp();
        HandOut(sensor => new StartSensing(now, FateOf(sensor, FailureMoment.AfterDecision)));
    }

    private void FinishRound(long time)
    {
        if (accounts.Phase != Phase.Sensing)
        {
            EndDecision(time);
        }

        if (patch.Rules.CutsOffAt(time))
        {
            timers.Clear();
            radio.CutOff(time);
        }

        now = time;
        stepping.AddRange(participants);
        HandOut(sensor =>
        {
            var radioUse = meter?.Take(sensor, decisionEnd, radio.BusyTime(sensor));
            return new FinishRound(now, FateOf(sensor, FailureMoment.AfterDecision), radioUse);
        });
        if (charging.Count > 0)
        {
            stepping.Clear();
            stepping.AddRange(charging);
            HandOut(sensor => new Charge(round, OfferedTo(sensor)));
        }
    }

    private void EndDecision(long time)
    {
        accounts.Phase = Phase.Sensing;
        now = time;
        decisionEnd = time;
        neighbourhood.Switches.EndDecision();
    }

    private void ChooseSensorsThatAreUp()
    {
        foreach (var sensor in participants)
        {
            if (neighbourhood.IsUp[sensor])
            {
                stepping.Add(sensor);
            }
        }
    }

    // Only an instant's first fault counts. After a hang, any other sensor might hang for as long again.
    private void SkipStepsAfter(LocalIndex sensor, SensorFault failed)
    {
        var first = failed.Kind == FaultKind.Hang ? default : layout.InPatch(sensor);
        if (firstSkipped is null || first < firstSkipped)
        {
            firstSkipped = first;
        }
    }

    private void ReadAnswers()
    {
        layout.SortInDeploymentOrder(CollectionsMarshal.AsSpan(answered));
        foreach (var sensor in answered)
        {
            if (fault is null)
            {
                Read(sensor, answers[sensor]!);
            }

            answers[sensor] = null;
        }

        answered.Clear();
        stepping.Clear();
    }

    private void Read(LocalIndex sensor, StepTaken answer)
    {
        accounts.Add(answer, now);
        if (answer.Fault is { } failed)
        {
            Fail(layout.InPatch(sensor), failed);
            return;
        }

        if (answer.HasFailed)
        {
            neighbourhood.IsUp[sensor] = false;
            meter?.NoteFailure(sensor, now);
        }

        if (answer.RadioSwitch != RadioSwitch.None)
        {
            SwitchRadio(sensor, isOn: answer.RadioSwitch == RadioSwitch.On);
        }

        timers.Set(sensor, answer.TimerDue);
        foreach (var sent in answer.Sent)
        {
            radio.Send(sensor, sent);
        }
    }

    // While sensing, each sensor keeps the account of its own radio.
    private void SwitchRadio(LocalIndex sensor, bool isOn)
    {
        if (accounts.Phase == Phase.Sensing || patch.IsSink(layout.InPatch(sensor)))
        {
            neighbourhood.RadioOnSince[sensor] = isOn ? now : Neighbourhood.RadioOff;
        }
        else
        {
            neighbourhood.Switches.Set(sensor, isOn, now);
        }
    }

    private long? NextInstant() => Instants.Earlier(radio.NextInstant, timers.NextDue());

    private void DeliverAt(long instant)
    {
        if (instant >= patch.Rules.RoundNanoseconds)
        {
            if (Overrun.At(instant, patch.Rules, layout, radio, timers) is { } overrun)
            {
                Fail(overrun.Sensor, overrun.Fault);
            }

            return;
        }

        now = instant;
        landed = radio.Land(now);
        accounts.FinishLanding();
        ChooseSensorsWithPacketOrTimer();
        latestDelivery = null;
        HandOut(deliveryTo);
    }

    private void ChooseSensorsWithPacketOrTimer()
    {
        stepping.AddRange(radio.Inboxes.Receivers);
        while (timers.TakeDue(now) is { } sensor)
        {
            layout.Border?.NoteEvent(layout.InPatch(sensor), now);
            var isChosen = radio.Inboxes[sensor].Count > 0;
            if (!isChosen)
            {
                stepping.Add(sensor);
            }
        }

        if (stepping.Count > SensorsInCache)
        {
            MemoryMarshal.Cast<LocalIndex, int>(CollectionsMarshal.AsSpan(stepping)).Sort();
        }
    }

    // All who hear just the same one packet can be sent the same message.
    private Deliver DeliveryTo(LocalIndex sensor)
    {
        var inbox = radio.Inboxes[sensor];
        if (inbox.Count == 1 && latestDelivery?.Heard.Count == 1 && latestDelivery.Heard[0] == inbox[0])
        {
            return latestDelivery;
        }

        latestDelivery = new Deliver(now, landed, inbox);
        return latestDelivery;
    }

    private void HandOut(Func<LocalIndex, Step> stepFor)
    {
        StepsHandedOut += stepping.Count + 1;
        for (var done = 0; done < stepping.Count; done++)
        {
            var sensor = stepsInReverse ? stepping[^(done + 1)] : stepping[done];
            BeforeStep?.Invoke(stepping, done);
            if (firstSkipped is null || layout.InPatch(sensor) < firstSkipped)
            {
                unanswered++;
                tell(sensor, stepFor(sensor));
            }
        }
    }

    private void Fail(PatchIndex sensor, SensorFault failed) => fault = new TileFault(FaultOf(sensor, failed.Kind, failed.What), failed.Cause);

    private Fate FateOf(LocalIndex sensor, FailureMoment moment) => patch.FateOf(layout.InPatch(sensor), round, moment);
}
