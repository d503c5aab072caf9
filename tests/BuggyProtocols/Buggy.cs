using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace BuggyProtocols;

/// <summary>A protocol with the mistake that protocol.bug names. Tests find a line by the bug's name in it.</summary>
public class Buggy : Protocol
{
    private static readonly ScenarioKey<string> Bug = ScenarioKey.Choice(
        "protocol.bug",
        [
            "none", "throws", "throws-when-made", "throws-in-task", "spins", "sleeps", "echoes", "chatters", "swallows", "ticks", "ticks-slowly", "clings", "boasts", "recurses",
            "random", "counts", "peeks", "tallies", "hashes", "watches-trace",
        ],
        "buggy: its mistake.");

    private static int count;
    private static int lastToStart;

    public override string Name => "buggy";

    public override string Description => "Has a bug.";

    public override IReadOnlyList<ScenarioKey> Keys => [Bug];

    public override int ShortestPacketBits(Scenario scenario) => scenario.Get(Bug) == "boasts" ? 101 : 100;

    public override SensorLogic CreateLogic(ISensor sensor) =>
        sensor.Scenario.Get(Bug) == "throws-when-made" ? throw new NotSupportedException("not today") : new Logic(sensor, sensor.Scenario.Get(Bug));

    private sealed record Ping() : Packet("PING", 100);

    private sealed record Echo() : Packet("ECHO", 100);

    private sealed class FailingTask : ISolverTask
    {
        public Decision Solve(CancellationToken cancellation) => throw new ArithmeticException("throws-in-task");
    }

    private sealed class Logic(ISensor sensor, string bug) : SensorLogic
    {
        private int turns;

        public override void OnRoundStart()
        {
            lastToStart = bug == "peeks" ? sensor.Id.Index : 0;
            count += bug is "counts" or "tallies" ? 1 : 0;
            sensor.Broadcast(new Ping());
        }

        public override void OnPacket(Packet packet, SensorId origin)
        {
            if (bug == "throws" && sensor.Round == 2 && sensor.Id.Index >= 6)
            {
                _ = new Dictionary<int, string> { [-1] = "throws" }[origin.Index];
            }

            if (bug == "echoes")
            {
                sensor.Broadcast(new Echo());
            }
        }

        public override void OnDecision()
        {
            sensor.SetState(IsActive(), "its rule");
            if (bug is "ticks" or "ticks-slowly" or "chatters" or "spins" or "sleeps" or "clings")
            {
                sensor.SetTimer(0.25);
            }

            if (bug == "throws-in-task")
            {
                sensor.Solve(new FailingTask());
            }

            for (var i = 0; bug == "swallows" && i < 5000; i++)
            {
                try
                {
                    sensor.Broadcast(new Echo());
                }
                catch (Exception)
                {
                }
            }
        }

        public override void OnTimer()
        {
            while (bug == "spins") { turns++; }
            while (bug == "sleeps") { Thread.Sleep(Timeout.Infinite); }
            while (bug == "clings") { Cling(); }
            if (bug == "chatters")
            {
                sensor.Broadcast(new Echo());
            }

            sensor.SetTimer(bug == "ticks-slowly" ? 1 : 0);
        }

        // An abort waits for a handler to end.
        private static void Cling()
        {
            try
            {
                throw new TimeoutException();
            }
            catch (TimeoutException)
            {
                while (true) { }
            }
        }

        private bool IsActive() => bug switch
        {
            "random" => Random.Shared.NextDouble() < 0.5,
            "counts" => count % 7 < 3,
            "peeks" => sensor.Id.Index != lastToStart,
            "hashes" => $"{sensor.Id}".GetHashCode() % 2 == 0,
            "watches-trace" => sensor.IsTraced,
            "recurses" => Depth() > 0,
            _ => turns == 0,
        };

        private int Depth() => Depth() + turns;
    }
}

public sealed class BuggyLocalized : Buggy
{
    public override string Name => "buggy-localized";

    public override bool IsLocalized => true;
}
