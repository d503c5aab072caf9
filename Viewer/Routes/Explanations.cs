using System.Text.Json;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <param name="Sensors">Ids to offer as links after the text.</param>
/// <param name="Event">The event that shows it.</param>
internal sealed record Reason(string Text, IEnumerable<string>? Sensors = null, long? Event = null);

internal sealed record Explanation(string Question, IReadOnlyList<Reason> Reasons);

/// <summary>Answers "why?" about one sensor, from what it has seen so far in the round.</summary>
/// <param name="own">Its events of this round, up to the current moment.</param>
internal sealed class Explanations(ViewRequest request, int sensor, TracedRound round, List<StoredEvent> own)
{
    private readonly ViewedField viewed = request.Field;
    private readonly Network network = request.Field.Network;
    private readonly Dictionary<int, Sight> sights = [];
    private RoundStates? states;

    /// <summary>For the map: the points that only this sensor covers, or its own points if it sleeps.</summary>
    public List<Point> MarkedPoints { get; } = [];

    /// <summary>For the map: the sensors that cover for it.</summary>
    public List<string> MarkedSensors { get; } = [];

    public ReportJourney Journey { get; } = new(request, request.Field.IdOf(sensor), round);

    private int K => network.Scenario.CoverageK;

    public List<Explanation> All() =>
        [.. new[] { OfElection(), ComputingTime.Explain(request, round, own), OfState(), Journey.Explain() }.OfType<Explanation>()];

    private static string Compare(JsonElement first, JsonElement second)
    {
        var (a, b) = (first.GetProperty("neighbours").GetInt32(), second.GetProperty("neighbours").GetInt32());
        var (joules, rival) = (first.GetProperty("energy_j").GetDouble(), second.GetProperty("energy_j").GetDouble());
        return a != b ? $"the most neighbours: {a}, against {b} of the runner-up"
            : joules != rival ? $"{a} neighbours like the runner-up, and more energy: {joules:0.######} J against {rival:0.######} J"
            : "as many neighbours and as much energy as the runner-up, and a later place in the deployment";
    }

    private Explanation? OfElection()
    {
        if (own.FindLast(e => e.Kind == EventKind.Election) is not { } election)
        {
            return null;
        }

        var leads = election.Peer == election.Sensor;
        var ranking = election.Detail is { ValueKind: JsonValueKind.Object } detail && detail.TryGetProperty("ranking", out var list) && list.ValueKind == JsonValueKind.Array
            && election.Field("candidates") is not null ? list.EnumerateArray().ToList() : [];
        List<Reason> reasons =
        [
            ranking switch
            {
                [] => new Reason(election.Field("reason") ?? "Its protocol says so, and recorded no ranking.", Event: election.Number),
                [_] => new Reason("It heard no other sensor.", Event: election.Number),
                [var first, var second, ..] => new Reason(
                    $"Of the {election.Field("candidates")} sensors in its table, {(leads ? "it" : election.Peer)} has {Compare(first, second)},", [second.GetProperty("sensor").ToString()], election.Number),
            },
        ];
        foreach (var rival in request.Trace.Leaders(round.First, round.Last).Where(e => e.Subregion == election.Subregion && e.Sensor != election.Peer && e.Sensor != election.Sensor).Take(5))
        {
            var copies = own.FindAll(e => e.Phase == Phase.Exchange && e.Origin == rival.Sensor);
            reasons.Add(copies.Exists(e => e.Kind == EventKind.Receive) ? new Reason("It heard, and ranks lower, another sensor that also leads here:", [rival.Sensor], rival.Number)
                : copies.Count > 0 ? new Reason($"It missed the {copies[0].Type} of another sensor that also leads here:", [rival.Sensor], copies[0].Number)
                : new Reason("Nothing reached it from another sensor that also leads here:", [rival.Sensor], rival.Number));
        }

        return new Explanation(leads ? "Why does it lead?" : $"Why did it elect {election.Peer}?", reasons);
    }

    private Explanation? OfState()
    {
        if (own.FindLast(e => e.Kind is EventKind.State or EventKind.Failure || e.Field("without_order") is not null) is not { } decided)
        {
            return null;
        }

        if (decided.Kind == EventKind.Failure)
        {
            return new Explanation("Why is it out?", [new Reason($"It {decided.Text}.", Event: decided.Number)]);
        }

        // Judged by the states in which the round ends. Two ranges hold every sensor that shares a point with this one.
        var range = network.Scenario.SensingReach;
        var near = viewed.Within(2.001 * range, network.Positions[sensor]).ToList();
        states = new RoundStates(request, near, round);
        var others = near.FindAll(other => other != sensor && states.Of(other, round.Last) == ShownState.Active);
        var isActive = decided.Field("state") == "active";
        var lostOrder = own.Find(e => e is { Kind: EventKind.Loss, Phase: Phase.Decision });
        var cause = decided.Kind == EventKind.State ? new Reason($"It {decided.Text}.", Event: decided.Number)
            : new Reason("No order reached it, so it stays awake.", Event: (lostOrder ?? decided).Number);
        return near.Exists(other => states.Of(other, round.Last) == ShownState.Unknown)
            ? new Explanation(isActive ? "Why is it awake?" : "Why is it asleep?", [cause, new Reason("The trace leaves out its neighbours, so their coverage is not known.")])
            : isActive ? new Explanation("Why is it awake?", [cause, network.Targets is null ? WhatOnlyItCovers(near.Where(states.TakesPart), others) : TargetsThatNeedIt(others)])
            : new Explanation("Why is it asleep?", [cause, WhoCoversForIt(others)]);
    }

    private Reason WhatOnlyItCovers(IEnumerable<int> participants, List<int> active)
    {
        var subregion = network.SubregionOf(sensor);
        var rivals = active.FindAll(other => network.SubregionOf(other) == subregion);
        MarkedPoints.AddRange(network.Scenario.PrimaryPoints
            .Of(participants.Where(other => network.SubregionOf(other) == subregion).Select(network.DiskOf), network.Field.BoundsOf(subregion))
            .Where(point => Covers(sensor, point) && !IsCovered(point, rivals)));
        return new Reason(MarkedPoints.Count == 0
            ? "Others cover all the primary points that it does: it is awake for the area between them, or needlessly."
            : $"In its subregion, {(!network.Scenario.CountsSensors ? "the others are not enough for its" : K == 1 ? "only it covers" : $"fewer than {K} others cover its")} {Wording.Count(MarkedPoints.Count, "primary point")} of this round's participants, marked on the map.");
    }

    private Reason TargetsThatNeedIt(List<int> active)
    {
        var seen = SeenTargets();
        var needing = seen.FindAll(target => !IsCovered(target.Position, active));
        MarkedPoints.AddRange(needing.Select(target => target.Position));
        return new Reason(seen.Count == 0 ? "It sees no target."
            : needing.Count == 0 ? $"Others cover the {Wording.Count(seen.Count, "target")} that it sees."
            : $"Of the {Wording.Count(seen.Count, "target")} that it sees, others do not cover {Wording.List(needing.Select(target => target.Id))}, marked on the map.");
    }

    private Reason WhoCoversForIt(List<int> active)
    {
        MarkedPoints.AddRange(network.Targets is null ? network.Scenario.PrimaryPoints.Of([network.DiskOf(sensor)], network.Field.Bounds) : SeenTargets().Select(target => target.Position));
        if (network.Targets is not null && MarkedPoints.Count == 0)
        {
            return new Reason("It sees no target.");
        }

        MarkedSensors.AddRange(active.Where(other => MarkedPoints.Exists(point => Covers(other, point))).Select(viewed.IdOf));
        var covered = MarkedPoints.Count(point => IsCovered(point, active));
        var points = network.Targets is null ? $"{Wording.Count(MarkedPoints.Count, "primary point")} in the field" : Wording.Count(MarkedPoints.Count, "target");
        return new Reason($"{covered} of its {points} are covered{(K == 1 || network.Scenario.HasOwnKs ? "" : $" {K} times")}{(MarkedSensors.Count == 0 ? "." : ", by")}", MarkedSensors);
    }

    private List<(string Id, Point Position)> SeenTargets() =>
        [.. network.Targets!.Positions.Index().Where(target => Covers(sensor, target.Item)).Select(target => (network.Targets.Stated.IdOf(target.Index), target.Item))];

    private bool IsCovered(Point point, List<int> active) =>
        active.Sum(other => SightOf(other).WeightAt(point)) >= CoveragePoints.KOf(point, network.Scenario, network.Targets?.ForSensors);

    private bool Covers(int other, Point point) => SightOf(other).Sees(point);

    /// <summary>An active sensor's is that of its mode, and a sleeper's is all that it could see.</summary>
    private Sight SightOf(int other)
    {
        if (!sights.TryGetValue(other, out var sight))
        {
            var isActive = states!.Of(other, round.Last) == ShownState.Active;
            sight = isActive ? network.SightOf(other, states.ModeOf(other, round.Last)) : network.Scenario.SightOf(network.DiskOf(other));
            sights[other] = sight;
        }

        return sight;
    }
}
