using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>The field just after one event: the sensors in view or their counts, the packets in flight, and the event's causes.</summary>
internal static class FrameRoute
{
    public const int MostSensors = 1500;

    private const int MostSensorsReadWhole = 2 * MostSensors;
    private const int MostPackets = 200;
    private const int MostPointsForHoles = 50_000;
    private const int MostCauses = 200;

    public static object At(ViewRequest request)
    {
        var (trace, viewed, now) = (request.Trace, request.Field, request.Now);
        var round = trace.RoundOf(now);
        var network = viewed.Network;
        var view = ViewOf(request);
        var inView = network.Count <= MostSensors ? [.. Enumerable.Range(0, network.Count)] : Within(view, network.Positions, network.Scenario.SensingReach);
        var isAggregated = inView.Count > MostSensors;
        var named = request.Texts("sensor").Append(now.Sensor).Append(now.Peer).OfType<string>().Where(viewed.IsSensor).Select(viewed.IndexOf);
        List<int> shown = [.. (isAggregated ? [] : inView).Union(named)];

        // Reading a huge field's round is worth the wait only for whoever looks at much of it.
        var readsAll = isAggregated || network.Count <= MostSensorsReadWhole;
        var states = readsAll
            ? viewed.States.Get(round, () => new RoundStates(request, null, round))
            : new RoundStates(request, shown, round);
        var modes = shown.Where(sensor => states.Of(sensor, now.Number) == ShownState.Active)
            .ToDictionary(sensor => sensor, sensor => states.ModeOf(sensor, now.Number));
        var batteries = trace.Batteries(shown.Select(viewed.IdOf), now.Number);
        return new
        {
            Event = now,
            Causes = trace.ChainTo(now.Number, MostCauses),
            Why = LossExplanation.Of(request, now),
            NextInstantEnd = now.Number == trace.Count ? now.Number : EndOfInstant(trace, trace.At(now.Number + 1)),
            Sensors = shown.Select(sensor => viewed.IdOf(sensor) is var id ? new
            {
                Id = id,
                viewed.Network.Positions[sensor].X,
                viewed.Network.Positions[sensor].Y,
                Range = network.DiskOf(sensor).Range * network.Scenario.Modes[states.ModeOf(sensor, now.Number) - 1].RangeShare,
                Sight = viewed.OutlineOf(sensor, states.ModeOf(sensor, now.Number)),
                State = states.Of(sensor, now.Number),
                Leads = states.Leads(sensor, now.Number),
                BatteryJ = batteries.TryGetValue(id, out var joules) && network.IsOnMains?[sensor] != true ? joules : (double?)null,
            } : null),
            Cells = isAggregated ? FieldCells.Of(network, inView, view, sensor => states.Of(sensor, now.Number)) : null,
            Targets = isAggregated ? null : TargetsIn(view, network, modes),
            Holes = readsAll && now.Number >= round.DecisionEnd ? HolesOf(viewed, modes) : null,
            Packets = InFlight(request, round, now),
        };
    }

    /// <summary>Without a size, the square around the middle that holds a quarter of the sensors that can be drawn.</summary>
    private static Rect ViewOf(ViewRequest request)
    {
        var network = request.Field.Network;
        var middle = new Point(request.Number("x") ?? 0, request.Number("y") ?? 0);
        var usual = Math.Max(network.Field.Width, network.Field.Height) * Math.Sqrt(MostSensors / 4.0 / network.Count);
        var size = new Point(Math.Abs(request.Number("width") ?? usual), Math.Abs(request.Number("height") ?? usual));
        return new Rect(middle.Shifted(size, -0.5), middle.Shifted(size, 0.5));
    }

    private static List<int> Within(Rect view, Point[] positions, double slack) => [.. Enumerable.Range(0, positions.Length).Where(place => view.Contains(positions[place], slack))];

    /// <returns>Null if there are too many to draw.</returns>
    private static IEnumerable<object>? TargetsIn(Rect view, Network network, Dictionary<int, int> modes)
    {
        if (network.Targets is not { } targets)
        {
            return [];
        }

        var sights = modes.Select(active => network.SightOf(active.Key, active.Value)).ToList();
        var shown = Math.Max(targets.Count, network.Count) <= MostSensors ? [.. Enumerable.Range(0, targets.Count)] : Within(view, targets.Positions, slack: 0);
        return shown.Count > MostSensors ? null : shown.Select(target => new
        {
            Id = targets.Stated.IdOf(target),
            targets.Positions[target].X,
            targets.Positions[target].Y,
            SeenBy = (int)sights.Sum(sight => sight.WeightAt(targets.Positions[target])),
            K = targets.Ks[target],
        });
    }

    /// <summary>Where detection fades, the page cannot tell the uncovered ground from the sensors' shapes. Null elsewhere, and for a large field.</summary>
    private static IEnumerable<Point[][]>? HolesOf(ViewedField viewed, Dictionary<int, int> modes)
    {
        var network = viewed.Network;
        if (!network.Scenario.Sensing.IsGraded || network.Targets is not null || network.Count > MostSensors || network.Grid.Count > MostPointsForHoles)
        {
            return null;
        }

        var all = Arrays.Of(network.Count, modes.GetValueOrDefault);
        return viewed.Holes.Get(string.Join(' ', all), () => new UncoveredGround(network).When(all)).Select(shape => shape.Corners);
    }

    private static long EndOfInstant(Trace trace, StoredEvent first) =>
        trace.FirstWhere(first.Number, trace.RoundOf(first).Last, e => (e.TimeNs, e.Phase) != (first.TimeNs, first.Phase)) - 1;

    private static List<object> InFlight(ViewRequest request, TracedRound round, StoredEvent now)
    {
        var (viewed, radio) = (request.Field, new RadioModel(request.Field.Network.Scenario));
        var isLanding = now.Kind is EventKind.Receive or EventKind.Loss or EventKind.Hear or EventKind.Miss;
        var starts = new EventFilter { Kinds = [viewed.Network.Scenario.Mac.TracesFrames ? EventKind.Transmit : EventKind.Send] };
        return
        [
            .. request.Trace.Between(round.First, now.Number, starts, backward: true).Take(MostPackets)
                .Where(send => send.TimeNs + Airtime(send) is var arrival && (arrival > now.TimeNs || (arrival == now.TimeNs && isLanding)))
                .Select(send => new { From = viewed.PositionOf(send.Sensor), To = send.Peer is null ? (Point?)null : viewed.PositionOf(send.Peer), send.Type }),
        ];

        long Airtime(StoredEvent send) => send.Whole("frame_bits") * Ieee802154.BitTime ?? radio.AirtimeNanoseconds(send.Bits);
    }
}
