namespace WsnActors.Model;

/// <summary>Finds the column of the sensors' headings: as its key says, else by its name.</summary>
internal static class HeadingColumn
{
    private static readonly string[] Names = ["heading", "bearing", "azimuth", "direction", "orientation"];

    public static Column Find(DeploymentSource source, RawTable table)
    {
        var key = source.Keys.HeadingColumn;
        var likely = Enumerable.Range(0, Columns.WidthOf(table)).Where(column => IsLikely(table.Header?[column] ?? "")).ToList();
        var index = Columns.ChosenBy(key, source, table) ?? (likely is [var only] ? only : throw source.Problem(
            $"has {(likely.Count == 0 ? "no column named heading" : "several columns that could hold the headings")}, "
            + $"and {SensingKeys.Headings.Name} is \"file\". Name one column heading, or set {key.Name}."));
        return (table.Header?[index] ?? "").Contains("rad", StringComparison.OrdinalIgnoreCase)
            ? throw source.Problem($"seems to have its headings in radians, in {table.NameOf(index)}. Give degrees clockwise from north.")
            : new Column(index);
    }

    public static bool IsLikely(string name) => Names.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
}
