using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>
/// The cluster's counterpart of <see cref="LocalRuns"/>. A worker dies with many runs on it, and any may be the cause.
/// So on its last try a run is the only such suspect on its worker, and is given up if that worker dies too.
/// </summary>
internal sealed class RunDispatcher(DispatchContext context) : WorkDispatcher(context)
{
    /// <summary>With more suspects for each worker and no other run left, trying them one by one would leave most threads idle for long.</summary>
    private const int MostSuspectsInLine = 4;

    private readonly Dictionary<int, CrashCounts> crashesByRun = [];
    private readonly HashSet<long> reportedDeaths = [];

    /// <summary>The suspects that share their worker with others. If it dies, that proves nothing against any of them.</summary>
    private readonly HashSet<int> crowded = [];

    private Capacity? capacity;
    private bool hasAllRuns;
    private bool hasTriedCrowd;

    public override void Take(object message)
    {
        switch (message)
        {
            case AllRunsOpened:
                hasAllRuns = true;
                break;
            case AboutRun { Payload: SimulateRun request }:
                // A built-in protocol is hardly ever the cause, so one death does not make its runs suspects.
                var isFromPlugin = Workers.Needs.Builds.ContainsKey(request.Scenario.Get(Keys.Protocol));
                crashesByRun[request.Run] = new CrashCounts(isFromPlugin ? 2 : 3);
                Queue(request);
                break;
            case AboutRun word:
                Send(word.Run, word.Payload);
                break;
        }
    }

    protected override void OnWorkers()
    {
        Workers.LogObjections();
        CrowdSuspectsIfNothingElseIsLeft();
        var usable = Workers.Usable;
        var latest = new Capacity(usable.Count, usable.Sum(worker => worker.Threads), usable.Sum(worker => worker.Bytes), (2 * Room) + WaitingApart.Count);
        if (latest != capacity && latest.Workers > 0)
        {
            capacity = latest;
            Report(latest);
        }
    }

    protected override void OnNews(WorkItem item, IPayload news, string worker)
    {
        if (news is WorkerDied death)
        {
            crashesByRun[item.Number].Add(death.Worker, death.Process);
            ReportDeath(death.Worker, death.Process, "Its tiles start again elsewhere.");
            return;
        }

        if (news is RunFinished finished)
        {
            Tally.AddRun(worker, finished.Work);
        }

        Tell(item.Number, news);
    }

    protected override void OnLost(WorkItem item, WorkerStatus? dead)
    {
        var crashes = crashesByRun[item.Number];
        var wasInCrowd = crowded.Remove(item.Number);
        if (dead is not null && !wasInCrowd)
        {
            crashes.Add(dead.Address, dead.Process);
        }

        if (dead is not null)
        {
            var caution = crashes.Left > 1 ? "" : " One of them may have crashed it, so each worker gets them one at a time, beside other runs.";
            ReportDeath(dead.Address, dead.Process, $"Its unfinished runs start again elsewhere.{caution}");
        }

        if (crashes.Verdict is { } givenUp)
        {
            Tell(item.Number, givenUp);
        }
        else
        {
            Queue((SimulateRun)item.Request);
        }
    }

    protected override void OnStall(string why)
    {
        var suspects = UnderWay.Where(item => crashesByRun[item.Number].Left == 1).Select(item => $"run {item.Number}").ToList();
        var blame = suspects.Count == 0 ? "" : $" A worker had died before while computing {Wording.List(suspects)}, which may be crashing them.";
        Report(new AbortJob(new SimulationException(why + blame)));
    }

    // Only once: if a worker dies under the crowd, one of them is very likely the cause.
    private void CrowdSuspectsIfNothingElseIsLeft()
    {
        if (hasTriedCrowd || !hasAllRuns || AreOthersWaiting || WaitingApart.Count <= MostSuspectsInLine * Math.Max(1, Workers.Usable.Count))
        {
            return;
        }

        hasTriedCrowd = true;
        var suspects = WaitingApart.ToList();
        crowded.UnionWith(suspects.Concat(UnderWay.Where(item => item.Placing == Placing.Apart)).Select(item => item.Number));
        foreach (var suspect in suspects)
        {
            LetIn(suspect);
        }
    }

    private void ReportDeath(string worker, long process, string consequence)
    {
        if (reportedDeaths.Add(process))
        {
            Report(new JobNote($"Worker {Wording.Printable(worker)} was lost. {consequence}"));
        }
    }

    private void Queue(SimulateRun request)
    {
        var left = crashesByRun[request.Run].Left;
        Add(new WorkItem(request.Run, request with { DeathsAllowed = left }, left == 1 ? Placing.Apart : Placing.WhenThereIsRoom));
    }

    private void Tell(int run, IPayload news)
    {
        if (news is ILastWord)
        {
            crashesByRun.Remove(run);
        }

        Report(new AboutRun(run, news));
    }
}
