using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Takes the tiles of one patch through its rounds, in conservative windows. A window runs from the earliest pending event
/// until the first moment at which anything sent in it can arrive. A phase ends when no tile has anything pending.
/// </summary>
/// <param name="send">Gives a tile a command, which it answers with its <see cref="TileState"/>.</param>
/// <param name="warn">Is told of a plugin that seems to have a bug.</param>
internal sealed class WindowSynchronizer(Patch patch, int tiles, Action<ITileCommand> send, Action<string>? warn = null)
{
    private readonly RunRules rules = patch.Rules;
    private readonly RoundGuard guard = new(patch, warn);
    private readonly long?[] nextEvent = new long?[tiles];
    private readonly List<ISignal>[] arriving = [.. Enumerable.Range(0, tiles).Select(_ => new List<ISignal>())];
    private readonly List<RoundAccount> accounts = [];
    private TileFault? fault;
    private Phase phase;
    private long now;
    private int unanswered;

    public Attendance Attendance { get; } = new(patch);

    /// <summary>An overlapping tile has no use for it, since its run adds up the reports.</summary>
    public PatchLog Log => field ??= new PatchLog(patch, Attendance);

    public int Round { get; private set; }

    /// <summary>Starts the next round; false if there is none.</summary>
    public bool TryStartRound() => TryStartRound(Attendance.IsAnyoneLeft, rules.StopsAtFirstDeath && Attendance.HasSeenDeath);

    /// <summary>The same, by what is known of more sensors than the patch has.</summary>
    public bool TryStartRound(bool isAnyoneLeft, bool hasSeenDeath)
    {
        // The field's first death is no later than this patch's.
        var isStopped = Round == rules.Plan.LastRound || (rules.StopsAtFirstDeath && hasSeenDeath);
        if (isStopped || !isAnyoneLeft)
        {
            return false;
        }

        guard.AllowRoundAfter(Round, patch.HasMargin ? 0 : Log.ScheduleRows);
        Round++;
        phase = Phase.Exchange;
        now = 0;
        var standings = Attendance.StandingsIn(Round);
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

        Attendance.EndRound();
        if (!patch.HasMargin)
        {
            var (active, participants) = Log.AddRound(accounts);
            guard.NoteRound(active, participants);
        }

        accounts.Clear();
        return new RoundEnd(merger?.Whole(), null);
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
