using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// Chooses whether a run has overlapping tiles, how many, and their margin. After a flaw it chooses again: tiles that keep step,
/// a wider margin, and at last none. It only guesses what is fastest, and no result depends on it.
/// </summary>
internal sealed class OverlapChoice
{
    public const double Widening = 2;

    /// <summary>In a tile of this many, each step takes twice as long as in a small one, since it waits for memory.</summary>
    private const double SensorsThatHalveSpeed = 400_000;

    /// <summary>A field with more would take gigabytes at once. Its tiles are kept small, even if that takes twice as long.</summary>
    private const int MostSensorsAtOnce = 250_000;

    private const int MostSensorsInSmallTile = 100_000;

    /// <summary>A smaller core is done before its tile has paid for itself.</summary>
    private const int LeastSensorsInCore = 2_000;

    /// <summary>What handing over and checking a tile's reports adds to its time.</summary>
    private const double CostOfChecking = 1.1;

    private const string AgainWithoutOverlap = "The run starts again, without overlapping tiles.";
    private const int TurnsOfDefaultBattery = 5;
    private const int MostLivesThatDeepen = 30;

    private readonly Network network;
    private readonly Spread spread;
    private bool keepsStep;

    public OverlapChoice(Network network, RunRules rules, Spread spread)
    {
        this.network = network;
        this.spread = spread;
        var scenario = rules.Scenario;

        // Reports travel to a sink from everywhere. Mains power and late decisions tie all sensors to the last one.
        IsPossible = rules.Protocol.IsLocalized && !scenario.HasSink && !scenario.HasMains && rules.ComputeTime is null;

        // Otherwise only the end of the exchange phase matters, and that is mostly the same everywhere.
        keepsStep = rules.Watts is not null || rules.HasEventsWhileSensing || rules.Harvest is not null || rules.StopsAtFirstDeath
            || !NeededSensors.AreAll(rules.Protocol, scenario, hasTargets: network.Targets is not null);
        Margin = FirstMargin(rules);
    }

    /// <summary>In metres.</summary>
    private double Margin { get; set; }

    private bool IsPossible { get; set; }

    /// <summary>Whether a tile with this margin still has mostly its own sensors to simulate.</summary>
    public static bool Allows(Tiling cores, double margin) =>
        (cores.Columns == 1 || cores.Size.X / cores.Columns >= 2 * margin) && (cores.Rows == 1 || cores.Size.Y / cores.Rows >= 2 * margin);

    /// <returns>Null if the field is better simulated with windows.</returns>
    public OverlapPlan? Best()
    {
        if (!IsPossible)
        {
            return null;
        }

        var mostTiles = Math.Min(Limits.Tiles, network.Count / LeastSensorsInCore);
        IEnumerable<int> counts = spread.Tiles is { } stated ? [stated] : Enumerable.Range(1, mostTiles);
        var leastTime = spread.Tiles is null ? TimeOfTile(Tiling.Single) : double.PositiveInfinity;
        OverlapPlan? best = null;
        foreach (var cores in counts.Where(count => count > 1).Select(count => Tiling.Of(network.Field, count)).Where(cores => Allows(cores, Margin)))
        {
            var waves = WavesOf(cores);
            var time = CostOfChecking * waves * TimeOfTile(cores);
            if (time < leastTime && (waves == 1 || !keepsStep || spread.Tiles is not null))
            {
                leastTime = time;
                best = new OverlapPlan(cores, Margin, keepsStep, AreAllAtOnce: waves == 1 || keepsStep);
            }
        }

        return best;
    }

    public int TilesAtOnce(Tiling cores)
    {
        var fitting = spread.Bytes / (RunMemory.BytesOfLiveSensor * Math.Max(1, SensorsInTile(cores)));
        return (int)Math.Clamp(fitting, 1, spread.Threads);
    }

    /// <returns>Why the run starts again, for the user; null where the next pass will name a fault.</returns>
    public string? Revise(OverlapFlaw flaw)
    {
        string cause;
        if (flaw == OverlapFlaw.MarginTooNarrow)
        {
            cause = $"Sensors have influenced each other over more than the tiles' margin of {Margin:N0} m.";
            Margin *= Widening;
        }
        else if (flaw == OverlapFlaw.OutOfStep && !keepsStep)
        {
            cause = "The exchange phase does not end at the same time everywhere.";
            keepsStep = true;
        }
        else
        {
            IsPossible = false;
            return flaw == OverlapFlaw.Fault ? null : $"The tiles cannot compare this protocol's packets. {AgainWithoutOverlap}";
        }

        return Best() switch
        {
            null => $"{cause} {AgainWithoutOverlap}",
            _ when flaw == OverlapFlaw.OutOfStep => $"{cause} The run starts again, with tiles that wait for each other.",
            _ => $"{cause} The run starts again, with a margin of {Margin:N0} m.",
        };
    }

    /// <summary>In steps of a small tile.</summary>
    private double TimeOfTile(Tiling cores)
    {
        var sensors = SensorsInTile(cores);
        var time = sensors * (1 + (sensors / SensorsThatHalveSpeed));
        var takesMuchMemory = network.Count > MostSensorsAtOnce && sensors > MostSensorsInSmallTile && !keepsStep;
        return takesMuchMemory ? 2 * time : time;
    }

    private double FirstMargin(RunRules rules)
    {
        var hop = Math.Max(rules.RadioRange, rules.Mac.InterferenceReach(rules.Scenario) ?? 0);
        var turns = LifetimeBound.TurnsOf(network.Outline.MostEnergyJ, rules.ThresholdJ, rules.Sensing.CheapestJ);
        var lives = Math.Clamp((double)Math.Min(turns, rules.Plan.LastRound ?? turns) / TurnsOfDefaultBattery, 1, MostLivesThatDeepen);

        // As measured: ten times the life about doubles the depth, and so does contention.
        return hop * rules.Protocol.UsualMargin(rules.Scenario) * Math.Cbrt(lives) * (rules.Contends ? 2 : 1);
    }

    private int WavesOf(Tiling cores) => (cores.Count + TilesAtOnce(cores) - 1) / TilesAtOnce(cores);

    /// <summary>In the largest, if the sensors are spread evenly.</summary>
    private double SensorsInTile(Tiling cores) => network.Count * ShareOfSide(cores.Size.X, cores.Columns) * ShareOfSide(cores.Size.Y, cores.Rows);

    private double ShareOfSide(double length, int parts) => parts == 1 ? 1 : (1.0 / parts) + (Math.Min(parts - 1, 2) * Margin / length);
}
