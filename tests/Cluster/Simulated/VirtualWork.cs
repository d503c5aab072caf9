using System.Text;
using WsnActors.Engine;
using WsnActors.Hosting;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Stands in for the actors of a run or a tile. The synchronizer, the scheduler and the sensors that it drives are the real ones.</summary>
internal sealed class VirtualWork(VirtualCluster cluster, VirtualCluster.Host host, WorkerSession session)
{
    /// <summary>A run with this seed ends the process that it is on.</summary>
    public const int DeadlySeed = 13;

    private EventScheduler? scheduler;
    private int passes;

    public bool IsAlive => host.IsAlive && !session.HasEnded;

    public void Take(IPayload payload)
    {
        switch (payload)
        {
            case not null when !IsAlive:
                break;
            case SimulateRun { Scenario.Seed: DeadlySeed }:
                cluster.Crash(host, restartDelay: cluster.Random.Next(2) == 0 ? null : cluster.Random.Next(20_000));
                break;
            case SimulateRun run:
                StartPass(run, new CrashCounts(run.DeathsAllowed));
                break;
            case SimulatePart part:
                var patch = new Patch(new RunRules(part.Plan, Sim.Protocols), NetworkBuilder.Build(part.Plan.Scenario, new DeploymentFiles(), undivided: false));
                scheduler = SchedulerOf(patch, part.Tiling, part.Tile);
                Say(new TileReady(part.Tile));
                break;
            case ITileCommand command:
                Say(Obey(scheduler!, command));
                break;
            case SimulateIslands tile:
                var rules = new RunRules(tile.Plan, Sim.Protocols);
                Later(new TileFinished([.. tile.Islands.SelectMany(island => Alone(new Patch(rules, island)))]));
                break;
        }
    }

    private static EventScheduler SchedulerOf(Patch patch, Tiling tiling, int tile)
    {
        var layout = new TileLayout(patch, tiling, tile);
        var sensors = new LocalArray<SensorNode>(Array.ConvertAll(layout.Own, sensor => new SensorNode(patch, layout.InPatch(sensor))));
        EventScheduler scheduler = null!;
        return scheduler = new EventScheduler(patch, layout, Step, stepsInReverse: false);

        void Step(LocalIndex sensor, Step step)
        {
            sensors[sensor].Take(step);
            scheduler.Accept(sensor, sensors[sensor].FinishStep());
        }
    }

    private static TileState Obey(EventScheduler scheduler, ITileCommand command)
    {
        scheduler.Begin(command);
        return Enumerable.Range(0, int.MaxValue).Select(_ => scheduler.Proceed()).First(state => state is not null)!;
    }

    private static IEnumerable<SubregionFinished> Alone(Patch patch)
    {
        var (scheduler, states) = (SchedulerOf(patch, Tiling.Single, 0), new Queue<TileState>());
        var synchronizer = new WindowSynchronizer(patch, 1, command => states.Enqueue(Obey(scheduler, command)));
        while (synchronizer.TryStartRound())
        {
            while (synchronizer.Accept(states.Dequeue()) is null)
            {
            }
        }

        return synchronizer.Log.Results();
    }

    private void Say(IPayload news)
    {
        if (IsAlive)
        {
            session.Say(news);
        }
    }

    private void Later(IPayload news) => cluster.Network.After(cluster.Random.Next(cluster.Random.Next(2) == 0 ? 500 : 9000), () => Say(news));

    /// <summary>Some results are longer than a channel's window.</summary>
    private RunFinished Finished(RunAssembler assembler)
    {
        var ballast = new byte[cluster.Random.Next(100) == 0 ? 1_800_000 : 0];
        cluster.Random.NextBytes(ballast);
        return new RunFinished(new PackedRun(Encoding.ASCII.GetBytes(assembler.Fingerprint), new() { ["ballast"] = [ballast] }));
    }

    private void StartPass(SimulateRun run, CrashCounts deaths)
    {
        var network = NetworkBuilder.Build(run.Scenario, new DeploymentFiles(), undivided: false);
        var plan = new PassPlan(run.Scenario, run.Scenario.Get(Keys.MaxRounds), KeepsDetail: false, Trace: null);
        var patch = new Patch(new RunRules(plan, Sim.Protocols), network);
        var assembler = new RunAssembler(network, []);
        var islands = patch.Regions.Select(region => Islands.Of(network, region.Number, PlannedFailure.BySubregion(network), isTraced: false));
        if (run.Spread.Workers == 1)
        {
            var patches = patch.Rules.CouplesField ? [patch] : islands.Select(island => new Patch(patch.Rules, island));
            patches.SelectMany(Alone).ToList().ForEach(assembler.Add);
            Later(new RunProgress(0.5, 1));
            Later(Finished(assembler));
            return;
        }

        var (pass, tiles, ready) = (++passes, run.Spread.Tiles!.Value, 0);
        WindowSynchronizer synchronizer = null!;
        WorkDispatcher dispatcher = null!;
        dispatcher = cluster.Connect(host.Identity.Address, [host.Identity.Address], context => new TileDispatcher(context, deaths), IsWanted, Hear);
        synchronizer = new WindowSynchronizer(patch, tiles, dispatcher.Take);
        var requests = patch.Rules.CouplesField
            ? Enumerable.Range(0, tiles).Select(IToTile (tile) => new SimulatePart(tile, plan, Tiling.Of(network.Field, tiles), Files: null))
            : islands.Select(island => new SimulateIslands(island.Subregion, plan, [island], ReportsRounds: false));
        requests.ToList().ForEach(dispatcher.Take);

        bool IsWanted() => IsAlive && pass == passes;

        void Hear(object news)
        {
            switch (news)
            {
                case not null when !IsWanted():
                    break;
                case TileLost:
                    dispatcher.Close();
                    StartPass(run, deaths);
                    break;
                case Failed or WorkerDied:
                    Say((IPayload)news);
                    break;
                case TileFinished tile:
                    Fold(tile.Finished);
                    break;
                case TileReady when ++ready == tiles:
                case TileState state when synchronizer.Accept(state) is not null:
                    Fold(synchronizer.TryStartRound() ? [] : synchronizer.Log.Results());
                    break;
            }
        }

        void Fold(IEnumerable<SubregionFinished> results)
        {
            results.ToList().ForEach(assembler.Add);
            if (assembler.IsComplete)
            {
                dispatcher.Close();
                passes++;
                Say(Finished(assembler));
            }
        }
    }
}
