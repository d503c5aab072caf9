using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// The root's decisions in one round: the level, the horizon, and whether to go on searching. It starts from the counting bound,
/// and shortens the horizon by what the passes show to be out of reach. Margins are shares of the field.
/// </summary>
internal abstract class Steering(ISensor sensor, FieldSample sample, CountingBound bound)
{
    /// <summary>A network that lasts longer spends a matching share of each battery in each plan.</summary>
    public const int LongestPlan = 256;

    protected const int PassesOfNewPlan = 6;

    private const int PassesOfHeldPlan = 2;
    private const int RevisionsOfHeldPlan = 6;
    private const int PassesUntilStuck = 4;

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

    private readonly double fallback = Math.Min(sensor.Scenario.Get(Planner.Fallback), sensor.Scenario.Get(Planner.Target));
    private int mostRounds;
    private Fade fade;
    private int fadeRounds;
    private int passesAtHorizon;
    private double passStart;

    protected ISensor Sensor => sensor;

    protected FieldSample Sample => sample;

    protected CountingBound Bound => bound;

    protected double Target { get; } = sensor.Scenario.Get(Planner.Target);

    protected double Level { get; set; }

    protected int Horizon { get; private set; }

    protected bool IsHeld { get; private set; }

    protected bool HasSaved { get; private set; }

    protected int Passes { get; private set; }

    /// <summary>The seconds that the latest pass has taken; 0 before the first.</summary>
    protected double LatestPass => Passes == 0 ? 0 : sensor.Now - passStart;

    protected Outlook Outlook => new(Level, Math.Min(Horizon, mostRounds), Math.Max(0, Horizon - mostRounds));

    /// <summary>A long plan that is being evened out is not taken up again in every round.</summary>
    protected int PassesDue => !IsHeld ? PassesOfNewPlan : sensor.Round % Math.Max(1, mostRounds / RevisionsOfHeldPlan) == 0 ? PassesOfHeldPlan : 0;

    /// <summary>What later passes may still add after the first. It falls with the square of the passes.</summary>
    protected virtual double FirstHope => 0.008;

    /// <summary>How much the rounds of the fade count when the horizon is judged.</summary>
    protected virtual double RegardForFade => 1;

    /// <summary>About how many passes the plan has had, in this round or before.</summary>
    private int Maturity => Passes + (IsHeld ? PassesOfNewPlan : 0);

    /// <returns>A <see cref="Pass"/> or a <see cref="Verdict"/>.</returns>
    public abstract RoutedMessage After(Tally tally);

    /// <param name="aim">The level while the target is in reach.</param>
    protected void ChooseGoal(Outlook held, double aim)
    {
        var earlier = held.Level == 0 ? Target : Math.Min(held.Level, Target);
        var faded = Math.Max(fallback, Math.Min(earlier - Fade.StepFor(sensor.Round), bound.Coverable - Slack));
        Level = bound.MarginAt(1, Target) >= 0 ? aim
            : bound.MarginAt(1, faded) >= 0 ? faded
            : LastShare * bound.Coverable;
        IsHeld = Level == held.Level && held.Rounds > 0;
        mostRounds = IsHeld ? held.Rounds : LongestPlan;
        SetHorizon(IsHeld ? held.Rounds + held.Beyond
            : Level == aim ? bound.LongestWith(0, Level)
            : Level <= fallback ? bound.LongestWith(Slack, Level)
            : 1);
    }

    protected void SetHorizon(int rounds)
    {
        Horizon = rounds;
        passesAtHorizon = 0;
        fade = new Fade(Outlook.Rounds, Fade.StepFor(sensor.Round + rounds));
        var depth = Level - Math.Max(fallback, Target - DepthOfFade);
        fadeRounds = Outlook.Beyond > 0 ? 0 : Math.Max(0, (int)(depth / fade.Step));
    }

    protected void ShortenIfNeedBe(double mean, bool hasFitRound, int passesLeft)
    {
        // In a new plan's first pass, the early leaders cover as if they had no neighbours, so it says little.
        if (Passes <= (IsHeld || passesLeft <= 2 ? 0 : 1))
        {
            return;
        }

        var hope = passesLeft <= 2 && !hasFitRound ? -Haste : FirstHope / (Maturity * Maturity);
        var isStuck = passesAtHorizon >= PassesUntilStuck && (mean < 0 || !hasFitRound);
        if (mean + hope >= 0 && !isStuck)
        {
            return;
        }

        if (Horizon == 1)
        {
            fadeRounds /= 2;
            return;
        }

        // A plan gains more from a shorter horizon than the bound does, and is never lengthened. So with time left it goes half the way.
        var byBound = bound.LongestWith(bound.MarginAt(Horizon, Level) - mean - hope, Level, Horizon - 1);
        SetHorizon(passesLeft > 3 ? Horizon - Math.Max(1, (Horizon - byBound) / 2) : byBound);
    }

    protected Pass Call(PlanWork work, Tally tally, Agenda? agenda = null)
    {
        var tilt = FirstTilt + (TiltStep * Maturity);
        Passes++;
        passesAtHorizon++;
        passStart = sensor.Now;
        HasSaved |= work == PlanWork.Save;
        return new Pass(Passes, work, Outlook, MarginsOf(tally), fade, tilt, agenda);
    }

    protected PointCount[] MarginsOf(Tally tally) => [.. Enumerable.Range(0, Outlook.Rounds + fadeRounds).Select(round =>
        sample.MarginOf(tally.Covered.ElementAtOrDefault(round) - bound.CountedTwice, Level - fade.DropAt(round)))];

    /// <summary>About the margin that each round would have if they were evened out.</summary>
    protected double MeanOf(PointCount[] margins)
    {
        var rounds = margins.Select((margin, round) => (Margin: margin, Weight: WeightAt(round))).ToList();
        var first = rounds.Sum(round => round.Margin.First * round.Weight);
        var second = rounds.Sum(round => round.Margin.Second * round.Weight);
        return sample.LeastShareOf(new PointCount((long)first, (long)second)) / rounds.Sum(round => round.Weight);

        double WeightAt(int round) => fade.WeightAt(round) * (round < Outlook.Rounds ? 1 : RegardForFade);
    }
}
