namespace WsnActors.Model;

/// <summary>A part of the simulated world that a plugin can replace. A scenario chooses it by name.</summary>
public abstract class PluginModel
{
    public abstract string Name { get; }

    /// <summary>Its own scenario keys. Their names start as that of the key that chooses it.</summary>
    public virtual IReadOnlyList<ScenarioKey> Keys => [];

    /// <summary>The key that chooses it.</summary>
    internal abstract ScenarioKey<string> ChosenBy { get; }

    internal bool IsChosenIn(Scenario scenario) => Name.Equals(scenario.Get(ChosenBy), StringComparison.OrdinalIgnoreCase);

    /// <summary>The built-in or loaded one that a key names.</summary>
    internal static T Chosen<T>(Scenario scenario, IReadOnlyList<T> builtIn)
        where T : PluginModel
    {
        var known = builtIn.Concat(scenario.PluginModels.OfType<T>()).ToList();
        var key = builtIn[0].ChosenBy;
        return known.Find(model => model.IsChosenIn(scenario)) ?? throw new InputException(
            $"{scenario.Blame(key)}{key.Name} cannot be {Wording.Quote(scenario.Get(key))}. "
            + $"Allowed: {string.Join(", ", known.Select(model => model.Name))}, or one that is loaded with --plugin.");
    }

    internal SimulationException Failure(string where, Exception cause) => new(
        $"{ChosenBy.Name} {Wording.Quote(Name)} failed {where}. {cause.GetType().Name}: {Wording.Printable(cause.Message.ReplaceLineEndings(" "))}");
}
