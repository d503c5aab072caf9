using System.CommandLine;
using System.Reflection;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;
using WsnActors.Studies;

namespace WsnActors.Hosting;

/// <summary>--plugin: protocols, schedulers and metrics from the user's own assemblies.</summary>
internal sealed class PluginOption(Command command)
{
    private readonly Option<string[]> files = command.Declare<string[]>(
        "--plugin", "FILE.dll", "Load the protocols, schedulers and metrics of this assembly, which runs with your rights. May be repeated.");

    public ProtocolCatalog Load(ParseResult parsed)
    {
        var parts = (parsed.GetValue(files) ?? []).SelectMany(PartsOf).ToList();
        return new ProtocolCatalog(parts.OfType<Protocol>(), parts.OfType<FieldMetric>());
    }

    private static bool IsPart(Type type)
    {
        var derivesFromOurs = type.IsSubclassOf(typeof(Protocol)) || type.IsSubclassOf(typeof(FieldMetric));
        return derivesFromOurs && !type.IsAbstract && type.GetConstructor([]) is not null;
    }

    private static List<object> PartsOf(string path)
    {
        try
        {
            List<object> parts = [.. Assembly.LoadFrom(path).GetExportedTypes().Where(IsPart).Select(type => Activator.CreateInstance(type)!)];
            return parts.Count > 0 ? parts : throw new InputException(
                $"{path} has no protocol, scheduler or metric. It needs a public class that derives from Protocol, Scheduler or FieldMetric, "
                + "and has a constructor without arguments.");
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or TypeLoadException or TargetInvocationException or ArgumentException or UnauthorizedAccessException)
        {
            throw new InputException(File.Exists(path)
                ? $"Cannot load the plugin {path}: {e.GetBaseException().Message.Trim()} Build it against WsnActors {Versions.Program}."
                : $"There is no file {Wording.Printable(path)}. Build the plugin's project, and name the .dll in its bin folder.");
        }
    }
}
