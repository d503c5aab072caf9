using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Adds up one round's reports as they come, so that a million of them need not be kept.</summary>
internal sealed class RoundSums
{
    /// <summary>By how much each battery has fallen. The harvest comes first in their sum, whose order is part of the result.</summary>
    private readonly List<double> fallsJ = [];

    private Sums sums;

    /// <param name="harvestedJ">In this round.</param>
    public void Add(SensorReport report, double harvestedJ)
    {
        var state = report.Entry.State;
        sums.HarvestedJ += harvestedJ;
        if (state == SensorState.Charging)
        {
            return;
        }

        fallsJ.Add(report.Entry.EnergyJ - report.Ledger.RemainingJ);
        sums.HarvestedByParticipantsJ += harvestedJ;
        sums.Active += state == SensorState.Active ? 1 : 0;
        sums.Failed += state == SensorState.Failed ? 1 : 0;
        sums.Leaders += report.Led ? 1 : 0;
        sums.WithoutOrder += state != SensorState.Failed && report.DecidedAt is null ? 1 : 0;
        sums.DecidedAt = Math.Max(sums.DecidedAt, report.DecidedAt ?? 0);
        sums.Solver = sums.Solver.Plus(report.Solver);
        sums.Radio = RadioTime.Sum(sums.Radio, report.Radio);

        // Where several sensors have recorded a value about the same one, the last in the deployment counts.
        foreach (var value in report.Recorded ?? [])
        {
            sums.Recorded ??= new RecordedValues();
            sums.Recorded.Set(value);
        }
    }

    /// <summary>Ends the round.</summary>
    public (RoundTally Tally, RecordedValue[] Recorded) Take(TrafficTally[] traffic, DeliveryTally? delivered)
    {
        var drawnJ = sums.HarvestedByParticipantsJ;
        foreach (var fallJ in fallsJ)
        {
            drawnJ += fallJ;
        }

        var recorded = sums.Recorded?.InOrder() ?? [];
        var tally = new RoundTally(fallsJ.Count, sums.Active, sums.Failed, sums.Leaders, sums.WithoutOrder, drawnJ, sums.DecidedAt / 1e9, sums.Solver, traffic)
        {
            Radio = sums.Radio,
            HarvestedJ = sums.HarvestedJ,
            Delivered = delivered,
            Recorded = QuantityTally.Of(recorded),
        };
        fallsJ.Clear();
        sums = default;
        return (tally, recorded);
    }

    private struct Sums
    {
        public int Active;
        public int Failed;
        public int Leaders;
        public int WithoutOrder;
        public long DecidedAt;
        public double HarvestedJ;
        public double HarvestedByParticipantsJ;
        public SolverTally Solver;
        public RadioTime? Radio;
        public RecordedValues? Recorded;
    }
}
