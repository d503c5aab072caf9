using System.CommandLine;
using System.Reflection;
using WsnActors.Actors;
using WsnActors.Bridge;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Studies;

namespace WsnActors.Hosting;

/// <summary>--plugin and --plugin-command: the user's own protocols, schedulers and metrics.</summary>
internal sealed class PluginOption(Command command)
{
    private readonly Option<string[]> files = command.Declare<string[]>(
        PluginCommand.FileOption,
        "FILE",
        "Load the protocols, schedulers and metrics of this .py or .dll file, which runs with your rights. May be repeated.");

    private readonly Option<string[]> commands = command.Declare<string[]>(
        PluginCommand.CommandOption, "COMMAND", "The same from any program that speaks the line protocol, such as \"octave-cli start.m\".");

    public ProtocolCatalog Load(ParseResult parsed)
    {
        var ofFiles = (parsed.GetValue(files) ?? []).SelectMany(PartsOfFile);
        var ofCommands = (parsed.GetValue(commands) ?? []).SelectMany(line => PartsOfProgram(PluginCommand.OfLine(line)));
        var parts = ofFiles.Concat(ofCommands).ToList();
        return new ProtocolCatalog(parts.OfType<Protocol>(), parts.OfType<FieldMetric>(), parts.OfType<PluginModel>());
    }

    private static IReadOnlyList<object> PartsOfFile(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".m" or ".ipynb")
        {
            throw new InputException(
                $"--plugin takes a .py or a .dll file, and not {Wording.Printable(path)}. For Octave, start from wsn init octave. "
                + "In a notebook, pass your function to wsn.run or wsn.sweep.");
        }

        return PluginCommand.IsPython(path) ? PartsOfProgram(PluginCommand.OfPython(path)) : PartsOfAssembly(path);
    }

    private static IReadOnlyList<object> PartsOfProgram(PluginCommand program) => new RemotePlugin(program, Log.Line).Parts;

    private static bool IsPart(Type type)
    {
        var derivesFromOurs = type.IsSubclassOf(typeof(Protocol)) || type.IsSubclassOf(typeof(FieldMetric)) || type.IsSubclassOf(typeof(PluginModel));
        return derivesFromOurs && !type.IsAbstract && type.GetConstructor([]) is not null;
    }

    private static List<object> PartsOfAssembly(string path)
    {
        try
        {
            List<object> parts = [.. Assembly.LoadFrom(path).GetExportedTypes().Where(IsPart).Select(type => Activator.CreateInstance(type)!)];
            return parts.Count > 0 ? parts : throw new InputException(
                $"{path} has no protocol, scheduler or metric. It needs a public class that derives from Protocol, Scheduler, FieldMetric, "
                + "SensingModel or EnergySource, and has a constructor without arguments.");
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or TypeLoadException or TargetInvocationException or ArgumentException or UnauthorizedAccessException)
        {
            throw new InputException(File.Exists(path)
                ? $"Cannot load the plugin {path}: {e.GetBaseException().Message.Trim()} Build it against WsnActors {Versions.Program}."
                : $"There is no file {Wording.Printable(path)}. Build the plugin's project, and name the .dll in its bin folder.");
        }
    }
}
