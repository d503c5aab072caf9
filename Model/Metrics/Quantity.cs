using MessagePack;

namespace WsnActors.Model;

/// <summary>How several values become one.</summary>
public enum Statistic
{
    Mean,
    Sum,
    Minimum,
    Maximum,
}

/// <summary>Something that is recorded or measured in each round. Tables, summaries, charts and the debugger follow from this declaration.</summary>
/// <param name="Name">For tables: letters, digits and underscores, starting with a letter.</param>
/// <param name="Unit">Such as "J"; empty for a plain number.</param>
/// <param name="Label">A few words for charts; by default the name.</param>
[MessagePackObject(AllowPrivate = true)]
public sealed record Quantity([property: Key(0)] string Name, [property: Key(1)] string Unit = "", [property: Key(2)] string Label = "")
{
    /// <summary>Makes a round's value from those of the sensors that have one. By default it is their mean.</summary>
    [Key(3)]
    public Statistic OverSensors { get; init; }

    /// <summary>Makes a run's value from those of the rounds that have one. By default it is their mean.</summary>
    [Key(4)]
    public Statistic OverRounds { get; init; }
}
