namespace WsnActors.Benchmarks;

/// <summary>Release 1.1, precompiled as it ships and built from the repository's history, to measure beside this version.</summary>
internal static class Release
{
    private const string Commit = "026f752";

    private static readonly Lazy<string> Built = new(Build);

    public static string Wsn => Built.Value;

    private static string Build()
    {
        var folder = Path.Combine(AppContext.BaseDirectory, $"release-{Commit}");
        var program = Path.Combine(folder, "wsn");
        if (!File.Exists(program))
        {
            using var workspace = new Workspace();
            var repository = workspace.Time("git", $"-C \"{AppContext.BaseDirectory}\" rev-parse --show-toplevel").Output.Trim();
            workspace.Time("git", $"clone --quiet \"{repository}\" source");
            workspace.Time("git", $"-C source checkout --quiet {Commit}");
            workspace.Time("dotnet", $"publish source/Hosting -c Release -o \"{folder}\" --disable-build-servers");
        }

        return program;
    }
}
