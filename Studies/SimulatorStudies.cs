using WsnActors.Actors;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Studies;

/// <summary>Lets a <see cref="Simulator"/> run studies.</summary>
public static class SimulatorStudies
{
    /// <summary>
    /// Does what wsn sweep does, but for the report: computes the runs that the folder lacks, and keeps the finished ones if it is cancelled.
    /// A run that fails is no exception, but one of <see cref="StoredResults.FailedRuns"/>.
    /// </summary>
    /// <param name="log">Gets the warnings and messages that the command would print.</param>
    /// <exception cref="InputException">The study cannot be run, or the folder holds another.</exception>
    public static async Task<StoredResults> RunStudyAsync(this Simulator simulator, StudyPlan study, string folder, Action<string>? log = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(simulator);
        ArgumentNullException.ThrowIfNull(study);
        log ??= _ => { };
        var stated = study.Read(simulator.Defaults);
        using (var claimed = ResultsFolder.Claim(folder))
        {
            var sweep = new Sweep(simulator.Protocols, stated, folder, log, study.RedoesChanged, part: null, cancellation);
            foreach (var remark in sweep.Remarks)
            {
                log($"{remark}");
            }

            var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(folder));
            await sweep.RunAsync(job => simulator.RunAsync(job, cancellation), claimed, name).ConfigureAwait(false);
        }

        return StoredResults.Open(folder);
    }
}
