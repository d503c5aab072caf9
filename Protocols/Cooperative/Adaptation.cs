using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>What <c>protocol.adaptive</c> lets one sensor plan with.</summary>
internal sealed class Adaptation
{
    /// <summary>Bridges and the search can keep taking a turn from each other. After so many passes, coverage wins.</summary>
    private const int PassesOfBridging = 14;

    private const int LeastMovesOfMember = 20;

    private readonly ISensor sensor;

    private Adaptation(ISensor sensor, Pace pace)
    {
        this.sensor = sensor;
        Costs = new MeetingCosts(sensor, pace);
        Calendar = new Calendar(sensor.Scenario, Costs);
    }

    public MeetingCosts Costs { get; }

    public Calendar Calendar { get; }

    /// <summary>What an average round costs apart from sensing and sleeping.</summary>
    public double OverheadJ => Costs.IdleJ + (Calendar.Interval is { } interval ? Costs.UsualMeetingJ / interval : 0);

    /// <summary>
    /// Whether its battery holds a last turn, but too little beyond that to listen through a long meeting.
    /// Where meetings recur, every battery comes to that, so none is spared.
    /// </summary>
    public bool WouldLoseTurnByListening
    {
        get
        {
            var turnJ = sensor.Scenario.Modes[^1].EnergyJ;
            var spareJ = (sensor.EnergyJ - sensor.Scenario.Get(Keys.Threshold)) % turnJ;
            return Costs.ListeningCosts && Calendar.Interval is null && spareJ < Math.Min(Costs.LongestMeetingJ, turnJ / 4);
        }
    }

    /// <summary>Null without the key.</summary>
    public static Adaptation? For(ISensor sensor, Pace pace) => sensor.Scenario.Get(Cooperative.Adaptive) ? new Adaptation(sensor, pace) : null;

    /// <summary>A goal with a search that is worth its time, and with the meeting's cost set aside.</summary>
    /// <param name="pass">The latest; null if there was none.</param>
    public PlanGoal Fit(PlanGoal goal, LocalArea area, IEnumerable<MemberStatus> members, Pass? pass, Outlook outlook)
    {
        var moves = MovesFor(goal, area, pass?.Number ?? 0);
        var agenda = pass?.Agenda ?? default;
        var leaderJ = Costs.LeaderJ(agenda, area.Own, goal.StepsWith(moves, area.Sensors));

        // With a sink, coverage that is not connected is in vain, in the fade too.
        var hasSink = sensor.Sink is not null;
        var stopsBridging = pass?.Number > PassesOfBridging && !hasSink;
        return goal with
        {
            Steps = moves,
            RationsGateways = hasSink,
            ConnectedRounds = hasSink && goal.Work != PlanWork.Join ? goal.Rounds.Count : goal.ConnectedRounds,
            SettledRounds = stopsBridging ? Math.Max(goal.SettledRounds, goal.ConnectedRounds) : goal.SettledRounds,
            Reserve = new Reserve([.. members.Select(MeetingJ)])
            {
                TurnJ = Costs.TurnJ(FailureMargin.ActiveInField(sensor.Scenario, area.ShareOfSensor)),
                KeepsFirstRound = outlook.Rounds == 1,
            },
        };

        double MeetingJ(MemberStatus member) => member.NapsFrom is { } napsFrom
            ? Costs.GuestJ(agenda, napsFrom)
            : Costs.MemberJ(agenda) + (member.Entry.Sensor == sensor.Id ? leaderJ : 0);
    }

    private long MovesFor(PlanGoal goal, LocalArea area, int pass)
    {
        // The first passes only find the horizon.
        var share = pass switch { 1 => 0.25, 2 => 0.5, _ => 1 };

        // The rounds of a large field are nearly even by themselves. But where listening costs, a longer search is cheaper than another pass.
        var moves = (long)(goal.Steps * share * (Costs.ListeningCosts ? 1.5 : 0.6 + (0.4 * area.KnownShare)));
        while (moves > LeastMovesOfMember * area.Own && SecondsOf(moves) > Costs.MostSearchSeconds && SecondsOf(moves / 2) < SecondsOf(moves))
        {
            moves = moves * 3 / 4;
        }

        return moves;

        double SecondsOf(long some) => Costs.SearchSeconds(area.Own, goal.StepsWith(some, area.Sensors));
    }
}
