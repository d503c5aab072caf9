using System.Numerics;
using System.Runtime.CompilerServices;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors;

/// <summary>DiLCO's phases in one sensor: INFO, election, and the leader's orders.</summary>
/// <param name="taskFor">What a leader asks the solver, given its table in deployment order.</param>
internal sealed class LeaderLogic(ISensor sensor, Func<ISensor, IReadOnlyList<Info>, ISolverTask> taskFor) : SensorLogic
{
    /// <summary>A follower's trace shows the top of its ranking; a leader's shows all of it.</summary>
    private const int RanksTracedByFollower = 5;

    private readonly int infoBits = sensor.Scenario.InfoBits + OwnDisk.BitsOn(sensor.Scenario);
    private readonly double? range = OwnDisk.RangeToTell(sensor);
    private readonly double? heading = OwnDisk.HeadingToTell(sensor);

    /// <summary>A flood's orders need their relays.</summary>
    private readonly bool switchesOff = new TimeCosts(sensor.Scenario).SwitchesOffAfterOrder && !sensor.Scenario.Floods;

    /// <summary>Whole only for a leader, or in a trace.</summary>
    private readonly List<Info> table = [];

    private bool keepsTable;

    /// <summary>Itself, and those that it has heard.</summary>
    private int known;

    private Rank best;
    private Rank? obeyed;

    /// <summary>The turns that it was last given, a bit a round from this one on.</summary>
    private ulong plan;

    /// <summary>The same turns with their modes; null where there is just one.</summary>
    private Rota? planWithModes;
    private int latestRound;

    private SchedulerMemory? memory;

    /// <summary>In the rounds between, nothing is sent and the last order holds.</summary>
    public int RoundsPerExchange { get; init; } = 1;

    /// <summary>Orders hold a sensor's later turns, and its INFO tells them back, so that any leader can take the plan over.</summary>
    public bool CarriesPlan { get; init; }

    /// <summary>Null where a lost order stays lost.</summary>
    public OrderRepair? Repair { get; init; }

    /// <summary>Is told of each other sensor's INFO.</summary>
    public Action<Info>? OnInfo { get; init; }

    /// <summary>Is asked when the leader has its decision. The sensors tell it back in their next INFO.</summary>
    public Func<SchedulerMemory?>? MemoryForOrders { get; init; }

    private bool Exchanges => (sensor.Round - 1) % RoundsPerExchange == 0;

    /// <summary>A plan on the air: a length byte, and whole bytes up to its last turn.</summary>
    public static int BitsOf(ulong turns) => 8 + (8 * ((71 - BitOperations.LeadingZeroCount(turns)) / 8));

    public static Site SiteOf(ISensor leader, IReadOnlyList<Info> table) =>
        new(leader.Region, [.. table.Select(peer => OwnDisk.Heard(leader, peer.Position, peer.Range, peer.Heading))], leader.Targets)
        {
            EnergiesJ = leader.Scenario.Modes.Count > 1 ? [.. table.Select(peer => peer.EnergyJ)] : null,
        };

    public override void OnRoundStart()
    {
        // A sensor that harvests may have been drained for some rounds.
        var passed = sensor.Round - latestRound;
        plan = passed < 64 ? plan >> passed : 0;
        for (var round = 0; round < passed && planWithModes?.Length > 0; round++)
        {
            planWithModes = planWithModes.Next();
        }

        latestRound = sensor.Round;
        if (!Exchanges)
        {
            return;
        }

        var bits = infoBits + (CarriesPlan ? BitsOf(plan) + SensorModes.BitsOf(planWithModes) : 0);
        var own = new Info(sensor.Id, sensor.Position, sensor.EnergyJ, sensor.Neighbours, bits, CarriesPlan ? plan : null)
        {
            Range = range,
            Heading = heading,
            PlanWithModes = CarriesPlan ? planWithModes : null,
            Memory = memory,
        };
        table.Clear();
        table.Add(own);
        keepsTable = true;
        known = 1;
        best = RankOf(own);
        obeyed = null;
        Repair?.StartRound();
        sensor.Announce(own);
    }

    public override void OnPacket(Packet packet, SensorId origin)
    {
        if (packet is Info peer)
        {
            Note(peer);
        }
        else if (packet is ActiveSleep order)
        {
            Obey(order);
        }
        else if (packet is AskForOrder ask)
        {
            Repair?.Answer(ask, best);
        }
    }

    public override void OnTimer() => Repair?.Ask(best.Sensor, known);

    public override void OnElection()
    {
        if (Exchanges)
        {
            sensor.Elect(best.Sensor, !sensor.IsTraced ? null : new
            {
                Candidates = table.Count,
                Ranking = table.Select(RankOf).OrderDescending().Take(best.Sensor == sensor.Id ? table.Count : RanksTracedByFollower),
            });
        }
    }

    public override void OnDecision()
    {
        if (!Exchanges && obeyed is { } leader)
        {
            sensor.Take(planWithModes?.ModeIn(0) ?? (int)(plan & 1), "an earlier order", leader.Sensor);
        }
        else if (Exchanges && best.Sensor == sensor.Id)
        {
            // The order in which packets arrived must not decide among equal covers.
            table.Sort(static (a, b) => a.Sensor.Index.CompareTo(b.Sensor.Index));
            sensor.Solve(taskFor(sensor, table));
        }
        else if (Exchanges)
        {
            Repair?.AwaitOrder(known);
        }
    }

    public override void OnSolved(Decision decision)
    {
        var decided = MemoryForOrders?.Invoke();
        var usualBits = sensor.Scenario.OrderBits + RoundsPerExchange - 1;
        var hasModes = sensor.Scenario.Modes.Count > 1;
        var tellsLaterTurns = CarriesPlan || RoundsPerExchange > 1;
        for (var place = 0; place < table.Count; place++)
        {
            var later = decision.Turns[place] >> 1;
            var withModes = hasModes ? decision.RotaOf(place) : null;
            var bits = usualBits + (CarriesPlan ? BitsOf(later) : 0) + SensorModes.BitsOf(withModes);
            var order = new ActiveSleep(best, decision.IsActive(place), bits, tellsLaterTurns ? later : null)
            {
                Memory = decided,
                PlanWithModes = withModes,
            };
            Repair?.Remember(table[place], order);
            if (table[place].Sensor == sensor.Id)
            {
                Obey(order);
            }
            else
            {
                sensor.Send(table[place].Sensor, order);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rank RankOf(Info info) => new(info.Sensor, info.Neighbours, info.EnergyJ);

    private void Note(Info peer)
    {
        known++;
        OnInfo?.Invoke(peer);
        var rank = RankOf(peer);
        if (rank.Beats(best))
        {
            best = rank;
            keepsTable = sensor.IsTraced;
        }

        if (keepsTable)
        {
            table.Add(peer);
        }
    }

    private void Obey(ActiveSleep order)
    {
        if (obeyed is not { } earlier || order.Leader.Beats(earlier))
        {
            obeyed = order.Leader;
            plan = (order.Later << 1) ?? 0;
            planWithModes = order.PlanWithModes;
            memory = order.Memory ?? memory;
            var mode = planWithModes?.ModeIn(0) ?? (order.Active ? 1 : 0);
            sensor.Take(mode, order.Leader.Sensor == sensor.Id ? "its own decision" : "an order", order.Leader.Sensor);
        }

        if (Repair is not null && !best.Beats(order.Leader))
        {
            sensor.CancelTimer();
        }

        // A better leader's order may still come, and a leader may be asked for a lost one.
        var mayBeAsked = Repair is not null && best.Sensor == sensor.Id;
        if (switchesOff && !best.Beats(order.Leader) && !mayBeAsked)
        {
            sensor.SetRadio(false);
        }
    }
}
