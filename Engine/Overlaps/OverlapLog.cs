using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Keeps the cores' accounts until their round is proven, and then adds them up as one tile's would be.</summary>
/// <param name="field">The whole of it.</param>
internal sealed class OverlapLog(Patch field, Tiling cores, Action<string>? warn) : IDisposable
{
    private readonly SubregionLog log = new(field, field.Regions[0]);
    private readonly RoundGuard guard = new(field, warn);
    private readonly PatchArray<int> coreOf = new([.. field.Sensors.Select(sensor => cores.TileOf(field.PositionOf(sensor)))]);
    private readonly Dictionary<(int Core, int Round), Spool.Entry> waiting = [];
    private readonly Spool spool = new();
    private readonly List<RoundTally> rounds = [];
    private readonly DelayHistogram delays = new();
    private long scheduleRows;
    private bool isAnyoneLeft;

    /// <summary>Those that are added up.</summary>
    public int Rounds => rounds.Count;

    public void Keep(CoreRound news)
    {
        if (news.Round > Rounds)
        {
            waiting[(news.Core, news.Round)] = spool.Add(news.Account);
        }
    }

    /// <summary>The core is simulated again, and may then end sooner.</summary>
    public void Forget(int core)
    {
        foreach (var key in waiting.Keys.Where(key => key.Core == core).ToList())
        {
            waiting.Remove(key);
        }
    }

    public void AddNextRound()
    {
        guard.AllowRoundAfter(Rounds, scheduleRows);
        var tapes = new ReportTape.Reader?[cores.Count];
        var losses = new List<LossTally>();
        isAnyoneLeft = false;
        for (var core = 0; core < cores.Count; core++)
        {
            if (waiting.Remove((core, Rounds + 1), out var entry))
            {
                var account = CoreAccounts.Unpack(spool.Take(entry));
                tapes[core] = new ReportTape.Reader(account);
                losses.AddRange(account.Losses);
                delays.Add(account.Delays);
                isAnyoneLeft |= account.IsAnyoneLeft;
            }
        }

        SubregionLog.InOrder(losses).ForEach(loss => log.AddLoss(loss));
        AddReports(tapes);
        var tally = log.FinishRound();
        rounds.Add(tally);
        guard.NoteRound(tally.Active, tally.Participants);
    }

    public SubregionFinished Result() => log.Result(stoppedEarly: isAnyoneLeft) with { Delays = delays.Take(), Rounds = rounds };

    public void Dispose() => spool.Dispose();

    private void AddReports(ReportTape.Reader?[] tapes)
    {
        for (var sensor = (PatchIndex)0; (int)sensor < field.SensorCount; sensor++)
        {
            if (tapes[coreOf[sensor]] is { } tape && tape.NextSensor == (int)sensor)
            {
                log.Add(tape.Read(log.RemainingJ(sensor)));
                scheduleRows++;
            }
        }
    }
}
