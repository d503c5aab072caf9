using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Engine;

/// <summary>A decision that the solver has made, and that its sensor still has to spend the time for.</summary>
/// <param name="From">In nanoseconds of the round, as <paramref name="Due"/> is.</param>
internal sealed record Computation(Decision Decision, long From, long Due);

/// <param name="Event">The name of its reception in the trace.</param>
internal readonly record struct HeldPacket(Packet Packet, SensorId Origin, long? Event);

/// <summary>Decisions, and the time that they take.</summary>
internal sealed partial class SensorNode
{
    /// <summary>While this is set, the step is not over: <see cref="Resume"/> continues it.</summary>
    public ISolverTask? WaitingFor { get; private set; }

    private bool IsComputing => WaitingFor is not null || round.Computation is not null;

    /// <summary>Its packets and its timer wait until it has the answer.</summary>
    private bool HoldsCallbacks => rules.HoldsCallbacksWhileComputing && IsComputing;

    public void Solve(ISolverTask task)
    {
        ArgumentNullException.ThrowIfNull(task);
        if (round.Solver.Decisions >= round.Allowance.Timers)
        {
            var what = $"it asks the solver again after {round.Solver.Decisions:N0} answers in this round: an endless loop.";
            throw RaiseStorm(what, round.Allowance.Timers);
        }

        if (IsComputing)
        {
            throw new InvalidOperationException("Solve was called again before OnSolved.");
        }

        WaitingFor = task;
        var joules = battery.Compute(Scenario.Get(Keys.ComputeEnergy));
        round.SolveEvent = trace?.Add(EventOf(EventKind.Solve, joules: joules));
    }

    /// <param name="seconds">The solver's wall time.</param>
    public void Resume(Decision decision, double seconds)
    {
        WaitingFor = null;
        Callback = nameof(SensorLogic.OnSolved);
        round.Solver = round.Solver.Plus(TallyOf(decision, seconds));
        if (rules.ComputeTime is not { } time)
        {
            trace?.AddAsCause(EventOf(EventKind.Solved, cause: round.SolveEvent, detail: DetailOf(decision)));
            Calling(nameof(SensorLogic.OnSolved)).OnSolved(decision);
        }
        else if (!hasFailed)
        {
            var duration = RunRules.Nanoseconds(time.SecondsFor(decision.Turns.Count, decision.Steps));
            round.Computation = new Computation(decision, now, now + Math.Max(1, duration));
        }
    }

    private static SolverTally TallyOf(Decision decision, double seconds) => new(1, decision.Proof == Proof.Unproven ? 1 : 0, decision.Gap, seconds)
    {
        Heuristic = decision.Proof == Proof.Heuristic ? 1 : 0,
    };

    /// <param name="spent">Null where decisions take no time.</param>
    private static object DetailOf(Decision decision, SolverTally? spent = null, double? neededSeconds = null) => new
    {
        decision.Method,
        Sensors = decision.Turns.Count,
        Active = Enumerable.Range(0, decision.Turns.Count).Count(decision.IsActive),
        decision.Objective,
        decision.Proof,
        decision.Gap,
        decision.Nodes,
        Steps = spent is null ? (long?)null : decision.Steps,
        Seconds = spent?.ComputeSeconds,
        NeededSeconds = neededSeconds,
    };

    private void Hold(Transmission arrived)
    {
        round.Held ??= new Queue<HeldPacket>();
        round.Held.Enqueue(new HeldPacket(arrived.Packet, patch.IdOf(arrived.Origin), trace?.Cause));
    }

    /// <summary>Hands over a decision that is due, and then the packets that have waited for it, unless the step pauses.</summary>
    private void CatchUp()
    {
        if (round.Computation is { } done && done.Due == now)
        {
            StopComputing(now);
            Calling(nameof(SensorLogic.OnSolved)).OnSolved(done.Decision);
        }

        while (!IsPaused && !HoldsCallbacks && round.Held?.TryDequeue(out var held) == true)
        {
            trace?.Cause = held.Event;
            Calling(nameof(SensorLogic.OnPacket)).OnPacket(held.Packet, held.Origin);
        }
    }

    /// <summary>Pays for the time so far. A decision that is not due by then is given up.</summary>
    private void StopComputing(long end)
    {
        var (decision, from, due) = round.Computation!;
        round.Computation = null;
        var isLate = due > end || end == rules.RoundNanoseconds;
        var spent = new SolverTally { Late = isLate ? 1 : 0, ComputeSeconds = (end - from) / 1e9 };
        round.Solver = round.Solver.Plus(spent);
        var joules = battery.Compute(rules.ComputeWatts * spent.ComputeSeconds);
        if (trace is not null)
        {
            var detail = DetailOf(decision, spent, neededSeconds: isLate ? (due - from) / 1e9 : null);
            trace.AddAsCause(EventOf(EventKind.Solved, joules: joules, cause: round.SolveEvent, detail: detail));
        }
    }
}
