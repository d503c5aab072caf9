using System.Reflection;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>The folders that wsn init writes, which are built into the tool.</summary>
internal static class TemplateFiles
{
    /// <param name="replaces">Files of the same names are replaced. Any others in the folder stay.</param>
    public static void Write(string template, string folder, bool replaces)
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
        var prefix = $"templates/{template}/";
        foreach (var resource in Assembly.GetExecutingAssembly().GetManifestResourceNames())
        {
            if (resource.StartsWith(prefix, StringComparison.Ordinal))
            {
                File.WriteAllText(Path.Combine(folder, resource[prefix.Length..]), TextOf(resource));
            }
        }
    }

    public static string TextOf(string resource)
    {
        using var reader = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
