using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>For a network that meets in every round. It needs only one round that is fit to run, and evens the others out later.</summary>
internal sealed class EachRoundSteering(ISensor sensor, FieldSample sample, Pace pace, CountingBound bound) : Steering(sensor, sample, bound)
{
    private const int MostPasses = 16;

    private int PassesLeft => (int)Math.Min(MostPasses - Passes, LatestPass == 0 ? MostPasses : (pace.LastPass - Sensor.Now) / LatestPass);

    public override RoutedMessage After(Tally tally)
    {
        if (Passes == 0)
        {
            ChooseGoal(tally.Outlook, Target);
        }

        var margins = MarginsOf(tally);
        var shares = Array.ConvertAll(margins, Sample.LeastShareOf);
        if (shares.Min() >= 0)
        {
            return Passes == 0 || HasSaved || PassesLeft < 2 ? new Verdict(Outlook, RoundToRun: 0) : Call(PlanWork.Save, tally);
        }

        // Rounds that fall short can wait for later passes, as long as one is fit to run and the others have enough to give.
        var runnable = shares[..Outlook.Rounds];
        var hasFitRound = runnable.Max() >= 0;
        var mean = MeanOf(margins);
        var canWait = hasFitRound && (HasSaved || (mean >= 0 && Passes >= PassesDue));
        if (canWait || PassesLeft <= 0)
        {
            var leastSurplus = hasFitRound ? runnable.Where(share => share >= 0).Min() : runnable.Max();
            return new Verdict(Outlook, Array.IndexOf(runnable, leastSurplus));
        }

        ShortenIfNeedBe(mean, hasFitRound, PassesLeft);
        return Call(PlanWork.Search, tally);
    }
}
