using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Gives a finished run its own metrics: those that its protocol has recorded, and the plugins' metrics of the field.</summary>
internal sealed class OwnMetricMeter(Network network, IReadOnlyList<FieldMetric> fieldMetrics)
{
    private readonly Dictionary<int, SensorHistory> histories = [];

    public void Add(SubregionFinished part)
    {
        if (part.History is { } history)
        {
            SensorHistory.CheckSize(network.Count, history.RemainingJ.Count);
            histories[part.Subregion] = history;
        }
    }

    /// <returns>By name, those that have a value in any round.</returns>
    public SortedDictionary<string, OwnMetric> Measure(IReadOnlyList<RoundResult> rounds, RunActivity activity)
    {
        var metrics = new SortedDictionary<string, OwnMetric>(StringComparer.Ordinal);
        foreach (var metric in Recorded(rounds).Concat(OfField(rounds, activity)))
        {
            if (!metrics.TryAdd(metric.Quantity.Name, metric))
            {
                throw new InputException($"The protocol records {metric.Quantity.Name}, and a metric of the field has that name too. Rename one.");
            }

            QuantityRules.CheckCount(metrics.Count, metric.Quantity);
        }

        return metrics;
    }

    private static IEnumerable<OwnMetric> Recorded(IReadOnlyList<RoundResult> rounds)
    {
        var quantities = new Dictionary<string, Quantity>();
        var values = new Dictionary<string, double?[]>();
        foreach (var round in rounds)
        {
            foreach (var tally in round.Tally.Recorded)
            {
                var quantity = tally.Quantity;
                QuantityRules.Add(quantities, quantity);
                if (!values.TryGetValue(quantity.Name, out var byRound))
                {
                    byRound = new double?[rounds.Count];
                    values[quantity.Name] = byRound;
                }

                byRound[round.Round - 1] = tally.ValueBy(quantity.OverSensors);
            }
        }

        return quantities.Values.Select(quantity => new OwnMetric(quantity, values[quantity.Name], isRecorded: true));
    }

    private static double? ValueOf(FieldMetric metric, FieldRound round)
    {
        try
        {
            var value = metric.Measure(round);
            QuantityRules.CheckValue(metric.Quantity, value ?? 0);
            return value;
        }
        catch (Exception e)
        {
            var failure = $"The metric {metric.Quantity.Name} failed in round {round.Result.Round} of the run with seed {round.Scenario.Seed}";
            if (metric is IRemotePart)
            {
                throw new SimulationException($"{failure}: {e.Message}");
            }

            var type = metric.GetType();
            var place = SourceLines.Of(e, type.Assembly, type.GetMethod(nameof(FieldMetric.Measure), [typeof(FieldRound)]));
            var what = e is InputException ? "" : $"{e.GetType().Name}: ";
            throw new SimulationException($"{failure}{place}. {what}{Wording.Printable(e.Message.ReplaceLineEndings(" "))}");
        }
    }

    private List<OwnMetric> OfField(IReadOnlyList<RoundResult> rounds, RunActivity activity)
    {
        if (fieldMetrics.Count == 0)
        {
            return [];
        }

        var disks = Arrays.Of(network.Count, network.DiskOf);
        var series = fieldMetrics.Select(metric => (Metric: metric, ByRound: new double?[rounds.Count])).ToList();
        FieldRound? previous = null;
        foreach (var result in rounds)
        {
            var round = FieldIn(result, disks, activity);
            previous?.Previous = null;
            round.Previous = previous;
            foreach (var (metric, byRound) in series)
            {
                byRound[result.Round - 1] = ValueOf(metric, round);
            }

            previous = round;
        }

        series.RemoveAll(each => Array.TrueForAll(each.ByRound, value => value is null));
        return series.ConvertAll(each => new OwnMetric(each.Metric.Quantity, each.ByRound, isRecorded: false));
    }

    private FieldRound FieldIn(RoundResult result, Disk[] disks, RunActivity activity)
    {
        var isAlive = new bool[network.Count];
        double[] remainingJ = [.. network.EnergiesJ];
        foreach (var (subregion, history) in histories)
        {
            // A subregion that has ended keeps the batteries of its last round.
            var latest = Math.Min(result.Round, history.RemainingJ.Count);
            if (latest == 0)
            {
                continue;
            }

            var members = network.MembersOf(subregion);
            for (var member = 0; member < members.Count; member++)
            {
                remainingJ[members[member]] = history.RemainingJ[latest - 1][member];
                isAlive[members[member]] = latest == result.Round && history.IsAlive[latest - 1][member];
            }
        }

        var isActive = Arrays.Of(network.Count, sensor => activity.Active.IsActive(sensor, result.Round));
        var modes = network.Scenario.Sensing.Modes;
        return new FieldRound(network, result, disks, isAlive, isActive, remainingJ) { Modes = Arrays.Of(network.Count, ModeOf).AsReadOnly() };

        SensingMode? ModeOf(int sensor) => isActive[sensor]
            ? Array.Find(modes, mode => activity.Modes?.IsActive((sensor * modes.Length) + mode.Number - 1, result.Round) != false)
            : null;
    }
}
