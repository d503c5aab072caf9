using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>After Vu's DESK, for 1-coverage. docs/protocols.md says where it differs, and why it loses no area.</summary>
internal sealed class Desk : Protocol
{
    /// <summary>In seconds. With it, about as many sensors stay awake as on the ideal radio.</summary>
    private const double WindowUnderContention = 20;

    public override string Name => "desk";

    public override string Description => "Energy-weighted timers wake sensors; one sleeps when no neighbour's perimeter needs it. Localized.";

    public override bool IsLocalized => true;

    public override IReadOnlyList<ScenarioKey> Keys => [DecisionWindow.Key];

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => [.. Model.Keys.OfExactSolver, Model.Keys.ComputeEnergy];

    public override int ShortestPacketBits(Scenario scenario) => Math.Min(scenario.InfoBits, scenario.OrderBits);

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor);

    internal override double UsualMargin(Scenario scenario) => scenario.PacketsContend ? double.PositiveInfinity : 14;

    public override IEnumerable<string> Warnings(Scenario scenario, int fullestRegion)
    {
        var window = scenario.Get(DecisionWindow.Key);
        var suitable = Math.Min(WindowUnderContention, scenario.Get(Model.Keys.RoundSeconds) / 3);
        if (DeskNotices.AreNeededOn(scenario) && window < suitable / 2)
        {
            yield return $"With CSMA/CA and a protocol.window of {window} s, most desk sensors wake before their neighbours can ask them to sleep."
                + Advice.Line("to give them time", (DecisionWindow.Key, suitable));
        }
    }

    /// <summary>A sensor whose disk overlaps this one's.</summary>
    /// <param name="Arc">The part of this sensor's perimeter in its disk.</param>
    private record struct Neighbour(Point Position, Arc Arc)
    {
        public bool NeedsUs { get; set; } = true;

        /// <summary>It has decided, or has been asked to sleep.</summary>
        public bool IsSettled { get; set; }
    }

    private sealed class Logic(ISensor sensor) : SensorLogic
    {
        /// <summary>The share of the window that is random, so that equal sensors do not wake together.</summary>
        private const double Jitter = 0.01;

        private const int BitsOfGap = 32;

        private readonly double range = sensor.Scenario.SensingRange;
        private readonly double window = sensor.Scenario.Get(DecisionWindow.Key);
        private readonly double activeJ = sensor.Scenario.Get(Model.Keys.ActiveEnergy);
        private readonly Point position = sensor.Position;
        private readonly AskToSleep ask = new(sensor.Scenario.OrderBits);
        private readonly Perimeter perimeter = new();

        /// <summary>The indices of <see cref="neighbours"/>, apart from them so that a search reads little memory.</summary>
        private readonly List<int> indices = [];
        private readonly List<Neighbour> neighbours = [];

        /// <summary>Null where notices are sent at once.</summary>
        private readonly DeskNotices? notices = DeskNotices.AreNeededOn(sensor.Scenario) ? new DeskNotices(sensor) : null;

        private int neededBy;
        private bool? isActive;
        private bool isCentreCovered;
        private double decisionStart;
        private double jitter;
        private double wakeAt;

        /// <summary>The sensor's one timer serves both its notices and its waking.</summary>
        private bool IsNoticeNext => notices?.Due is { } due && (isActive is not null || due < wakeAt);

        public override void OnRoundStart()
        {
            indices.Clear();
            neighbours.Clear();
            indices.EnsureCapacity(sensor.Neighbours);
            neighbours.EnsureCapacity(sensor.Neighbours);
            neededBy = 0;
            isActive = null;
            isCentreCovered = false;
            perimeter.Reset();
            perimeter.CoverOutside(sensor.Region, position, range);
            sensor.Broadcast(new Hello(position, sensor.Scenario.InfoBits));
        }

        public override void OnDecision()
        {
            (decisionStart, jitter) = (sensor.Now, sensor.NextRandom());
            AskThoseNotNeeded();
            WaitOrSleep();
            SetTimer();
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            if (packet is Hello peer)
            {
                Meet(origin, peer.Position);
            }
            else if (isActive != false && indices.IndexOf(origin.Index) is >= 0 and var place)
            {
                Hear(packet, ref CollectionsMarshal.AsSpan(neighbours)[place]);
                WaitOrSleep();
                SetTimer();
            }
        }

        public override void OnTimer()
        {
            if (IsNoticeNext)
            {
                notices!.Send();
            }
            else
            {
                isActive = true;
                sensor.SetState(active: true, "its timer ran out while it was needed");
                sensor.Broadcast(new Activate(ask.Bits));
            }

            SetTimer();
        }

        private void SetTimer()
        {
            if (IsNoticeNext)
            {
                sensor.SetTimer(Math.Max(0, notices!.Due!.Value - sensor.Now));
            }
            else if (isActive is null)
            {
                sensor.SetTimer(Math.Max(0, wakeAt - sensor.Now));
            }
        }

        private void Meet(SensorId other, Point at)
        {
            if (at.SquaredDistanceTo(position) < 4 * range * range)
            {
                indices.Add(other.Index);
                neighbours.Add(new Neighbour(at, Arc.CoveredBy(at, position, range)));
                neededBy++;
            }
        }

        private void Hear(Packet notice, ref Neighbour neighbour)
        {
            neighbour.IsSettled |= notice is Activate or GoToSleep;
            if (notice is Activate)
            {
                CountOn(neighbour);
            }
            else if (neighbour.NeedsUs && (notice is not AskAllToSleep request || !ReachesAny(request.Gaps, neighbour.Position)))
            {
                neighbour.NeedsUs = false;
                neededBy--;
            }
        }

        /// <summary>Whether its disk reaches into any of these gaps in another's perimeter.</summary>
        private bool ReachesAny(Arc[] gaps, Point other)
        {
            var reached = Arc.CoveredBy(position, other, range);
            var inReach = new Perimeter();
            if (other != position)
            {
                inReach.Cover(new Arc(reached.To, reached.From));
            }

            return Array.Exists(gaps, inReach.HasGapIn);
        }

        private void CountOn(Neighbour active)
        {
            // Sensors on one spot share a perimeter. They must not vouch for it to each other, or both would hide a hole beside it.
            if (active.Position != position)
            {
                isCentreCovered |= active.Position.IsWithin(range, position);
                if (perimeter.Cover(active.Arc))
                {
                    AskThoseNotNeeded();
                }
            }
            else if (isActive is null)
            {
                Sleep("a sensor on the same spot is active");
            }
        }

        private void AskThoseNotNeeded()
        {
            var all = CollectionsMarshal.AsSpan(neighbours);
            for (var place = 0; place < all.Length; place++)
            {
                if (!all[place].IsSettled && !perimeter.HasGapIn(all[place].Arc))
                {
                    all[place].IsSettled = true;
                    Ask(new SensorId(indices[place]));
                }
            }
        }

        private void Ask(SensorId neighbour)
        {
            if (notices is null)
            {
                sensor.Send(neighbour, ask);
            }
            else
            {
                notices.Tell(new AskAllToSleep([.. perimeter.Gaps], ask.Bits + (BitsOfGap * perimeter.Gaps.Count)));
            }
        }

        private void WaitOrSleep()
        {
            if (isActive is not null)
            {
                return;
            }

            if (neededBy == 0 && isCentreCovered)
            {
                Sleep("no neighbour needs it");
                return;
            }

            // The more neighbours need it and the longer it can last, the sooner it wakes.
            var roundsLeft = Math.Max(1, sensor.EnergyJ / Math.Max(activeJ, 1e-12));
            var wait = window * (((1 - Jitter) / Math.Sqrt(Math.Max(1, neededBy) * roundsLeft)) + (Jitter * jitter));
            wakeAt = decisionStart + wait;
        }

        private void Sleep(string reason)
        {
            isActive = false;
            sensor.CancelTimer();
            sensor.SetState(active: false, reason);
            if (notices is null)
            {
                sensor.Broadcast(new GoToSleep(ask.Bits));
            }
            else
            {
                notices.Tell(new GoToSleep(ask.Bits));
            }
        }
    }
}
