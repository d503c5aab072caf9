using System.Globalization;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Runs scenarios in this process, on one shared simulator.</summary>
internal static class Sim
{
    public static ProtocolCatalog Protocols { get; } = new([new BuggyProtocols.Buggy(), new BuggyProtocols.BuggyLocalized(), new BuggyProtocols.Gossip(),
        new BuggyProtocols.Blinker(), new Benchmarks.RadioProbe()], models: [new BuggyProtocols.Shade(), new BuggyProtocols.Ring()]);

    public static Simulator Shared { get; } = new(2, Protocols);

    /// <summary>The defaults with assignments as --set takes them.</summary>
    public static Scenario Scenario(params string[] assignments) => Shared.Defaults.With(assignments.Select(TomlReader.ReadAssignment));

    public static Task<RunResult> Run(params string[] assignments) => Shared.RunAsync(Scenario(assignments));

    /// <summary>Runs sensors at these places, with ids from 1, in one subregion unless the assignments say otherwise.</summary>
    public static async Task<RunResult> RunAt(IEnumerable<(double X, double Y, double EnergyJ)> sensors, params string[] assignments)
    {
        using var box = new Sandbox();
        var file = box.Write("sensors.csv", "x (m),y (m),energy\n" + string.Join('\n', sensors.Select(s => string.Create(CultureInfo.InvariantCulture, $"{s.X},{s.Y},{s.EnergyJ}"))));
        return await Shared.RunAsync(Scenario(["field.subregions=[1,1]", .. assignments]).With("deployment.file", file));
    }

    public static List<ScheduleEntry> Schedule(this RunResult result, int round) =>
        [.. result.Subregions.SelectMany(part => part.Sensors?.Schedule.ElementAtOrDefault(round - 1) ?? []).OrderBy(entry => entry.Sensor)];

    public static Ledger[] Ledgers(this RunResult result) =>
    [
        .. result.Subregions.SelectMany((part, i) => result.Network.MembersOf(i).Select((sensor, member) => (sensor, part.Sensors!.Ledgers[member])))
            .OrderBy(pair => pair.sensor).Select(pair => pair.Item2),
    ];

    public static TrafficTally Traffic(this RoundResult round, string type) => round.Tally.Traffic.SingleOrDefault(tally => tally.Type == type);

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);

    /// <summary>All but the solver's wall time.</summary>
    public static string Described(this RunResult result) => string.Join(
        '\n',
        result.Fingerprint,
        result.Energy,
        result.StoppedEarly,
        string.Join(' ', result.Network.HasFullDetail ? result.Ledgers() : []),
        string.Join(' ', result.Subregions.SelectMany(part => part.Sensors?.Schedule ?? []).SelectMany(entries => entries)),
        string.Join(' ', result.Subregions.SelectMany(part => part.Sensors?.Recorded ?? []).SelectMany(values => values)),
        string.Join(' ', result.Delays),
        string.Join(' ', result.Rounds.Select(round => round.Tally.Radio)),
        string.Join(' ', result.Subregions.SelectMany(part => part.Sensors?.Traffic ?? []).SelectMany(tallies => tallies)),
        string.Join(' ', result.Rounds.Select(round => $"{round.Metrics} {round.Tally with { Solver = default, Traffic = [] }} {string.Join(' ', round.Tally.Traffic)}")));
}
