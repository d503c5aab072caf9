namespace WsnActors.Results;

/// <summary>A quantity that a protocol has recorded or a plugin has measured, as a study's statistics know it.</summary>
/// <param name="Name">In the table metrics.</param>
/// <param name="Measure">In summaries. It is the name, unless a built-in measure has that too.</param>
/// <param name="Label">With its unit.</param>
/// <param name="Definition">A sentence on how a run's value comes about.</param>
internal sealed record OwnMeasure(string Name, string Measure, string Label, string Definition)
{
    private const string PrefixOfTakenName = "own_";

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

            measures.Add(new OwnMeasure(same.Key, measure, LabelOf(same.First()), DefinitionOf(measure, [.. same])));
        }

        return measures;
    }

    private static string LabelOf(Row declared)
    {
        var words = declared.Text("label") == "" ? declared.Text("name") : declared.Text("label");
        return declared.Text("unit") == "" ? words : $"{words} ({declared.Text("unit")})";
    }

    private static string DefinitionOf(string measure, List<Row> declarations)
    {
        var declared = declarations[0];
        if (declarations.DistinctBy(row => (row["unit"], row["over_sensors"], row["over_rounds"])).Count() > 1)
        {
            return $"{measure} has different units or statistics in different runs, so its values may not be comparable. The table run_metrics has them.";
        }

        var ofRound = declared["over_sensors"] is string statistic ? $"the {statistic} of the sensors' values" : "the field's value";
        var renamed = measure == declared.Text("name") ? "" : $" Its own name, {declared.Text("name")}, is that of a built-in measure.";
        return $"{measure} is {ofRound} in a round, and the {declared.Text("over_rounds")} of the rounds' values in a run.{renamed}";
    }
}
