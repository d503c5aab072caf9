using System.CommandLine;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Hosting;

internal sealed class StatusCommand : WsnCommand
{
    private readonly ClusterOptions cluster;
    private readonly Option<bool> json;

    public StatusCommand()
        : base("status", "Show a cluster's members, their roles and their load.", "wsn status --join 127.0.0.1:2551")
    {
        cluster = new ClusterOptions(this, "Any of the cluster's workers.");
        json = this.Declare<bool>("--json", null, "Print an array of objects.");
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (!cluster.Joins(parsed))
        {
            throw new InputException("wsn status needs --join HOST:PORT, naming any worker.");
        }

        var settings = cluster.Read(parsed, isWorker: false);
        var client = new ClusterClient(settings, settings.NeedsOf([], [], []));
        await client.SurveyAsync(cancellation);
        var members = new Rows(
            ["address", "state", "roles", "version", "threads", "shards", "jobs", "subregions", "subregions_done", "heap_mb"],
            client.Workers.Members.Select(address => client.Workers.Answering.Find(worker => worker.Address == address) is var w
                ? (IReadOnlyList<object?>)[address, w?.State ?? "unreachable", string.Join(' ', w?.Roles ?? []), w?.Version, w?.Threads, w?.Shards.Length, w?.Jobs, w?.Subregions, w?.SubregionsDone, w?.HeapBytes >> 20]
                : []));
        if (parsed.GetValue(json))
        {
            using var stdout = StandardOutput.Open(cancellation);
            TableFormats.WriteJson(members, stdout);
        }
        else
        {
            StandardOutput.Print(TextTable.Of(members.Columns, members.Values.Select(row => row.Select(cell => $"{cell}")), leftColumns: 4));
        }

        return ExitCode.Success;
    }
}
