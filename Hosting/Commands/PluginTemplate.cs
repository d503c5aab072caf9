using System.Reflection;
using System.Security;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>A folder with a plugin to start from, which builds against this very tool.</summary>
/// <param name="Name">The argument of wsn init.</param>
/// <param name="AssemblyName">Of the plugin, and of its project file.</param>
internal sealed record PluginTemplate(string Name, string AssemblyName)
{
    private const string ProjectResource = "templates/project.xml";

    public static IReadOnlyList<PluginTemplate> All { get; } =
        [new("scheduler", "MyScheduler"), new("protocol", "MyProtocol"), new("metric", "MyMetric")];

    /// <summary>Where the tool's own assemblies lie.</summary>
    public static string ToolFolder => Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory);

    public string UsualFolder => $"my-{Name}";

    /// <param name="replaces">Files of the same names are replaced. Any others in the folder stay.</param>
    /// <returns>What to do next.</returns>
    public string WriteInto(string folder, bool replaces)
    {
        var isInUse = Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any();
        if (folder == "" || File.Exists(folder))
        {
            throw new InputException($"{Wording.Quote(folder)} is no folder. Choose one with --out.");
        }

        if (isInUse && !replaces)
        {
            throw new InputException(
                $"The folder {Wording.Quote(folder)} already has files. Choose another with --out, or pass --force to replace your edits in it.");
        }

        Directory.CreateDirectory(folder);
        foreach (var file in new[] { $"{AssemblyName}.cs", "study.toml", "README.md" })
        {
            File.WriteAllText(Path.Combine(folder, file), TextOf($"templates/{Name}/{file}"));
        }

        var project = TextOf(ProjectResource).Replace("TOOL_FOLDER", ForMsBuild(ToolFolder));
        File.WriteAllText(Path.Combine(folder, $"{AssemblyName}.csproj"), project);
        return $"""
            Wrote {folder}, with your {Name} in {AssemblyName}.cs. Next:
              cd {Wording.ShellWord(folder)}
              dotnet build
              wsn sweep study.toml --plugin bin/{AssemblyName}.dll
            """;
    }

    private static string TextOf(string resource)
    {
        using var reader = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }

    /// <summary>MSBuild gives these characters a meaning, unless they are written as codes.</summary>
    private static string ForMsBuild(string text)
    {
        var coded = text.Select(letter => "%$@;'*?".Contains(letter) ? $"%{(int)letter:X2}" : $"{letter}");
        return SecurityElement.Escape(string.Concat(coded));
    }
}
