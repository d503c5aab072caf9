using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Puts a run into the tables, within the caller's transaction.</summary>
internal sealed class RunRows(Study study, IReadOnlyList<double> levels)
{
    private readonly Table<(PlannedRun Plan, RunResult Result)> runs = Schema.Runs(study.VariedKeys);

    public static void AddFailure(Database database, PlannedRun plan, string cause)
    {
        ForgetFailure(database, plan.Number);
        database.Execute("INSERT INTO failed_runs VALUES (@1, @2, @3, @4)", plan.Number, plan.Combination.Number, plan.Scenario.Seed, cause);
    }

    public void Add(Database database, PlannedRun plan, RunResult result)
    {
        var run = plan.Number;
        ForgetFailure(database, run);
        database.Insert(runs, [(plan, result)]);
        database.Insert(Schema.Rounds, result.Rounds.Select(round => (run, round)));
        database.Insert(Schema.Traffic, result.Rounds.SelectMany(round => round.Tally.Traffic.Select(tally => (run, round.Round, tally))));
        LifetimeTable.Add(database, levels, run);
        if (result.Subregions.Count > 0)
        {
            AddDetail(database, run, result);
        }
    }

    private static void ForgetFailure(Database database, int run)
    {
        if (database.Scalar("DELETE FROM failed_runs WHERE run = @1 RETURNING run", run) is not null)
        {
            TraceTables.Delete(database, run);
        }
    }

    private static void AddDetail(Database database, int run, RunResult result)
    {
        var network = result.Network;
        var ids = network.Deployment;
        var subregionRounds = result.Rounds.SelectMany((_, i) => result.Subregions.Select((part, subregion) => (run, subregion, Round: part.Rounds[i])));
        database.Insert(Schema.Subregions, subregionRounds);
        database.Insert(Schema.SubregionTraffic, subregionRounds.SelectMany(row => row.Round.Tally.Traffic.Select(tally => (run, row.Round.Round, row.subregion, tally))));

        var sensors = result.Subregions
            .SelectMany((part, subregion) => network.MembersOf(subregion).Select((sensor, slot) => (Sensor: sensor, Ledger: part.Sensors!.Ledgers[slot], Traffic: part.Sensors.Traffic[slot])))
            .OrderBy(row => row.Sensor).ToList();
        database.Insert(Schema.Sensors, sensors.Select(row => (run, network, row.Sensor, row.Ledger)));
        database.Insert(Schema.SensorTraffic, sensors.SelectMany(row => row.Traffic.Select(tally => (run, ids, row.Sensor, tally))));
        database.Insert(Schema.Schedule, result.Rounds.SelectMany(round => result.Subregions
            .SelectMany(part => part.Sensors?.Schedule.ElementAtOrDefault(round.Round - 1) ?? [])
            .OrderBy(entry => entry.Sensor)
            .Select(entry => (run, round.Round, ids, entry))));
    }
}
