using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What a run's scenario and protocol mean for its clock and its sensors' hardware, read once.</summary>
internal sealed class RunRules
{
    /// <summary>Release 1.0 had no allowance for each sensor, but refused a round of more instants than this.</summary>
    private const int MostEventsOfFirstRelease = 10_000_000;

    private readonly long slotNanoseconds;

    public RunRules(PassPlan plan, ProtocolCatalog protocols)
    {
        var scenario = plan.Scenario.In(plan.Surroundings);
        Plan = plan;
        Scenario = scenario;
        Protocol = protocols.For(scenario);
        Radio = new RadioModel(scenario);
        Mac = scenario.Mac;
        Contends = Mac.Contends;
        Watts = RadioWatts.Of(scenario);
        SwitchesOff = scenario.Get(RadioKeys.SwitchesOff);
        CouplesField = Protocol.CouplesField(scenario);
        SensingRange = scenario.SensingRange;
        RadioRange = scenario.RadioRange;
        Floods = scenario.Floods && !Protocol.IsLocalized;
        IsLimitedToRadioRange = scenario.Floods || Protocol.IsLocalized;
        var shortestOfSink = scenario.HasSink ? Math.Min(scenario.InfoBits, scenario.Get(SinkKeys.DataBits)) : int.MaxValue;
        ShortestPacketBits = Math.Clamp(Protocol.ShortestPacketBits(scenario), 1, shortestOfSink);
        HasEventsWhileSensing = scenario.HasSink || Protocol.ActsWhileSensing;
        slotNanoseconds = Contends ? 0 : Nanoseconds(Protocol.SlotSeconds(scenario));
        Sensing = scenario.Sensing;
        Harvest = Harvest.Of(scenario);
        SleepJ = scenario.Get(Keys.SleepEnergy);
        var time = scenario.Get(ComputeKeys.Seconds);
        ComputeTime = time.TakesTime && !IgnoredKeys.Ignores(Protocol, ComputeKeys.Seconds, scenario) ? time : null;
        ComputeWatts = scenario.Get(ComputeKeys.Watts);
        HoldsCallbacksWhileComputing = ComputeTime is not null && !Protocol.ActsWhileComputing;
        ChargesWholeRounds = !scenario.KeepsErrorsOf(ReleaseVersion.OneOne);
        StopsAtFirstDeath = scenario.Get(Keys.StopWhen) == StopRule.FirstDeath;
        ThresholdJ = scenario.Get(Keys.Threshold);
        RoundNanoseconds = Nanoseconds(scenario.Get(Keys.RoundSeconds));
        IsWatched = !Protocol.HasBuiltInLogic && Protocol is not IRemoteProtocol;
        MostEvents = scenario.Get(Keys.MostEvents) ?? (scenario.IsAsFirstRelease ? MostEventsOfFirstRelease : null);
        var isPatient = scenario.IsAsFirstRelease && !scenario.Changes(Keys.CallbackSeconds);
        CallbackSeconds = isPatient ? int.MaxValue : scenario.Get(Keys.CallbackSeconds);
    }

    public PassPlan Plan { get; }

    public Scenario Scenario { get; }

    public Protocol Protocol { get; }

    public bool IsBuiltIn => Protocol.IsBuiltIn;

    public RadioModel Radio { get; }

    public MacModel Mac { get; }

    /// <summary>The MAC's, kept here since every send asks.</summary>
    public bool Contends { get; }

    /// <summary>Null where the radio is paid packet by packet, and not for its time at the end of the decision phase.</summary>
    public RadioWatts? Watts { get; }

    public SwitchOff SwitchesOff { get; }

    public bool CouplesField { get; }

    /// <summary>Timers and backoffs spread the events out, so that a window mostly holds only one.</summary>
    public bool HasThinWindows => Protocol.IsLocalized || Contends;

    public bool HasSlots => slotNanoseconds > 1;

    public double SensingRange { get; }

    public double RadioRange { get; }

    public bool Floods { get; }

    /// <summary>Only the direct mode can raise its power beyond the radio range.</summary>
    public bool IsLimitedToRadioRange { get; }

    public int ShortestPacketBits { get; }

    public bool HasEventsWhileSensing { get; }

    public SensingRules Sensing { get; }

    public bool HasModes => Sensing.Modes.Length > 1;

    public double SleepJ { get; }

    /// <summary>Null where batteries only fall.</summary>
    public Harvest? Harvest { get; }

    /// <summary>Null where decisions take no time.</summary>
    public ComputeTime? ComputeTime { get; }

    public double ComputeWatts { get; }

    public bool HoldsCallbacksWhileComputing { get; }

    public bool ChargesWholeRounds { get; }

    public bool StopsAtFirstDeath { get; }

    public double ThresholdJ { get; }

    public long RoundNanoseconds { get; }

    /// <summary>The watchdog costs time in each step, which the built-in protocols are spared. Another process is watched in another way.</summary>
    public bool IsWatched { get; }

    public int? MostEvents { get; }

    public int CallbackSeconds { get; }

    /// <summary>Where decisions take time, running out of it is an outcome. Elsewhere it is a protocol's fault.</summary>
    public bool CutsOffAt(long instant) => ComputeTime is not null && instant >= RoundNanoseconds;

    public long AirtimeNanoseconds(int bits) => Mac.AirtimeNanoseconds(bits, Radio);

    /// <summary>On the ideal radio.</summary>
    public long ArrivalOf(int bits, long sentAt)
    {
        var lastBit = sentAt + Radio.AirtimeNanoseconds(bits);
        if (slotNanoseconds <= 1)
        {
            return lastBit;
        }

        var slots = (lastBit + slotNanoseconds - 1) / slotNanoseconds;
        return slots * slotNanoseconds;
    }

    /// <summary>Nothing that a sensor does from this instant on can be noticed by another sooner.</summary>
    public long LookaheadFrom(long instant) => Mac.Lookahead is { } lookahead ? instant + lookahead : ArrivalOf(ShortestPacketBits, instant);

    public static long Nanoseconds(double seconds) => (long)Math.Round(Math.Min(seconds, 1e9) * 1e9);
}
