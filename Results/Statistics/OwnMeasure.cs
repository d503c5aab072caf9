namespace WsnActors.Results;

/// <summary>A quantity that a protocol has recorded or a plugin has measured, as a study's statistics know it.</summary>
/// <param name="Name">In the table metrics.</param>
/// <param name="Measure">In summaries. It is the name, unless a built-in measure has that too.</param>
/// <param name="Label">With its unit.</param>
/// <param name="OfRound">In words, how a round's value comes about.</param>
/// <param name="OfRun">The same for a run's value.</param>
/// <param name="IsUniform">All runs have it with the same unit and statistics.</param>
internal sealed record OwnMeasure(string Name, string Measure, string Label, string OfRound, string OfRun, bool IsUniform)
{
    private const string PrefixOfTakenName = "own_";

    /// <summary>What a reader of its values must be told; null if nothing.</summary>
    public string? Caveat
    {
        get
        {
            if (!IsUniform)
            {
                return $"{Name} has different units or statistics in different runs, so its values may not be comparable. The table run_metrics has them.";
            }

            return Measure == Name ? null : $"The own metric {Name} is shown as {Measure}, since a built-in measure has its name.";
        }
    }

    /// <param name="builtIn">The names of the other measures.</param>
    public static List<OwnMeasure> AllIn(ResultsReader results, HashSet<string> builtIn)
    {
        var declarations = results.Database
            .Query("SELECT DISTINCT name, unit, label, over_sensors, over_rounds FROM run_metrics ORDER BY 1, 2, 3, 4, 5")
            .ToLookup(row => row.Text("name"));
        var measures = new List<OwnMeasure>();
        foreach (var same in declarations)
        {
            var measure = same.Key;
            while (builtIn.Contains(measure) || (measure != same.Key && declarations.Contains(measure)))
            {
                measure = PrefixOfTakenName + measure;
            }

            var declared = same.First();
            var ofRound = declared["over_sensors"] is string statistic ? $"{statistic} over sensors" : "measured on the field";
            var ofRun = $"{declared.Text("over_rounds")} over rounds";
            var isUniform = same.DistinctBy(row => (row["unit"], row["over_sensors"], row["over_rounds"])).Count() == 1;
            measures.Add(new OwnMeasure(same.Key, measure, LabelOf(declared), ofRound, ofRun, isUniform));
        }

        return measures;
    }

    private static string LabelOf(Row declared)
    {
        var words = declared.Text("label") == "" ? declared.Text("name") : declared.Text("label");
        return declared.Text("unit") == "" ? words : $"{words} ({declared.Text("unit")})";
    }
}
