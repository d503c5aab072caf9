using System.Text.Json;
using System.Text.Json.Serialization;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Hosting;

/// <summary>What a method made of an instance.</summary>
internal sealed record CoverOutcome(string Method, CoverSchedule Schedule, double Seconds)
{
    /// <summary>Why it could not take the instance, if so.</summary>
    public string? Refusal { get; init; }
}

/// <summary>What wsn covers prints.</summary>
internal sealed class CoversSummary(CoverInput input, IReadOnlyList<CoverOutcome> outcomes)
{
    private const int MostCoversListed = 20;
    private const int MostSensorsListed = 24;

    private static readonly JsonSerializerOptions JsonStyle = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    private readonly CoverInstance instance = input.Instance;

    /// <summary>The exact method's, if it has run, and else the counting bound.</summary>
    private readonly double bound = (outcomes[0].Schedule.Proof ?? CountingPrices.For(input.Instance, input.Instance.Batteries)).Bound;

    private bool HasModes => instance.Weighted?.Modes.Length > 1;

    private string HowOften => input.Network?.Scenario.HasOwnKs == true ? ", each as often as its k says" : instance.K == 1 ? "" : $" {instance.K} times";

    public string Json() => outcomes is [var only] ? JsonSerializer.Serialize(Describe(only), JsonStyle) : JsonSerializer.Serialize(outcomes.Select(Describe), JsonStyle);

    public string Text()
    {
        var need = instance.NeedsAll ? "all" : $"{instance.Needed:N0}";
        var heading = $"{Wording.Count(instance.Sensors, "sensor")} and {Wording.Count(instance.Targets, input.Points)}. "
            + $"A cover sees {need} of them{HowOften}.{(input.Unit == "" ? "" : " Batteries pay only for sensing.")}"
            + (HasModes ? " The number after a colon is the sensor's mode." : "");
        var endings = outcomes.Select(outcome => outcome.Schedule.Ending).OfType<string>().Select(ending => $"\n{ending}");
        return $"{heading}\n\n{(outcomes is [var only] ? OfOne(only) : OfAll())}{string.Concat(endings)}";
    }

    private static string Number(double value) => $"{value:#,0.######}";

    private object Describe(CoverOutcome outcome) => new
    {
        outcome.Method,
        Lifetime = outcome.Refusal is null ? outcome.Schedule.Lifetime : (double?)null,
        UpperBound = Math.Max(bound, outcome.Schedule.Lifetime),
        Optimal = outcome.Refusal is null && outcome.Schedule.Meets(bound),
        CutShort = outcome.Schedule.IsCutShort,
        outcome.Refusal,
        outcome.Schedule.Ending,
        outcome.Seconds,
        Covers = outcome.Schedule.Covers.Select(cover => new
        {
            Sensors = cover.Sensors.Select(input.IdOf),
            Modes = HasModes ? cover.Modes!.Select(mode => mode.Number) : null,
            cover.Time,
        }),
        Prices = outcome.Method == CoverMethod.Exact.Name ? outcome.Schedule.Proof!.Prices : null,
    };

    private string OfOne(CoverOutcome outcome)
    {
        var schedule = outcome.Schedule;
        var rows = schedule.Covers.Take(MostCoversListed).Select(cover => new[] { SensorsOf(cover), Number(cover.Time) });
        var more = schedule.Covers.Count > MostCoversListed ? $"\nand {schedule.Covers.Count - MostCoversListed:N0} more, which --json lists" : "";
        var table = schedule.Covers.Count == 0 ? "" : $"{TextTable.Of(["Sensors of the cover", "time"], rows)}{more}\n\n";
        var verdict = schedule.Meets(bound) ? "proven optimal" : $"at least {Math.Floor(1e4 * schedule.Lifetime / bound) / 100}% of the optimum";
        var origin = schedule.Proof is null ? ", by counting; --method exact may find a tighter one" : "";
        return $"""
            {table}Lifetime  {Number(schedule.Lifetime)}{input.Unit} in {Wording.Count(schedule.Covers.Count, "cover")}, {verdict}
            Bound     {Number(schedule.Meets(bound) ? schedule.Lifetime : bound)}{input.Unit}{origin}
            Method    {outcome.Method}, {outcome.Seconds:0.000} s{(schedule.IsCutShort ? "; it stopped short, and a larger --effort may get further" : "")}
            """;
    }

    private string OfAll()
    {
        var isProven = outcomes[0].Schedule.Meets(bound);
        var rows = outcomes.Select(outcome => outcome.Refusal is not null ? [outcome.Method, "", "", "", "", RefusalInShort(outcome)] : new[]
        {
            outcome.Method,
            $"{outcome.Schedule.Lifetime:#,0.000}",
            bound == 0 ? "" : isProven ? $"{outcome.Schedule.Lifetime / bound:0.0%}" : $"≥ {Math.Floor(1e3 * outcome.Schedule.Lifetime / bound) / 10:0.0}%",
            $"{outcome.Schedule.Covers.Count:N0}",
            $"{outcome.Seconds:0.000}",
            outcome.Schedule.IsCutShort ? "stopped at --effort" : "",
        });
        var verdict = isProven
            ? $"The optimum is {Number(outcomes[0].Schedule.Lifetime)}{input.Unit}."
            : $"The optimum is not proven, so the shares are of its upper bound, {Number(bound)}{input.Unit}.";
        var refusals = outcomes.Where(outcome => outcome.Refusal is not null)
            .GroupBy(outcome => outcome.Refusal, outcome => outcome.Method)
            .Select(same => $"\n{string.Join(", ", same)}: {same.Key}");
        return $"{TextTable.Of(["method", "lifetime", "of the optimum", "covers", "seconds", ""], rows)}\n\n{verdict}{string.Concat(refusals)}";
    }

    private static string RefusalInShort(CoverOutcome outcome) => outcome.Refusal == CoverMethod.WhyNoWeights ? "only for disks" : "too large";

    private string SensorsOf(TimedCover cover)
    {
        var listed = cover.Sensors.Take(MostSensorsListed).Select((sensor, place) => input.IdOf(sensor) + (HasModes ? $":{cover.Modes![place].Number}" : ""));
        var more = cover.Sensors.Length - MostSensorsListed;
        return string.Join(' ', listed) + (more > 0 ? $" and {more:N0} more" : "");
    }
}
