using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>The rules for the models that plugins bring.</summary>
internal static class PluginModels
{
    public static IEnumerable<ScenarioKey> KeysOfChosen(Scenario scenario) =>
        scenario.PluginModels.Where(model => model.IsChosenIn(scenario)).SelectMany(model => model.Keys);

    /// <exception cref="InputException">A name is taken, or a key is in the wrong table.</exception>
    public static void Check(IReadOnlyList<PluginModel> models)
    {
        List<PluginModel> known = [.. EvenHarvest.BuiltIn, .. SensingModel.BuiltIn];
        foreach (var model in models)
        {
            var chooser = model.ChosenBy;
            if (known.Exists(other => other.ChosenBy == chooser && other.Name.Equals(model.Name, StringComparison.OrdinalIgnoreCase)))
            {
                throw new InputException($"{chooser.Name} has two values named {Wording.Quote(model.Name)}. Give {model.GetType().Name} another name.");
            }

            if (model.Keys.FirstOrDefault(key => key.Table != chooser.Table || Keys.All.Any(core => core.Name == key.Name)) is { } foreign)
            {
                throw new InputException(
                    $"{model.Name} declares the key {Wording.Quote(foreign.Name)}. Its name must start with \"{chooser.Table}.\", and be a new one.");
            }

            known.Add(model);
        }
    }
}
