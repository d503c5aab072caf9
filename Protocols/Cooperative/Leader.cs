using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// A leader in one round.
/// <code>
/// Meeting → Counting → AwaitingRoot ─verdict→ Joining → Done
///              ↑           └─pass→ AwaitingTurn → Searching ─┐
///              └─────────────────────────────────────────────┘
/// </code>
/// </summary>
internal sealed class Leader
{
    private readonly ISensor sensor;
    private readonly MessageRouter router;
    private readonly Alarms alarms;
    private readonly Pace pace;
    private readonly Adaptation? adaptation;
    private readonly Action<RoutedMessage> tellOwnSensor;
    private readonly Introductions known;
    private readonly LeaderTree tree;
    private readonly List<(RoutedMessage Message, SensorId[] Trail)> early = [];
    private readonly FieldSample sample;
    private LocalArea area = null!;

    /// <summary>Those in <see cref="area"/>, which keeps any that drop out later.</summary>
    private Peer[] peersInArea = [];

    private Steering? steering;
    private Pass? pass;
    private Outlook outlook;
    private SharedPlanTask? task;
    private IReadOnlyList<Rota> rotas = [];
    private Stage stage;

    /// <summary>What is to be done once the search that is taking its time has ended; null while there is none.</summary>
    private List<Action>? afterSearch;

    public Leader(ISensor sensor, MessageRouter router, Alarms alarms, Pace pace, Adaptation? adaptation, Action<RoutedMessage> tellOwnSensor)
    {
        this.sensor = sensor;
        this.router = router;
        this.alarms = alarms;
        this.pace = pace;
        this.adaptation = adaptation;
        this.tellOwnSensor = tellOwnSensor;
        sample = new FieldSample(sensor.Scenario, sensor.Field, sensor.Targets);
        known = new Introductions(sensor, router, alarms, pace, Begin);
        tree = new LeaderTree(known.Claim, known.Peers, Send);
    }

    private enum Stage
    {
        Meeting,
        Counting,
        AwaitingRoot,
        AwaitingTurn,
        Searching,
        Joining,
        Done,
    }

    private IList<Peer> Peers => known.Peers.Values;

    private int PassNumber => pass?.Number ?? 0;

    private Rota[] AllRotas => [.. rotas, .. peersInArea.SelectMany(peer => peer.Rotas)];

    /// <param name="trail">The sensors that it came by.</param>
    public void Receive(RoutedMessage message, SensorId[] trail)
    {
        if (afterSearch is not null)
        {
            afterSearch.Add(() => Receive(message, trail));
        }
        else if (message is MemberStatus status)
        {
            known.OnStatus(status, [.. trail.Reverse()]);
        }
        else if (message is Roster roster)
        {
            known.OnRoster(roster, [.. trail.Reverse()]);
        }
        else if (stage == Stage.Meeting)
        {
            early.Add((message, trail));
        }
        else if (stage < Stage.Joining && known.Peers.TryGetValue(trail[0].Index, out var peer))
        {
            Read(message, peer);
            Proceed();
        }
    }

    public void OnSolved()
    {
        var waiting = afterSearch;
        afterSearch = null;
        TakeOutcome();
        waiting?.ForEach(action => action());
    }

    private void TakeOutcome()
    {
        var before = rotas;
        rotas = task!.Rotas;
        if (stage == Stage.Joining)
        {
            GiveOrders();
            return;
        }

        foreach (var peer in Peers)
        {
            var near = known.MembersNear(peer.Region).ToList();
            var isSame = near.TrueForAll(place => rotas[place].IsSameAs(before[place]));
            Send(peer, new Revision(PassNumber, isSame ? [] : [.. near.Select(place => rotas[place])], [.. task.Gains]));
        }

        stage = Stage.Counting;
        Proceed();
    }

    /// <summary>The order in which neighbours take their turns. It is scrambled, so that no long chain of leaders waits for one.</summary>
    private static uint PlaceInLine(SensorId leader) => (uint)leader.Index * 2_654_435_761;

    private void Send(Peer peer, RoutedMessage message) => router.Send(message, peer.Route);

    private void Begin()
    {
        peersInArea = [.. Peers];
        rotas = [.. known.Members.Select(member => member.Status.Entry.Rota)];
        var entries = known.Members.Select(member => member.Status.Entry).Concat(peersInArea.SelectMany(peer => peer.Entries));
        var sensors = entries.Select(entry => (entry.Sensor, OwnDisk.Heard(sensor, entry.Position, entry.Range, entry.Heading), entry.EnergyJ));
        area = new LocalArea(sensor.Scenario, sample, [.. sensors], rotas.Count)
        {
            Sink = sensor.Sink?.Position,
        };
        stage = Stage.Counting;
        alarms.Set(pace.Deadline - sensor.Now, GiveUp);
        tree.StartIfBest();
        Proceed();
        early.ForEach(waiting => Receive(waiting.Message, waiting.Trail));
    }

    private void Read(RoutedMessage message, Peer from)
    {
        switch (message)
        {
            case Refusal:
                known.Peers.Remove(from.Id.Index);
                stage = pass is null && tree.StartIfBest() ? Stage.Counting : stage;
                break;
            case Wave wave when pass is null:
                stage = tree.OnWave(wave, from) ? Stage.Counting : stage;
                break;
            case Tally tally:
                tree.OnTally(tally, from);
                break;
            case Pass next when next.Number > PassNumber:
            case Verdict:
                Follow(message);
                break;
            case Revision revision when !from.HasRevised(revision.Pass):
                from.Take(revision);
                break;
        }
    }

    private void Proceed()
    {
        if (stage == Stage.Counting && tree.HasAllTallies(PassNumber) && (pass is null || Peers.All(peer => peer.HasRevised(PassNumber))))
        {
            stage = Stage.AwaitingRoot;
            var sum = tree.AddUp(Count());
            if (tree.Parent is { } parent)
            {
                Send(parent, sum);
            }
            else
            {
                steering ??= NewSteering(new CountingBound(sample, sum.Capacity));
                Follow(steering.After(sum));
            }
        }

        if (stage == Stage.AwaitingTurn && Peers.All(peer => PlaceInLine(peer.Id) > PlaceInLine(sensor.Id) || peer.HasRevised(PassNumber)))
        {
            stage = Stage.Searching;
            alarms.Set(0, Search);
        }
    }

    private Steering NewSteering(CountingBound bound) => adaptation is null
        ? new EachRoundSteering(sensor, sample, pace, bound)
        : new AdaptiveSteering(sensor, sample, pace, bound, adaptation, area);

    private Tally Count() => new(
        tree.Root!.Value,
        PassNumber,
        area.Covered(AllRotas),
        pass is null ? area.Capacity(CountingBound.Horizons) : [],
        known.Members.Aggregate(default(Outlook), (held, member) => held.AtLeast(member.Status.Outlook)),
        adaptation is null || sensor.Sink is null ? null : area.RoundsWithGateway(AllRotas));

    private void Follow(RoutedMessage ofRoot)
    {
        foreach (var child in tree.Children)
        {
            Send(child, ofRoot);
        }

        if (ofRoot is Verdict verdict)
        {
            Finish(verdict);
            return;
        }

        pass = (Pass)ofRoot;
        outlook = pass.Outlook;
        stage = Stage.AwaitingTurn;
    }

    private void Search() => Solve(AllRotas, Goals.For(pass!, sensor.Scenario, rotas.Count, Peers));

    private void Solve(Rota[] all, PlanGoal goal)
    {
        var attempt = ((long)sensor.Id.Index << 32) + ((long)sensor.Round << 8) + PassNumber;
        var fitted = adaptation?.Fit(goal, area, known.Members.Select(member => member.Status), pass, outlook) ?? goal;
        task = new SharedPlanTask(area, [.. known.Members.Select(member => member.Status.OverheadJ)], all, fitted, attempt);
        afterSearch = new TimeCosts(sensor.Scenario).DecisionsTakeTime ? [] : null;
        sensor.Solve(task);
    }

    /// <summary>Neighbours may have changed their turns since its own, so it joins this round's cover once more.</summary>
    private void Finish(Verdict verdict)
    {
        alarms.Cancel(GiveUp);
        alarms.Cancel(Search);
        stage = Stage.Joining;
        outlook = verdict.Outlook;
        var all = Array.ConvertAll(AllRotas, verdict.Reorder);
        rotas = all[..rotas.Count];
        var roundsToRun = 1 + (outlook.Quiet ?? 0);
        if (outlook.Level == 0)
        {
            // Too few are left to cover any point by themselves, but sensors out of earshot may add to them.
            rotas = [.. rotas.Select((_, member) => area.SeesAny(member) ? Rota.Of([0]) : Rota.Empty)];
            GiveOrders();
        }
        else if (Goals.Connects(outlook, sensor.Scenario) && Enumerable.Range(0, roundsToRun).Any(round => area.IsSplit(all, round)))
        {
            var rounds = Math.Max(roundsToRun, all.Max(rota => rota.Length));
            Solve(all, new PlanGoal(PlanWork.Join, new RoundGoal[rounds]) { ConnectedRounds = roundsToRun, SettledRounds = roundsToRun });
        }
        else
        {
            GiveOrders();
        }
    }

    /// <summary>Some message never came. What it has planned so far is better than nothing; with no plan, its sensors go on as they were.</summary>
    private void GiveUp()
    {
        if (stage >= Stage.Joining)
        {
            return;
        }

        if (afterSearch is not null)
        {
            afterSearch.Add(GiveUp);
        }
        else if (task is null)
        {
            alarms.Cancel(Search);
            stage = Stage.Done;
        }
        else
        {
            Finish(new Verdict(outlook, RoundToRun: 0));
        }
    }

    private void GiveOrders()
    {
        stage = Stage.Done;
        var orders = known.Members.Select((member, place) => (member.Status, member.Route, Rota: rotas[place]));
        if (adaptation is not null)
        {
            // The farthest come first, so that no relay switches off before it has passed its orders on.
            orders = orders
                .Concat(known.Latecomers.Select(late => (late.Status, late.Route, late.Status.Entry.Rota)))
                .OrderByDescending(order => order.Route.Length);
        }

        // Then even a sensor whose turns are the same must learn when to switch off, or when to meet again.
        var ordersAll = outlook.Quiet > 0 || adaptation?.Costs.ListeningCosts == true || adaptation?.Calendar.Interval > 1;
        foreach (var (report, route, rota) in orders)
        {
            var order = new Order(rota, outlook);
            if (!ordersAll && (outlook with { Quiet = null }) == report.Outlook && rota.IsSameAs(report.Entry.Rota))
            {
                continue;
            }

            if (report.NapsFrom is null)
            {
                Tell(order, route);
            }
            else
            {
                Tell(new Deposit(report.Entry.Sensor, order), route[..^1]);
            }
        }
    }

    private void Tell(RoutedMessage message, SensorId[] route)
    {
        if (route.Length == 0)
        {
            tellOwnSensor(message);
        }
        else
        {
            router.Send(message, route);
        }
    }
}
