using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>A price for each sensor at which no cover costs less than 1. No schedule then outlasts what the batteries cost.</summary>
internal sealed record PriceBound(double[] Prices, double Bound)
{
    public static PriceBound Of(double[] prices, double[] batteries) => new(prices, prices.Zip(batteries, (price, battery) => price * battery).Sum());
}

/// <summary>The counting bound as prices. Of the poorest so many targets, each cover must hold some; a sensor is priced by how many of them it sees.</summary>
internal static class CountingPrices
{
    public static PriceBound For(CoverInstance instance, double[] batteries)
    {
        if (!instance.HasCover)
        {
            return new PriceBound(new double[instance.Sensors], 0);
        }

        if (instance.Weighted is { } sights)
        {
            return WithWeights(instance, sights, batteries);
        }

        var wealth = Array.ConvertAll(instance.SensorsOf, sensors => sensors.Sum(sensor => batteries[sensor]));
        int[] poorestFirst = [.. Bits.In(instance.InReach).ToArray().OrderBy(target => wealth[target])];
        var spared = poorestFirst.Length - instance.Needed;
        var best = (Bound: double.MaxValue, Targets: 0);
        var total = 0.0;
        for (var count = 1; count <= poorestFirst.Length; count++)
        {
            total += wealth[poorestFirst[count - 1]];
            if (count > spared && total / (count - spared) < best.Bound)
            {
                best = (total / (count - spared), count);
            }
        }

        var prices = new double[instance.Sensors];
        foreach (var sensor in poorestFirst.Take(best.Targets).SelectMany(target => instance.SensorsOf[target]))
        {
            prices[sensor] += 1.0 / (instance.K * (best.Targets - spared));
        }

        return PriceBound.Of(prices, batteries);
    }

    /// <summary>A sensor is priced by the mode that meets most of those targets' needs for its cost.</summary>
    private static PriceBound WithWeights(CoverInstance instance, WeightedSights sights, double[] batteries)
    {
        int[] poorestFirst = [.. Bits.In(instance.InReach).ToArray().OrderBy(WealthOf)];
        var spared = poorestFirst.Length - instance.Needed;
        var shares = new double[sights.Sensors, sights.Modes.Length];
        var prices = new double[sights.Sensors];
        var total = 0.0;
        var best = (Bound: double.MaxValue, Targets: 0);
        foreach (var (place, target) in poorestFirst.Index())
        {
            foreach (var (sensor, mode, weight) in sights.ByPoint[target])
            {
                var share = shares[sensor, mode.Number - 1] += weight / mode.Turns / sights.Needs[target];
                total += Math.Max(0, share - prices[sensor]) * batteries[sensor];
                prices[sensor] = Math.Max(prices[sensor], share);
            }

            if (place >= spared && total / (place + 1 - spared) < best.Bound)
            {
                best = (total / (place + 1 - spared), place + 1);
            }
        }

        var poorest = poorestFirst.Take(best.Targets).ToHashSet();
        return PriceBound.Of(Arrays.Of(sights.Sensors, PriceOf), batteries);

        double WealthOf(int target) => sights.ByPoint[target].GroupBy(seer => seer.Sensor)
            .Sum(modes => batteries[modes.Key] * modes.Max(seer => seer.Weight / seer.Mode.Turns)) / sights.Needs[target];

        double PriceOf(int sensor) =>
            sights.Modes.Max(mode => sights.ShareOfNeeds(sensor, mode.Number, poorest.Contains) / mode.Turns) / (best.Targets - spared);
    }
}
