using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>When a meeting is expected to be over.</summary>
/// <param name="Seconds">From the round's start until the last radio is off.</param>
internal readonly record struct Agenda(double Seconds, int Passes);

/// <summary>
/// What an adaptive plan sets aside for all but sensing. The figures err on the high side: a sensor that cannot pay
/// for a planned turn leaves a hole, and in a quiet round nobody mends it.
/// </summary>
internal sealed class MeetingCosts(ISensor sensor, Pace pace)
{
    /// <summary>Some chips draw more for sending than for listening.</summary>
    private const double MoreForSending = 1.03;

    // What a busy leader sends, and as much receives, in a pass.
    private const int BitsInPass = 20_000;
    private const int MoreWithLoss = 5;

    private const int UsualPasses = 4;
    private const int UsualMembers = 10;
    private const int MostTurnsOfUsualBattery = 100;

    /// <summary>A search may take this share of a round, and its listening this share of a battery.</summary>
    private const double ShareOfRoundForSearch = 1.0 / 120;
    private const double ShareOfBatteryForSearch = 0.0005;

    private readonly Scenario scenario = sensor.Scenario;
    private readonly TimeCosts time = new(sensor.Scenario);
    private readonly RadioModel radio = new(sensor.Scenario);

    public bool ListeningCosts => time.ListeningWatts > 0;

    public double UsualMeetingJ
    {
        get
        {
            var passSeconds = pace.UsualPass(SearchSeconds(UsualMembers, steps: 0));
            return MemberJ(new Agenda(pace.UsualMeeting + (UsualPasses * passSeconds), UsualPasses));
        }
    }

    public double LongestMeetingJ => MemberJ(new Agenda(pace.Deadline, Passes: 0));

    /// <summary>Of a round asleep, beyond <c>energy.sleep</c>.</summary>
    public double IdleJ => time.IdleRadioJ(isActive: false);

    public double MemberJ(Agenda agenda)
    {
        if (ListeningCosts)
        {
            return MoreForSending * time.ListeningWatts * agenda.Seconds;
        }

        var reach = Group.ReachesAll(scenario) ? 2 * DiagonalOf(sensor.Region) : scenario.RadioRange;
        var bits = BitsInPass * (pace.IsLossy ? MoreWithLoss : 1);
        return (agenda.Passes + 2) * HopJ(bits, Math.Min(reach, DiagonalOf(sensor.Field)));
    }

    public double GuestJ(Agenda agenda, double napsFrom)
    {
        var windows = 3 + (Math.Max(0, agenda.Seconds - napsFrom) / pace.Nap);
        return MemberJ(agenda with { Seconds = napsFrom + (windows * pace.Window) + pace.Linger });
    }

    /// <summary>On top of a member's cost. It searches in each pass, and may join its covers at the end.</summary>
    public double LeaderJ(Agenda agenda, int members, long steps) => (agenda.Passes + 1) * time.DecisionJ(members, steps);

    public double SearchSeconds(int members, long steps) => time.DecisionSeconds(members, steps);

    /// <summary>The longest that one search should keep the others waiting.</summary>
    public double MostSearchSeconds
    {
        get
        {
            // A leader on mains power must not take its own battery for the others'.
            var batteryJ = Math.Min(sensor.EnergyJ, MostTurnsOfUsualBattery * scenario.Modes[0].EnergyJ);
            var byEnergy = ListeningCosts ? ShareOfBatteryForSearch * batteryJ / time.ListeningWatts : double.MaxValue;
            return Math.Min(ShareOfRoundForSearch * scenario.Get(Keys.RoundSeconds), byEnergy);
        }
    }

    /// <summary>What the radio adds to a round awake.</summary>
    /// <param name="activeInField">About how many sensors are awake in a round.</param>
    public double TurnJ(double activeInField)
    {
        var listeningJ = time.IdleRadioJ(isActive: true) - IdleJ;
        if (sensor.Sink is not { } sink)
        {
            return listeningJ;
        }

        // One sensor beside the sink may have to relay every report.
        var relayingJ = activeInField * (pace.IsLossy ? MoreWithLoss : 1) * HopJ(scenario.Get(SinkKeys.DataBits), scenario.RadioRange);
        var farthest = Math.Sqrt(sensor.Field.SquaredDistanceToFarthestCorner(sink.Position));
        var hopSeconds = sensor.Airtime(Math.Max(scenario.InfoBits, scenario.Get(SinkKeys.DataBits)));
        var reportingJ = MoreForSending * time.ListeningWatts * ReportTimes.LongestSeconds(scenario, farthest, hopSeconds);
        return relayingJ + Math.Max(listeningJ, reportingJ);
    }

    private static double DiagonalOf(Rect area) => Math.Sqrt(area.Min.SquaredDistanceTo(area.Max));

    private double HopJ(int bits, double metres) => radio.SendJoules(bits, metres * metres) + radio.ReceiveJoules(bits);
}
