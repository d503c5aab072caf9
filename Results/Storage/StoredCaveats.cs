using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>What every reader of some results must be told: that they are not all that their study or scenario asked for.</summary>
internal static class StoredCaveats
{
    /// <summary>In the table meta, the last round of a run that the user has stopped.</summary>
    public const string CutShortKey = "cut_short";

    /// <returns>Null if there is nothing to tell.</returns>
    public static string? Of(ResultsReader results)
    {
        List<string?> caveats = [OutdatedRuns.CaveatFor(results)];
        if (StudyPart.In(results) is { } part)
        {
            caveats.Add($"{results.Folder} is only part {part} of its study. wsn merge joins the parts.");
        }

        if (results.Meta.TryGetValue(StudyPart.MissingKey, out var missing))
        {
            caveats.Add($"{results.Folder} was merged without {Wording.Printable(missing)}.");
        }

        if (results.Meta.TryGetValue(CutShortKey, out var round))
        {
            caveats.Add(
                $"{results.Folder} holds a run that was cut short by the user after round {Wording.Printable(round)}. "
                + $"It is stored with that round as its {Keys.MaxRounds.Name}.");
        }

        return caveats.OfType<string>().ToList() is { Count: > 0 } told ? string.Join(' ', told) : null;
    }
}
