using System.Globalization;

namespace WsnActors.Model;

/// <summary>The value of compute.seconds: how long a decision takes on a sensor.</summary>
internal abstract record ComputeTime
{
    public const double MostSeconds = 1e9;
    public const int MostPairs = 1000;

    private const string PerStep = "per step";

    /// <summary>False where every decision is made at once.</summary>
    public abstract bool TakesTime { get; }

    /// <returns>Null if it is not allowed.</returns>
    public static ComputeTime? Read(object value) => value switch
    {
        string text => ReadPrice(text.Trim()),
        object[] items => ReadPairs(items),
        _ => ScenarioKey.NumberIn(value, 0, MostSeconds) is { } seconds ? new Fixed(seconds) : null,
    };

    public abstract double SecondsFor(int sensors, long steps);

    private static BySteps? ReadPrice(string text)
    {
        if (!text.EndsWith(PerStep, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var number = text[..^PerStep.Length].TrimEnd().TrimEnd('s');
        var isNumber = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds);
        return isNumber && seconds is >= 0 and <= MostSeconds ? new BySteps(seconds) : null;
    }

    private static BySensors? ReadPairs(object[] items)
    {
        var pairs = new List<(double Sensors, double Seconds)>();
        foreach (var item in items)
        {
            var before = pairs.LastOrDefault().Sensors;
            if (TomlValue.AsPair(item) is not { Y: >= 0 and <= MostSeconds } pair || pair.X < 1 || pair.X <= before)
            {
                return null;
            }

            pairs.Add((pair.X, pair.Y));
        }

        return pairs.Count is > 0 and <= MostPairs ? new BySensors([.. pairs]) : null;
    }

    internal sealed record Fixed(double Seconds) : ComputeTime
    {
        public override bool TakesTime => Seconds > 0;

        public override double SecondsFor(int sensors, long steps) => Seconds;
    }

    /// <summary>Straight lines join the pairs, from no time for no sensors. The last line goes on, but never falls.</summary>
    /// <param name="Pairs">By rising number of sensors.</param>
    internal sealed record BySensors((double Sensors, double Seconds)[] Pairs) : ComputeTime
    {
        public override bool TakesTime => Array.Exists(Pairs, pair => pair.Seconds > 0);

        public override double SecondsFor(int sensors, long steps)
        {
            var above = Array.FindIndex(Pairs, pair => pair.Sensors >= sensors);
            var end = above >= 0 ? above : Pairs.Length - 1;
            var to = Pairs[end];
            var from = end == 0 ? default : Pairs[end - 1];
            var slope = (to.Seconds - from.Seconds) / (to.Sensors - from.Sensors);
            var seconds = to.Seconds + (slope * (sensors - to.Sensors));
            return Math.Max(seconds, above >= 0 ? 0 : to.Seconds);
        }
    }

    /// <summary>Any method looks at each of its sensors, so that is the least that it is charged.</summary>
    internal sealed record BySteps(double SecondsPerStep) : ComputeTime
    {
        public override bool TakesTime => SecondsPerStep > 0;

        public override double SecondsFor(int sensors, long steps) => SecondsPerStep * Math.Max(sensors, steps);
    }
}
