namespace WsnActors.Model;

/// <summary>An option, declared once. Validation, <c>wsn keys</c> and the scenario reference all follow from it.</summary>
public abstract class ScenarioKey
{
    private protected ScenarioKey(string name, string unit, string allowed, object? fallback, string help)
    {
        Name = name;
        Unit = unit;
        Allowed = allowed;
        Fallback = fallback;
        Help = help;
    }

    public string Name { get; }

    /// <summary>The TOML table that it belongs to; empty for a key at the top.</summary>
    internal string Table => Name[..Math.Max(0, Name.IndexOf('.'))];

    internal string Unit { get; }

    internal string Allowed { get; }

    internal string Help { get; }

    /// <summary>The default as a TOML value; null where there is none or it follows from other keys.</summary>
    internal object? Fallback { get; }

    /// <summary>Says what holds when a key without a fixed default is left out.</summary>
    internal string? WhenUnset { get; init; }

    internal string DefaultText => WhenUnset ?? TomlValue.Format(Fallback!);

    /// <summary>Declares a key that takes a number from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public static ScenarioKey<double> Number(string name, string unit, double fallback, double least, double most, string help) =>
        new(name, unit, Range("a number", least, most), fallback, help, value => NumberIn(value, least, most));

    /// <summary>Declares a key that takes a whole number.</summary>
    public static ScenarioKey<int> WholeNumber(string name, string unit, int fallback, int least, int most, string help) =>
        new(name, unit, Range("a whole number", least, most), (long)fallback, help, value => IntegerIn(value, least, most));

    /// <summary>Declares a key that takes one of some words, the first being the default.</summary>
    public static ScenarioKey<string> Choice(string name, string[] words, string help) =>
        new(name, "", string.Join(", ", words.Select(word => $"\"{word}\"")), words[0], help,
            value => words.FirstOrDefault(word => word.Equals(value as string, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Declares a key that takes true or false, and is false when it is left out.</summary>
    public static ScenarioKey<bool> Flag(string name, string help) => new(name, "", "true, false", false, help, value => value as bool?);

    /// <summary>Declares a key that takes a number, and is null when it is left out.</summary>
    /// <param name="whenUnset">Tells the user what holds then.</param>
    public static ScenarioKey<double?> OptionalNumber(string name, string unit, string whenUnset, double least, double most, string help) =>
        new(name, unit, Range("a number", least, most), null, help, value => NumberIn(value, least, most)) { WhenUnset = whenUnset };

    internal static ScenarioKey<T> Choice<T>(string name, (string Word, T Meaning)[] choices, string help)
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        var ofWords = Choice(name, words, help);
        return new(name, "", ofWords.Allowed, ofWords.Fallback, help, value => ofWords.Read(value) is string word ? choices[Array.IndexOf(words, word)].Meaning : null);
    }

    internal static ScenarioKey<int?> OptionalWholeNumber(string name, string unit, string whenUnset, int least, int most, string help) =>
        new(name, unit, Range("a whole number", least, most), null, help, value => IntegerIn(value, least, most)) { WhenUnset = whenUnset };

    /// <summary>Stands for several protocols' keys of one name, until the protocol is known. It takes what any of them takes.</summary>
    internal static ScenarioKey Shared(IReadOnlyList<ScenarioKey> namesakes) => new ScenarioKey<object>(
        namesakes[0].Name,
        unit: "",
        string.Join("; or ", namesakes.Select(key => key.Allowed).Distinct()),
        fallback: null,
        help: "",
        value => namesakes.Any(key => key.Read(value) is not null) ? value : null);

    internal static double? NumberIn(object value, double least, double most) =>
        TomlValue.AsNumber(value) is { } number && number >= least && number <= most ? number : null;

    internal static int? IntegerIn(object value, int least, int most) =>
        TomlValue.AsInteger(value) is { } integer && integer >= least && integer <= most ? (int)integer : null;

    /// <summary>The typed value, or null when this is not one of the allowed values.</summary>
    internal abstract object? Read(object value);

    private static string Range(string kind, double least, double most) =>
        FormattableString.Invariant($"{kind} from {least:#,0.######} to {most:#,0.######}");
}

/// <summary>A key whose value <see cref="Scenario.Get"/> gives as a <typeparamref name="T"/>.</summary>
public sealed class ScenarioKey<T> : ScenarioKey
{
    private readonly Func<object, object?> read;

    internal ScenarioKey(string name, string unit, string allowed, object? fallback, string help, Func<object, object?> read)
        : base(name, unit, allowed, fallback, help)
    {
        this.read = read;
        Default = fallback is null
            ? default!
            : (T)(read(fallback) ?? throw new ArgumentException($"The default of {name} is not {allowed}.", nameof(fallback)));
    }

    internal T Default { get; }

    internal override object? Read(object value) => read(value);
}
