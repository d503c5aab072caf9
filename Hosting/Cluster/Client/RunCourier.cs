using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>
/// The cluster's counterpart of <see cref="LocalRuns"/>. A worker dies with many runs on it, and any may be the cause.
/// So each has its last try alone on a worker, and only the one that kills that worker too is given up.
/// </summary>
internal sealed class RunCourier(Desk desk) : Courier(desk)
{
    private readonly Dictionary<int, DeathToll> tolls = [];
    private Capacity? capacity;

    public override void Take(object message)
    {
        var (run, payload) = (AboutRun)message;
        if (payload is not SimulateRun request)
        {
            Send(run, payload);
            return;
        }

        // A built-in protocol is hardly ever the cause, so the first death is not worth the time of trying its runs alone.
        var isFromPlugin = Roster.Needs.Builds.ContainsKey(request.Scenario.Get(Keys.Protocol));
        tolls[run] = new DeathToll(isFromPlugin ? 2 : 3);
        Ship(request);
    }

    protected override void OnWorkers()
    {
        Roster.LogObjections();
        var latest = new Capacity(Roster.Usable.Count, Roster.Usable.Sum(worker => worker.Threads));
        if (latest != capacity && latest.Workers > 0)
        {
            Report(capacity = latest);
        }
    }

    protected override void OnNews(Order order, IPayload news, string worker)
    {
        if (news is WorkerDied death)
        {
            tolls[order.Number].Add(death.Worker, death.Process);
            return;
        }

        if (news is RunFinished finished)
        {
            Tally.AddRun(worker, finished.Work);
        }

        Tell(order.Number, news);
    }

    protected override void OnLost(Order order, WorkerStatus? dead)
    {
        var toll = tolls[order.Number];
        if (dead is not null)
        {
            toll.Add(dead.Address, dead.Process);
        }

        if (toll.Verdict is { } givenUp)
        {
            Tell(order.Number, givenUp);
        }
        else
        {
            Ship((SimulateRun)order.Request);
        }
    }

    protected override void OnStall(string why)
    {
        var suspects = UnderWay.Where(order => order.Placing == Placing.Alone).Select(order => $"run {order.Number}").ToList();
        var blame = suspects.Count == 0 ? "" : $" A worker had died before while computing {Wording.List(suspects)}, which may be crashing them.";
        Report(new AbortJob(new SimulationException(why + blame)));
    }

    private void Ship(SimulateRun request)
    {
        var left = tolls[request.Run].Left;
        Add(new Order(request.Run, request with { DeathsAllowed = left }, left == 1 ? Placing.Alone : Placing.WhenThereIsRoom));
    }

    private void Tell(int run, IPayload news)
    {
        if (news is ILastWord)
        {
            tolls.Remove(run);
        }

        Report(new AboutRun(run, news));
    }
}
