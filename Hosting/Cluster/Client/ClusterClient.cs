using System.Diagnostics;
using Akka.Actor;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>A connection to a cluster, for a job or for wsn status.</summary>
internal sealed class ClusterClient(ClusterSettings settings, Needs needs)
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BetweenAsking = TimeSpan.FromMilliseconds(300);

    private readonly ActorSystem system = settings.StartSystem(isWorker: false, port: 0);

    public WorkerRegistry Workers { get; } = new(settings, needs);

    public ClusterTally Tally { get; } = new();

    /// <summary>Asks the contacts and the members that they name, again and again, until the registry is good enough or time is up.</summary>
    public async Task DiscoverAsync(Func<bool> isEnough, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(BetweenAsking, cancellation))
        {
            var pending = Workers.NextBeat().Select(AskAsync).ToList();

            // A dead contact is not waited for once every member has answered.
            while (pending.Count > 0 && !(Workers.HaveAllAnswered && isEnough()))
            {
                var answered = await Task.WhenAny(pending).WaitAsync(cancellation);
                pending.Remove(answered);
                if (await answered is { } status)
                {
                    pending.AddRange(Workers.Hear(status).Select(AskAsync));
                }
            }

            var isLate = clock.Elapsed > settings.JoinTimeout;
            if (Workers.Answering.Count > 0 && (isLate || isEnough()))
            {
                return;
            }

            if (isLate)
            {
                throw new SimulationException(settings.NobodyAnswers);
            }
        }
    }

    /// <summary>Asks until every member has answered, or a silent one has had as long as its peers give it. A handshake with a busy worker takes seconds.</summary>
    public async Task SurveyAsync(CancellationToken cancellation)
    {
        await DiscoverAsync(() => true, cancellation);
        var clock = Stopwatch.StartNew();
        if (!Workers.HaveAllAnswered)
        {
            await DiscoverAsync(() => Workers.HaveAllAnswered || clock.Elapsed > settings.UnreachableAfter, cancellation);
        }
    }

    public async Task<Simulator> StartSimulatorAsync(ProtocolCatalog catalog, int leastWorkers, CancellationToken cancellation)
    {
        await DiscoverAsync(() => Workers.Usable.Count + Workers.Objections().Count() >= leastWorkers, cancellation);
        if (Workers.Usable.Count < leastWorkers)
        {
            throw new SimulationException(string.Join(' ', Workers.Objections().Prepend(
                $"Too few workers: {Workers.Usable.Count} can take the job, and --min-nodes asks for {leastWorkers}. Start more with wsn node --join, or ask for fewer.")));
        }

        Workers.LogObjections();
        Log.Line($"Using {Wording.Count(Workers.Usable.Count, "worker")} with {Wording.Count(Workers.Usable.Sum(worker => worker.Threads), "thread")}.");
        var owner = new WorkOwner(Random.Shared.NextInt64(), settings, Workers, catalog.NewWire(), Tally);
        return new Simulator(system, catalog, WorkDispatcherActor.Props(context => new RunDispatcher(context), () => owner));
    }

    /// <summary>Gives the last messages a moment to leave. Workers that miss them drop the job's runs by themselves.</summary>
    public Task CloseAsync() => Task.WhenAny(system.Terminate(), Task.Delay(BetweenAsking));

    public void Tell(string worker, IWireMessage message) => Endpoint.Parse(worker).ReceptionistIn(system).Tell(message, ActorRefs.NoSender);

    /// <returns>Null if it does not answer in time.</returns>
    public async Task<WorkerStatus?> AskAsync(string worker)
    {
        try
        {
            return await Endpoint.Parse(worker).ReceptionistIn(system).Ask<WorkerStatus>(new GetStatus(), AnswerTimeout);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
