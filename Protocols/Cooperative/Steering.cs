using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// The root's decisions in one round: the level, the horizon, and whether to go on searching. It starts from the counting bound,
/// and shortens the horizon by what the passes show to be out of reach. Margins are shares of the field.
/// </summary>
internal sealed class Steering(ISensor sensor, FieldSample sample, Pace pace, CountingBound bound)
{
    /// <summary>A network that lasts longer spends a matching share of each battery in each plan.</summary>
    private const int LongestPlan = 256;

    private const int MostPasses = 16;
    private const int PassesOfNewPlan = 6;
    private const int PassesOfHeldPlan = 2;
    private const int RevisionsOfHeldPlan = 6;
    private const int PassesUntilStuck = 4;

    /// <summary>What later passes may still add after the first. It falls with the square of the passes.</summary>
    private const double FirstHope = 0.008;

    /// <summary>When time runs out with no round fit to run, it aims this much higher.</summary>
    private const double Haste = 0.003;

    // Rounds weigh almost alike at first, which covers most in all. Evening them out comes later.
    private const double FirstTilt = 1.2;
    private const double TiltStep = 0.1;

    /// <summary>Turns are set aside for the fade down to this far below the target.</summary>
    private const double DepthOfFade = 0.3;

    /// <summary>Below the target, a plan keeps this far from the bound, and so needs few passes.</summary>
    private const double Slack = 0.015;

    /// <summary>With not even the fallback in reach, it covers this much of what it can. Other parts of the network may add theirs.</summary>
    private const double LastShare = 0.9;

    private readonly double target = sensor.Scenario.Get(Planner.Target);
    private readonly double fallback = Math.Min(sensor.Scenario.Get(Planner.Fallback), sensor.Scenario.Get(Planner.Target));
    private double level;
    private int horizon;
    private int mostRounds;
    private Fade fade;
    private int fadeRounds;
    private bool isHeld;
    private bool hasSaved;
    private int passes;
    private int passesAtHorizon;
    private double passStart;

    private Outlook Outlook => new(level, Math.Min(horizon, mostRounds), Math.Max(0, horizon - mostRounds));

    /// <summary>About how many passes the plan has had, in this round or before.</summary>
    private int Maturity => passes + (isHeld ? PassesOfNewPlan : 0);

    /// <summary>A long plan that is being evened out is not taken up again in every round.</summary>
    private int PassesDue => !isHeld ? PassesOfNewPlan : sensor.Round % Math.Max(1, mostRounds / RevisionsOfHeldPlan) == 0 ? PassesOfHeldPlan : 0;

    /// <returns>A <see cref="Pass"/> or a <see cref="Verdict"/>.</returns>
    public RoutedMessage After(Tally tally)
    {
        if (passes == 0)
        {
            ChooseGoal(tally.Outlook);
        }

        var margins = MarginsOf(tally);
        var shares = Array.ConvertAll(margins, sample.LeastShareOf);
        var passesLeft = PassesLeft();
        if (shares.Min() >= 0)
        {
            return passes == 0 || hasSaved || passesLeft < 2 ? new Verdict(Outlook, RoundToRun: 0) : Call(PlanWork.Save, tally);
        }

        // Rounds that fall short can wait for later passes, as long as one is fit to run and the others have enough to give.
        var runnable = shares[..Outlook.Rounds];
        var hasFitRound = runnable.Max() >= 0;
        var mean = MeanOf(margins);
        var canWait = hasFitRound && (hasSaved || (mean >= 0 && passes >= PassesDue));
        if (canWait || passesLeft <= 0)
        {
            var leastSurplus = hasFitRound ? runnable.Where(share => share >= 0).Min() : runnable.Max();
            return new Verdict(Outlook, Array.IndexOf(runnable, leastSurplus));
        }

        // In a new plan's first pass, the early leaders cover as if they had no neighbours, so it says little.
        if (passes > (isHeld || passesLeft <= 2 ? 0 : 1))
        {
            ShortenIfNeedBe(mean, hasFitRound, passesLeft);
        }

        return Call(PlanWork.Search, tally);
    }

    private void ChooseGoal(Outlook held)
    {
        var earlier = held.Level == 0 ? target : held.Level;
        var faded = Math.Max(fallback, Math.Min(earlier - Fade.StepFor(sensor.Round), bound.Coverable - Slack));
        level = bound.MarginAt(1, target) >= 0 ? target
            : bound.MarginAt(1, faded) >= 0 ? faded
            : LastShare * bound.Coverable;
        isHeld = level == held.Level && held.Rounds > 0;
        mostRounds = isHeld ? held.Rounds : LongestPlan;
        SetHorizon(isHeld ? held.Rounds + held.Beyond
            : level == target ? bound.LongestWith(0, level)
            : level <= fallback ? bound.LongestWith(Slack, level)
            : 1);
    }

    private void SetHorizon(int rounds)
    {
        horizon = rounds;
        passesAtHorizon = 0;
        fade = new Fade(Outlook.Rounds, Fade.StepFor(sensor.Round + rounds));
        var depth = level - Math.Max(fallback, target - DepthOfFade);
        fadeRounds = Outlook.Beyond > 0 ? 0 : Math.Max(0, (int)(depth / fade.Step));
    }

    private void ShortenIfNeedBe(double mean, bool hasFitRound, int passesLeft)
    {
        var hope = passesLeft <= 2 && !hasFitRound ? -Haste : FirstHope / (Maturity * Maturity);
        var isStuck = passesAtHorizon >= PassesUntilStuck && (mean < 0 || !hasFitRound);
        if (mean + hope >= 0 && !isStuck)
        {
            return;
        }

        if (horizon == 1)
        {
            fadeRounds /= 2;
            return;
        }

        // A plan gains more from a shorter horizon than the bound does, and is never lengthened. So with time left it goes half the way.
        var byBound = bound.LongestWith(bound.MarginAt(horizon, level) - mean - hope, level, horizon - 1);
        SetHorizon(passesLeft > 3 ? horizon - Math.Max(1, (horizon - byBound) / 2) : byBound);
    }

    private Pass Call(PlanWork work, Tally tally)
    {
        var tilt = FirstTilt + (TiltStep * Maturity);
        passes++;
        passesAtHorizon++;
        passStart = sensor.Now;
        hasSaved |= work == PlanWork.Save;
        return new Pass(passes, work, Outlook, MarginsOf(tally), fade, tilt);
    }

    private int PassesLeft()
    {
        var latest = passes == 0 ? 0 : sensor.Now - passStart;
        return (int)Math.Min(MostPasses - passes, latest == 0 ? MostPasses : (pace.LastPass - sensor.Now) / latest);
    }

    private PointCount[] MarginsOf(Tally tally) =>
        [.. Enumerable.Range(0, Outlook.Rounds + fadeRounds).Select(round => sample.MarginOf(tally.Covered.ElementAtOrDefault(round) - bound.CountedTwice, level - fade.DropAt(round)))];

    /// <summary>About the margin that each round would have if they were evened out.</summary>
    private double MeanOf(PointCount[] margins)
    {
        var weighted = margins.Select((margin, round) => (Margin: margin, Weight: fade.WeightAt(round))).ToList();
        var sum = new PointCount((long)weighted.Sum(round => round.Margin.First * round.Weight), (long)weighted.Sum(round => round.Margin.Second * round.Weight));
        return sample.LeastShareOf(sum) / weighted.Sum(round => round.Weight);
    }
}
