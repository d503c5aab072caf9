using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>The rounds in which an adaptive network meets even though its plan holds. Every sensor works them out alike, so none needs telling.</summary>
internal sealed class Calendar
{
    /// <summary>The share of a plan's life that it costs to insure against one more round of failures, over their probability.</summary>
    private const double CostOfInsurance = 7;

    /// <summary>A sensor is active in about one of so many rounds.</summary>
    private const double RoundsForTurn = 6;

    public Calendar(Scenario scenario, MeetingCosts costs)
    {
        ExpectsFailures = scenario.FailureProbability > 0 || scenario.HasScriptedFailures;
        if (scenario.HasScriptedFailures || scenario.Harvests)
        {
            Interval = 1;
        }
        else if (ExpectsFailures)
        {
            // Meetings cost less as the interval grows, and the margin costs more. Their sum is least where the two are equal.
            var shareOfRound = costs.UsualMeetingJ * RoundsForTurn / Math.Max(scenario.Modes[^1].EnergyJ, double.Epsilon);
            var cheapest = Math.Sqrt(shareOfRound / (CostOfInsurance * scenario.FailureProbability));
            Interval = (int)Math.Clamp(Math.Round(cheapest), 1, Steering.LongestPlan);
        }
    }

    public bool ExpectsFailures { get; }

    /// <summary>Null where nothing can upset a plan.</summary>
    public int? Interval { get; }

    /// <summary>The most rounds after this one that may pass without a meeting.</summary>
    public int MostQuietAfter(int round) => Interval is { } interval ? interval - 1 - ((round - 1) % interval) : int.MaxValue;
}
