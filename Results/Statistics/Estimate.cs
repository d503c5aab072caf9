using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace WsnActors.Results;

/// <summary>One run's value of a measure. Where a stop rule cut a lifetime short, the truth may be higher; for a difference, also lower.</summary>
internal readonly record struct Sample(double Value, bool MayBeHigher = false, bool MayBeLower = false)
{
    public Sample Minus(Sample other) => new(Value - other.Value, MayBeHigher || other.MayBeLower, MayBeLower || other.MayBeHigher);
}

/// <summary>A mean over runs, with its 95% confidence interval from Student's t. One run has neither spread nor interval.</summary>
internal readonly record struct Estimate(long Count, double Mean, double? StandardDeviation)
{
    public const string AtLeast = "≥";

    private static readonly System.Collections.Concurrent.ConcurrentDictionary<long, double> Quantiles = new();

    /// <summary>How many of the values are only bounds.</summary>
    public int CutShort { get; init; }

    /// <summary>What the mean then is of the true one: ≥, ≤, or ? for neither. Empty when nothing was cut short.</summary>
    public string Mark { get; init; } = "";

    public double? HalfWidth => StandardDeviation is { } deviation
        ? Quantiles.GetOrAdd(Count - 1, freedom => StudentT.InvCDF(0, 1, freedom, 0.975)) * deviation / Math.Sqrt(Count)
        : null;

    public double? Low => Mean - HalfWidth;

    public double? High => Mean + HalfWidth;

    /// <summary>Null for no samples.</summary>
    public static Estimate? Of(IReadOnlyCollection<Sample> samples)
    {
        if (samples.Count == 0)
        {
            return null;
        }

        var mark = (samples.Any(sample => sample.MayBeHigher), samples.Any(sample => sample.MayBeLower)) switch
        {
            (true, true) => "?",
            (true, false) => AtLeast,
            (false, true) => "≤",
            _ => "",
        };
        return Of(new RunningStatistics(samples.Select(sample => sample.Value))) with { Mark = mark, CutShort = samples.Count(sample => sample.MayBeHigher || sample.MayBeLower) };
    }

    public static Estimate Of(RunningStatistics values) => new(values.Count, values.Mean, values.Count > 1 ? values.StandardDeviation : null);

    /// <summary>Such as "3.20 ± 0.40", with as many digits as its size calls for.</summary>
    public static string Format(double mean, double? halfWidth)
    {
        var size = Math.Max(Math.Abs(mean), halfWidth ?? 0);
        var format = size switch
        {
            >= 1e15 or (> 0 and < 0.001) => "0.00e0",
            >= 100 => halfWidth is >= 0.005 and < 0.5 ? "N2" : "N0",
            _ when halfWidth is null && double.IsInteger(size) => "N0",
            >= 0.1 or 0 => "N2",
            _ => "N4",
        };
        var figure = mean.ToString(format, CultureInfo.InvariantCulture);
        return halfWidth is { } half ? $"{figure} ± {half.ToString(format, CultureInfo.InvariantCulture)}" : figure;
    }

    /// <summary>Such as "≥ 3.20 ± 0.40 (7)", with the number of runs cut short in brackets.</summary>
    public override string ToString()
    {
        var figure = Format(Mean, HalfWidth);
        return CutShort == 0 ? figure : Count == 1 ? $"{Mark} {figure}" : $"{Mark} {figure} ({CutShort:N0})";
    }
}
