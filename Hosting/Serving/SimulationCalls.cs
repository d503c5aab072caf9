using System.Text.Json;
using WsnActors.Bridge;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Results;
using WsnActors.Studies;

namespace WsnActors.Hosting;

/// <summary>The calls that do what wsn run, wsn sweep and wsn covers do.</summary>
internal sealed class SimulationCalls(ProtocolCatalog protocols, Backend backend)
{
    public Answer Hello(JsonElement call)
    {
        if (call.Required("version").AsWhole("version") != LineChannel.Version)
        {
            throw new InputException(
                $"wsn {Versions.Program} speaks version {LineChannel.Version} of the line protocol, and not {call.Required("version")}. "
                + "Use a tool and a package of the same release.");
        }

        var plugins = protocols.All.Concat<object>(protocols.FieldMetrics).OfType<IRemotePart>().Select(part => part.Plugin).OfType<RemotePlugin>();
        return json =>
        {
            json.WriteNumber("version", LineChannel.Version);
            json.WriteString("release", Versions.Program);
            json.WriteList("files", plugins.SelectMany(plugin => plugin.Files).Distinct(), json.WriteStringValue);
        };
    }

    public async Task<Answer> RunAsync(JsonElement call, CancellationToken cancellation)
    {
        var run = new SingleRun(protocols, call.Scenario(protocols.Defaults), call.Flag("trace") ? new TraceScope() : null);
        Log.Remarks(run.Remarks);
        using var folder = SingleRun.ClaimFolder(call.Path("out"), call.Flag("force"));
        await run.RunAsync(job => backend.RunAsync(job, cancellation), folder, cancellation);
        Conclude(call, run.Scenario);
        return _ => { };
    }

    public async Task<Answer> SweepAsync(JsonElement call, CancellationToken cancellation)
    {
        var file = call.OptionalPath("file");
        var stated = StudyReader.Read(protocols.Defaults, file is null ? [] : Scenario.ReadFile(file), call.Settings());
        var location = call.Path("out");
        using var folder = ResultsFolder.Claim(location);
        var sweep = new Sweep(protocols, stated, location, Log.Line, call.Flag("redo_changed"), part: null, cancellation);
        Log.Remarks(sweep.Remarks);
        var name = Path.GetFileNameWithoutExtension(file ?? Path.TrimEndingDirectorySeparator(location));
        var failed = await sweep.RunAsync(job => backend.RunAsync(job, cancellation), folder, name);
        Conclude(call, scenario: null);
        return json =>
        {
            json.WriteNumber("runs", sweep.Study.RunCount);
            json.WriteNumber("failed", failed);
        };
    }

    public async Task<Answer> CoversAsync(JsonElement call, CancellationToken cancellation)
    {
        var request = new CoverRequest(call.OptionalPath("instance"), call.OptionalText("method"), Typed("share"), Typed("slices"), Typed("effort"));
        var summary = await request.SolveAsync(protocols, call.Scenario(protocols.Defaults), cancellation);
        return json => json.WriteList("methods", JsonElement.Parse(summary.Json()).AsItems(), method => method.WriteTo(json));

        string? Typed(string name) => call.Optional(name)?.GetRawText();
    }

    /// <param name="scenario">That of a single run.</param>
    private static void Conclude(JsonElement call, Scenario? scenario)
    {
        using var stored = ResultsReader.Open(call.Path("out"));
        stored.EndSnapshot();
        var statistics = call.Flag("report") ? Report.Write(stored, scenario: scenario).Statistics : new StudyStatistics(stored);
        Log.Warning(statistics.Caveats.DrainedByRadio);
        Log.Warning(statistics.Caveats.LateDecisions);
        Log.Warning(StoredCaveats.Of(stored));
    }
}
