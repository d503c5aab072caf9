using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Ye, Zhong, Cheng, Lu and Zhang, "PEAS: A Robust Energy Conserving Protocol for Long-lived Sensor Networks".</summary>
internal sealed class Peas : Protocol
{
    public const double LeastRate = 1e-6;

    private const double ProbingRangeInSensingRanges = 0.8;

    private static readonly ScenarioKey<double?> ProbingRange = ScenarioKey.OptionalNumber(
        "protocol.probing_range", "m", "0.8 × sensing.range", 1e-6, 2e9, "peas: a sensor goes on sleeping if a worker is this near.");

    private static readonly ScenarioKey<double> WakeRate = ScenarioKey.Number("protocol.wake_rate", "1/s", 0.1, LeastRate, 1000, "peas: how often a sleeper wakes at first.");

    public static readonly ScenarioKey<double> ProbeRate = ScenarioKey.Number(
        "protocol.probe_rate", "1/s", 0.02, LeastRate, 1000, "peas: how often each worker is to be probed. A gap lasts about 1 / this.");

    public override string Name => "peas";

    public override string Description => "Sleepers wake at random times and probe; one that no worker answers works until it is drained. Localized.";

    public override bool IsLocalized => true;

    public override bool ActsWhileSensing => true;

    public override IReadOnlyList<ScenarioKey> Keys => [ProbingRange, WakeRate, ProbeRate];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, .. Model.Keys.OfJitter, Model.Keys.ComputeEnergy, Model.Keys.OrderBits];

    public override int ShortestPacketBits(Scenario scenario) => scenario.InfoBits;

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    internal override double UsualMargin(Scenario scenario) => 4;

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion) => RangeOf(scenario) > scenario.RadioRange
        ? [$"protocol.probing_range ({RangeOf(scenario)} m) is beyond radio.range ({scenario.RadioRange} m), which is as far as a probe carries."]
        : [];

    private static double RangeOf(Scenario scenario) => scenario.Get(ProbingRange) ?? (ProbingRangeInSensingRanges * scenario.SensingRange);

    private sealed record Probe(Point Position, int Bits) : Packet("PROBE", Bits);

    /// <param name="ProbedRate">How often it is being probed; null until it has counted enough.</param>
    /// <param name="WorksSince">In seconds of the run.</param>
    private sealed record Reply(Point Position, double? ProbedRate, double WorksSince, int Bits) : Packet("REPLY", Bits);

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        private const int ProbesInWaking = 3;
        private const int ProbesCounted = 32;
        private const double UsualListening = 0.1;

        /// <summary>For a packet that is still queued when its sender stops listening.</summary>
        private const double ContendedMargin = 1;

        /// <summary>The rate falls no further below the stated ones than this factor, so that no sensor sleeps for ever.</summary>
        private const double RateLimit = 100;

        private readonly double round = sensor.Scenario.Get(Model.Keys.RoundSeconds);
        private readonly double probingRange = RangeOf(sensor.Scenario);
        private readonly double wantedRate = sensor.Scenario.Get(ProbeRate);
        private double rate = sensor.Scenario.Get(WakeRate);
        private Stage stage;

        /// <summary>Of its sleep, what is left for later rounds; null before its first.</summary>
        private double? sleepLeft;

        private int latestRound;
        private int probesSent;
        private bool isAnswered;
        private double? highestRate;
        private double? heededRate;
        private double worksSince;
        private double countStart;
        private int probesCounted;
        private SensorId? lastProber;
        private double lastProbe;
        private double? probedRate;
        private bool owesReply;

        private enum Stage
        {
            Sleeping,
            Probing,
            Working,
        }

        private double Listening => Math.Min(round / 20, Math.Max(UsualListening, 4 * ProbesInWaking * sensor.Airtime(sensor.Scenario.InfoBits)));

        /// <summary>A waking must fit into its round, so sleep timers stand still from here to the next.</summary>
        private double LastWaking => round - (2 * Listening) - (sensor.Scenario.PacketsContend ? Math.Min(ContendedMargin, round / 4) : 0);

        private double SecondsOfRun => ((sensor.Round - 1) * round) + sensor.Now;

        // One that was drained, and has harvested, starts as a sleeper again.
        public override void OnRoundStart()
        {
            if (sensor.Round > latestRound + 1)
            {
                stage = Stage.Sleeping;
                sleepLeft = null;
            }

            latestRound = sensor.Round;
        }

        public override void OnDecision() => sensor.SetState(stage == Stage.Working, stage == Stage.Working ? "it works until it is drained" : "its sleep goes on");

        public override void OnSensing()
        {
            if (stage == Stage.Sleeping)
            {
                SleepFor(sleepLeft ?? RandomSleep());
            }
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            switch (packet)
            {
                case Probe probe when stage == Stage.Working && IsNear(probe.Position):
                    OnProbe(origin);
                    break;
                case Reply reply when stage == Stage.Probing && IsNear(reply.Position):
                    isAnswered = true;
                    highestRate = highestRate > reply.ProbedRate ? highestRate : reply.ProbedRate ?? highestRate;
                    break;
                case Reply reply when stage == Stage.Working && IsNear(reply.Position) && (reply.WorksSince, origin.Index).CompareTo((worksSince, sensor.Id.Index)) < 0:
                    Sleep("a worker nearby has worked for longer");
                    break;
            }
        }

        public override void OnTimer()
        {
            switch (stage)
            {
                case Stage.Sleeping:
                    stage = Stage.Probing;
                    probesSent = 0;
                    isAnswered = false;
                    highestRate = null;
                    sensor.SetRadio(isOn: true);
                    SendProbe();
                    break;
                case Stage.Probing when isAnswered:
                    AdjustRate();
                    Sleep("a worker has answered its probe");
                    break;
                case Stage.Probing when probesSent < ProbesInWaking:
                    SendProbe();
                    break;
                case Stage.Probing:
                    Work();
                    break;
                case Stage.Working:
                    owesReply = false;
                    sensor.Broadcast(new Reply(sensor.Position, probedRate, worksSince, sensor.Scenario.InfoBits));
                    break;
            }
        }

        private bool IsNear(Point other) => other.IsWithin(probingRange, sensor.Position);

        private double RandomSleep() => -PortableMath.Log(1 - sensor.NextRandom()) / rate;

        /// <summary>A worker tells one measurement many times. Heeding it each time would overshoot, and leave sleepers asleep for good.</summary>
        private void AdjustRate()
        {
            if (highestRate is { } measured && measured != heededRate)
            {
                heededRate = measured;
                var firstRate = sensor.Scenario.Get(WakeRate);
                rate = Math.Clamp(rate * wantedRate / measured, Math.Min(firstRate, wantedRate) / RateLimit, Math.Max(firstRate, wantedRate));
            }
        }

        private void SendProbe()
        {
            probesSent++;
            sensor.Broadcast(new Probe(sensor.Position, sensor.Scenario.InfoBits));
            sensor.SetTimer(Listening / ProbesInWaking);
        }

        private void OnProbe(SensorId prober)
        {
            var isRepeat = prober == lastProber && SecondsOfRun - lastProbe <= Listening;
            lastProber = prober;
            lastProbe = SecondsOfRun;
            if (!isRepeat && ++probesCounted == ProbesCounted)
            {
                probedRate = ProbesCounted / (SecondsOfRun - countStart);
                countStart = SecondsOfRun;
                probesCounted = 0;
            }

            if (!owesReply && sensor.Now < LastWaking + Listening)
            {
                owesReply = true;
                sensor.SetTimer(sensor.NextRandom() * Listening / ProbesInWaking / 2);
            }
        }

        private void Work()
        {
            stage = Stage.Working;
            worksSince = countStart = SecondsOfRun;
            probesCounted = 0;
            probedRate = null;
            owesReply = false;
            sensor.SetState(active: true, "no worker has answered its probes");
        }

        private void Sleep(string reason)
        {
            stage = Stage.Sleeping;
            sensor.SetState(active: false, reason);
            sensor.CancelTimer();
            SleepFor(RandomSleep());
        }

        private void SleepFor(double seconds)
        {
            var inThisRound = Math.Max(0, LastWaking - sensor.Now);
            sleepLeft = seconds - inThisRound;
            if (sleepLeft < 0)
            {
                sensor.SetTimer(seconds);
            }
        }
    }
}
