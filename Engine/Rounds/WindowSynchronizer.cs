using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Takes the tiles of one patch through its rounds, in conservative windows. A window runs from the earliest pending event
/// until the first moment at which anything sent in it can arrive. A phase ends when no tile has anything pending.
/// </summary>
/// <param name="send">Gives a tile a command, which it answers with its <see cref="TileState"/>.</param>
internal sealed class WindowSynchronizer(Patch patch, int tiles, Action<ITileCommand> send)
{
    private const int IdleRoundsBeforeWarning = 200;

    private readonly RunRules rules = patch.Rules;
    private readonly long?[] nextEvent = new long?[tiles];
    private readonly List<ISignal>[] arriving = [.. Enumerable.Range(0, tiles).Select(_ => new List<ISignal>())];
    private readonly List<RoundAccount> accounts = [];
    private TileFault? fault;
    private Phase phase;
    private long now;
    private int unanswered;

    public PatchLog Log { get; } = new(patch);

    public int Round { get; private set; }

    /// <summary>Is told of a plugin that seems to have a bug.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Starts the next round; false if there is none.</summary>
    public bool TryStartRound()
    {
        // The field's first death is no later than this patch's.
        var isStopped = Round == rules.Plan.LastRound || (rules.StopsAtFirstDeath && Log.HasSeenDeath);
        if (isStopped || !Log.IsAnyoneLeft)
        {
            return false;
        }

        CheckLimits();
        Round++;
        phase = Phase.Exchange;
        now = 0;
        var standings = Log.StandingsIn(Round);
        SendAll(tile => new BeginRound(tile, HorizonAfter(now), Round, standings.Items));
        return true;
    }

    /// <returns>How the round ended; null while it goes on.</returns>
    public RoundEnd? Accept(TileState state)
    {
        Note(state);

        // Other tiles may hang as well, so a hang waits for none of them.
        if (tiles > 1 && state.Fault?.Fault is { Kind: FaultKind.Hang } hang)
        {
            return new RoundEnd(null, hang);
        }

        if (--unanswered > 0)
        {
            return null;
        }

        if (accounts.Count > 0)
        {
            return CloseRound();
        }

        if (fault is null)
        {
            GoOn();
        }
        else
        {
            SendAll(tile => new CloseRound(tile));
        }

        return null;
    }

    // An overrun has no instant of its own: it is found after all others.
    private static (long Time, int Sensor) OrderOf(TileFault failed) =>
        (failed.Fault.Kind == FaultKind.Overrun ? long.MaxValue : failed.Fault.Time, failed.Fault.Sensor);

    private void CheckLimits()
    {
        var hasTooManyRows = rules.Plan.KeepsDetail && Log.ScheduleRows > Limits.SensorRoundsInFullDetail;
        if (Round == Limits.Rounds || hasTooManyRows)
        {
            throw new InputException(
                $"Sensors were still alive after {Round:N0} rounds, past the limit of {Limits.Rounds:N0} rounds "
                + $"or {Limits.SensorRoundsInFullDetail:N0} rows in full detail. Raise energy.active, or set stop.max_rounds.");
        }

        if (rules.Plan.KeepsHistory)
        {
            SensorHistory.CheckSize(patch.SensorCount, Round + 1);
        }
    }

    private void Note(TileState state)
    {
        now = Math.Max(now, state.Now);
        nextEvent[state.Tile] = state.Next;
        foreach (var crossing in state.Crossings)
        {
            arriving[crossing.Tile].Add(crossing.Signal);
        }

        if (state.Fault is { } failed && (fault is null || OrderOf(failed).CompareTo(OrderOf(fault)) < 0))
        {
            fault = failed;
        }

        if (state.Account is { } account)
        {
            accounts.Add(account);
        }
    }

    private long EndOfRound()
    {
        if (phase != Phase.Sensing)
        {
            return now;
        }

        // Within a phase an instant has one step for each sensor, so the end comes after the last.
        return rules.Protocol.ActsWhileSensing ? rules.RoundNanoseconds : now + 1;
    }

    private void GoOn()
    {
        var earliest = EarliestEvent();
        if (earliest is { } late && rules.CutsOffAt(late))
        {
            Array.ForEach(arriving, waiting => waiting.Clear());
            SendAll(tile => new EndRound(tile, rules.RoundNanoseconds));
        }
        else if (earliest is { } start)
        {
            OpenWindow(start);
        }
        else if (phase == Phase.Exchange)
        {
            phase = Phase.Decision;
            SendAll(tile => new BeginDecision(tile, HorizonAfter(now), now));
        }
        else if (phase == Phase.Decision && rules.HasEventsWhileSensing)
        {
            phase = Phase.Sensing;
            SendAll(tile => new BeginSensing(tile, HorizonAfter(now), now));
        }
        else
        {
            SendAll(tile => new EndRound(tile, EndOfRound()));
        }
    }

    // A transmission is pending in its sender's tile too, so those that wait here need no look.
    private long? EarliestEvent()
    {
        long? earliest = null;
        foreach (var next in nextEvent)
        {
            earliest = Instants.Earlier(earliest, next);
        }

        return earliest;
    }

    private void OpenWindow(long start)
    {
        // Past the round's end, the tiles only name who is late.
        var isLate = start >= rules.RoundNanoseconds;
        var horizon = isLate ? start + 1 : HorizonAfter(start);
        for (var tile = 0; tile < tiles; tile++)
        {
            var waiting = arriving[tile];
            waiting.RemoveAll(sent => sent.Arrival >= rules.RoundNanoseconds);
            if (nextEvent[tile] < horizon || waiting.Count > 0)
            {
                Send(new Advance(tile, horizon, [.. waiting]));
                waiting.Clear();
            }
        }
    }

    private long HorizonAfter(long start) => tiles == 1 ? rules.RoundNanoseconds : Math.Min(rules.LookaheadFrom(start), rules.RoundNanoseconds);

    private RoundEnd CloseRound()
    {
        var merger = rules.Plan.Traces(Round) ? new TraceMerger(rules.Plan.Trace!, accounts.ConvertAll(account => account.Trace!)) : null;
        if (fault is not null)
        {
            var found = fault.Fault.Kind == FaultKind.Overrun ? fault with { Fault = fault.Fault with { Time = now } } : fault;
            return new RoundEnd(merger?.UpTo(found), found.Fault);
        }

        Log.AddRound(accounts);
        accounts.Clear();
        WarnIfIdle();
        return new RoundEnd(merger?.Whole(), null);
    }

    private void WarnIfIdle()
    {
        if (Log.RoundsWithNobodyAwake == IdleRoundsBeforeWarning && !rules.Protocol.IsBuiltIn)
        {
            Warn?.Invoke(
                $"{rules.Protocol.Name} has woken nobody in one of its regions for {IdleRoundsBeforeWarning} rounds. "
                + "Sleeping sensors hardly drain, so such a run goes on for thousands of rounds. "
                + "Wake some sensors even when few are left, or set stop.max_rounds.");
        }
    }

    private void SendAll(Func<int, ITileCommand> commandFor)
    {
        for (var tile = 0; tile < tiles; tile++)
        {
            Send(commandFor(tile));
        }
    }

    private void Send(ITileCommand command)
    {
        unanswered++;
        send(command);
    }
}

/// <param name="Trace">A <see cref="TraceBlock"/>, if the round is traced.</param>
/// <param name="Fault">Null if the run can go on.</param>
internal sealed record RoundEnd(byte[]? Trace, ProtocolFault? Fault);
