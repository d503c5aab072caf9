namespace WsnActors.Model;

/// <summary>The value of a key that picks a column: a name, a number from 1, or neither for no column.</summary>
internal sealed record ColumnChoice(string? Name, int? Number)
{
    public const string NoneWord = "none";

    public bool IsNone => Name is null && Number is null;

    public static ColumnChoice? Read(object value, bool allowsNone) => value switch
    {
        NoneWord => allowsNone ? new ColumnChoice(null, null) : null,
        string { Length: > 0 } name => new ColumnChoice(name.Trim(), null),
        _ => ScenarioKey.IntegerIn(value, 1, Limits.Columns) is { } number ? new ColumnChoice(null, number) : null,
    };

    public bool Matches(string cell) => cell.Equals(Name, StringComparison.OrdinalIgnoreCase);
}
