using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>For <c>protocol.adaptive</c>: it makes as many rounds fit as its passes are worth, and calls no meeting while those last.</summary>
internal sealed class AdaptiveSteering(ISensor sensor, FieldSample sample, Pace pace, CountingBound bound, Adaptation adaptation, LocalArea area)
    : Steering(sensor, sample, bound)
{
    private const int MostPasses = 20;
    private const int LeastPasses = 4;

    /// <summary>So many passes are worth their cost if each takes one percent of a battery. A pass gains less with the square of their number.</summary>
    private const double PassesAtOnePercent = 9;

    /// <summary>A pass may take this much longer than the one before.</summary>
    private const double Delay = 1.2;

    private const int PassesToSaveAndMend = 3;

    // Shares of the field.
    private const double SurplusWorthSaving = 0.003;
    private const double LeastChangeOfLevel = 0.001;

    private double passSeconds;

    // A horizon is never lengthened, and no later meeting makes use of a surplus. So it is slower to shorten one.
    protected override double FirstHope => 0.03;

    protected override double RegardForFade => 0.3;

    public override RoutedMessage After(Tally tally)
    {
        if (Passes == 0)
        {
            ChooseGoal(tally.Outlook, Aim(tally.Outlook));
            passSeconds = pace.UsualPass(searchSeconds: 0);
        }
        else
        {
            passSeconds = Passes == 1 ? LatestPass : (passSeconds + LatestPass) / 2;
        }

        var margins = MarginsOf(tally);
        var shares = Array.ConvertAll(margins, Sample.LeastShareOf);
        var runnable = shares[..Outlook.Rounds];
        var fit = runnable.Count(share => share >= 0);
        var wanted = 1 + Math.Min(Outlook.Rounds - 1, adaptation.Calendar.MostQuietAfter(Sensor.Round));
        var mean = MeanOf(margins);
        var passesLeft = PassesLeft();

        var hasSurplus = shares.Min() >= 0 || (fit == Outlook.Rounds && runnable.Average() > SurplusWorthSaving);
        if (hasSurplus && Passes > 0 && !HasSaved && passesLeft >= PassesToSaveAndMend)
        {
            return Call(PlanWork.Save, tally, passesLeft);
        }

        // Only a pass sets this meeting's cost aside. A network that meets by the calendar has done so in advance.
        var isPaidFor = Passes > 0 || wanted == 1 || adaptation.Calendar.Interval is not null;
        var canWait = fit >= wanted && (fit == Outlook.Rounds || HasSaved || (mean >= 0 && Passes >= PassesDue));
        if ((canWait && isPaidFor) || passesLeft <= 0)
        {
            return VerdictOn(runnable, tally.WithGateway ?? 0, mostRounds: isPaidFor ? wanted : 1);
        }

        // A margin that not even one round can have is given up before the target is.
        if (Horizon == 1 && fit == 0 && Level > Target && Passes > 1)
        {
            Level = Math.Max(Target, Level + runnable[0]);
        }

        ShortenIfNeedBe(mean, hasFitRound: fit > 0, passesLeft);
        return Call(PlanWork.Search, tally, passesLeft);
    }

    private double Aim(Outlook held)
    {
        if (Sensor.Scenario.FailureProbability == 0)
        {
            return Target;
        }

        var leastLoss = 1.0 / Sample.Points.First;
        var margin = new FailureMargin(Sensor.Scenario, area.ShareOfSensor, leastLoss, adaptation.Calendar.Interval!.Value).Best(Bound, Target);
        return Math.Abs(Target + margin - held.Level) < LeastChangeOfLevel ? held.Level : Target + margin;
    }

    private int PassesLeft()
    {
        var costs = adaptation.Costs;
        var passJ = costs.MemberJ(new Agenda(passSeconds, Passes: 1)) - costs.MemberJ(default);
        var percentOfBattery = 100 * passJ / area.MeanEnergyJ;
        var worthwhile = Math.Clamp(PassesAtOnePercent / Math.Sqrt(percentOfBattery + 1e-9), LeastPasses, MostPasses);
        var inTime = (pace.LastPass - Sensor.Now) / Math.Max(passSeconds, 1e-9);
        return (int)Math.Min(worthwhile - Passes, Passes == 0 ? MostPasses : inTime);
    }

    private Pass Call(PlanWork work, Tally tally, int passesLeft)
    {
        var end = Sensor.Now + ((passesLeft - 1 + Delay) * passSeconds) + pace.Closing(passSeconds, area.Own);
        var agenda = new Agenda(Math.Min(end, pace.Curfew), Passes + passesLeft);
        return Call(work, tally, agenda);
    }

    /// <summary>Rounds that can reach the sink run first. Among them the fit ones lead, and the network meets again at the first that is not.</summary>
    private Verdict VerdictOn(double[] runnable, int withGateway, int mostRounds)
    {
        var order = Enumerable.Range(0, runnable.Length)
            .OrderBy(round => round >= withGateway)
            .ThenByDescending(round => Math.Min(0, runnable[round]))
            .ToArray();
        var fitInRow = order.TakeWhile(round => runnable[round] >= 0).Count();
        return new Verdict(Outlook with { Quiet = Math.Clamp(fitInRow, 1, mostRounds) - 1 }, RoundToRun: 0, order);
    }
}
