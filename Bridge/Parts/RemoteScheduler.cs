using System.Runtime.InteropServices;
using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Bridge;

/// <summary>A scheduler in another process. Its state travels as a text, so any of the plugin's processes can make any decision.</summary>
internal sealed class RemoteScheduler(RemotePlugin plugin, JsonElement declared) : Scheduler, IRemotePart
{
    /// <summary>A whole number below this is exact in every language.</summary>
    private const double Seeds = 1L << 53;

    private readonly bool usesSolver = declared.Flag("uses_solver");
    private readonly string? description = Declarations.DescriptionOf(declared);

    public override string Name { get; } = Declarations.NameOf(declared);

    public override string Description => description ?? base.Description;

    public override bool IsCentralized { get; } = declared.Flag("centralized");

    public override IReadOnlyList<ScenarioKey> IgnoredKeys => usesSolver ? [] : base.IgnoredKeys;

    public IRemotePlugin Plugin => plugin;

    protected override IReadOnlyList<ScenarioKey> OwnKeys { get; } = Declarations.KeysOf(declared);

    public override bool[] Decide(LeaderView view)
    {
        var call = new PluginCall("decide", json => WriteView(view, json), Patience.Of(view.Scenario))
        {
            Answer = (question, _, json) => Answer(question, view, json),
            Cancellation = view.Cancellation,
        };
        return plugin.Call(call, decision => ReadDecision(decision, view));
    }

    // A draw of the leader's own would shift those that the routing of its report makes.
    private static long SeedOf(LeaderView view) =>
        (long)(new Draws(view.Scenario.Seed, Purpose.RemoteScheduler)[view.Round][view.Ids[0].Index].Unit * Seeds);

    /// <summary>It is the same for two decisions only if their sensors, positions and points are.</summary>
    private static string SiteOf(LeaderView view)
    {
        var facts = new Fingerprint();
        facts.Add(Serials.Of(view.Scenario));
        foreach (var sensor in view.Ids)
        {
            facts.Add(sensor.Index);
        }

        if (view.HasGeometry)
        {
            facts.Add(Serials.Of(view.Site.Targets));
            facts.Add(MemoryMarshal.Cast<Rect, long>([view.Site.Region]));
            foreach (var disk in view.Site.Sensors)
            {
                facts.Add(MemoryMarshal.Cast<Disk, long>([disk]));
            }
        }

        return facts.ToString();
    }

    private static bool[] ReadDecision(JsonElement decision, LeaderView view)
    {
        var awake = view.Adopt(decision.Choice(view.Count, view.Scenario));
        view.KeptState = decision.OptionalText("state");
        if (decision.Optional("steps") is { } steps)
        {
            var count = steps.AsNumber("The number of steps");
            view.CountSteps(count >= 0 ? (long)count : throw JsonReading.Unexpected(steps, "The number of steps", "0 or more"));
        }

        foreach (var record in decision.Items("records"))
        {
            Record(record, view);
        }

        return awake;
    }

    private static void Record(JsonElement record, LeaderView view)
    {
        var quantity = Declarations.QuantityOf(record);
        if (record.Optional("values") is null)
        {
            view.Record(quantity, record.Required("value").AsNumber($"The value of {quantity.Name}"));
            return;
        }

        var values = record.ItemsForSensors("values", view.Count);
        for (var sensor = 0; sensor < values.Length; sensor++)
        {
            if (values[sensor].OrNull() is { } value)
            {
                view.Record(quantity, value.AsNumber("Each of the values"), sensor);
            }
        }
    }

    private void WriteView(LeaderView view, Utf8JsonWriter json)
    {
        json.WriteString("scheduler", Name);
        json.WriteNumber("run", Serials.Of(view.Scenario));
        json.WriteString("site", SiteOf(view));
        json.WriteNumber("round", view.Round);
        json.WriteNumber("seed", SeedOf(view));
        json.WriteList("ids", view.Ids, sensor => json.WriteNumberValue(sensor.Index));
        json.WriteNumbers("energy_j", view.EnergiesJ);
        json.WriteString("state", view.KeptState as string);
    }

    private bool Answer(string question, LeaderView view, Utf8JsonWriter json)
    {
        switch (question)
        {
            case "keys":
                json.WriteKeys("result", view.Scenario);
                return true;
            case "positions":
                json.WritePoints("result", view.Positions);
                return true;
            case "ranges":
                json.WriteNumbers("result", view.Site.Sensors.Select(disk => disk.Range));
                return true;
            case "region":
                json.WriteRect("result", view.Site.Region);
                return true;
            case "harvest":
                json.WriteHarvest("result", view.Scenario);
                return true;
            case "terrain":
                json.WriteTerrain("result", view.Scenario.Terrain);
                return true;
            case "points":
                json.WritePoints("result", view.Points);
                return true;
            case "covers":
                json.WriteCovers("result", Enumerable.Range(0, view.Count).Select(view.PointsSeenBy), view.PointCount);
                return true;
            case "sensing":
                json.WriteSensing("result", view.Scenario);
                return true;
            case "headings":
                json.WriteNumbers("result", view.Site.Sensors.Select(disk => disk.Heading));
                return true;
            case "weights":
                json.WriteWeights("result", Enumerable.Range(0, view.Count).Select(sensor => view.Scenario.Modes.Select(mode => view.WeightsOf(sensor, mode))));
                return true;
            case "ks":
                json.WriteList("result", Enumerable.Range(0, view.PointCount).Select(view.KOf), json.WriteNumberValue);
                return true;
            case "dilco":
                json.WriteFlags("result", Arrays.Of(view.Count, DecisionOfDilco(view).IsActive));
                return true;
            case "dilco_modes":
                json.WriteList("result", Arrays.Of(view.Count, DecisionOfDilco(view).ModeOf), json.WriteNumberValue);
                return true;
            default:
                return false;
        }
    }

    // Without the declaration, a study that varies a solver key would run only its first value.
    private Decision DecisionOfDilco(LeaderView view) => usesSolver
        ? new CoverageTask(view.Scenario, view.Site).Solve(view.Cancellation)
        : throw new InputException($"To ask for DiLCO's decision, declare {Name} with uses_solver set to true.");
}
