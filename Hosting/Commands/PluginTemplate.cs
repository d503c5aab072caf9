using System.Security;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>A folder with a plugin to start from.</summary>
/// <param name="Name">The argument of wsn init.</param>
/// <param name="Holds">Such as "scheduler".</param>
/// <param name="Source">The file to edit. One in C# gets a project, which builds against this very tool.</param>
/// <param name="Option">Loads it.</param>
internal sealed record PluginTemplate(string Name, string Holds, string Source, string Option)
{
    private const string ProjectResource = "templates/project.xml";

    public static IReadOnlyList<PluginTemplate> All { get; } =
    [
        new("python", "scheduler", "my_scheduler.py", "--plugin my_scheduler.py"),
        new("octave", "scheduler", "my_scheduler.m", "--plugin-command \"octave-cli start.m\""),
        InCSharp("scheduler", "MyScheduler"),
        InCSharp("protocol", "MyProtocol"),
        InCSharp("metric", "MyMetric"),
    ];

    /// <summary>Where the tool's own assemblies lie.</summary>
    public static string ToolFolder => Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory);

    public string UsualFolder => $"my-{Name}";

    /// <returns>What to do next.</returns>
    public string WriteInto(string folder, bool replaces)
    {
        TemplateFiles.Write(Name, folder, replaces);
        var isCompiled = Path.GetExtension(Source) == ".cs";
        if (isCompiled)
        {
            var project = TemplateFiles.TextOf(ProjectResource).Replace("TOOL_FOLDER", ForMsBuild(ToolFolder));
            File.WriteAllText(Path.Combine(folder, Path.ChangeExtension(Source, ".csproj")), project);
        }

        var build = isCompiled ? "\n  dotnet build" : "";
        return $"""
            Wrote {folder}, with your {Holds} in {Source}. Next:
              cd {Wording.ShellWord(folder)}{build}
              wsn sweep study.toml {Option}
            """;
    }

    private static PluginTemplate InCSharp(string name, string assembly) => new(name, name, $"{assembly}.cs", $"--plugin bin/{assembly}.dll");

    /// <summary>MSBuild gives these characters a meaning, unless they are written as codes.</summary>
    private static string ForMsBuild(string text)
    {
        var coded = text.Select(letter => "%$@;'*?".Contains(letter) ? $"%{(int)letter:X2}" : $"{letter}");
        return SecurityElement.Escape(string.Concat(coded));
    }
}
