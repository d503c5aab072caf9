using System.CommandLine;
using System.Reflection;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Hosting;

internal sealed class InitCommand : WsnCommand
{
    private const string Blank = "scenario";
    private const string Slurm = "slurm";
    private const string ResourcePrefix = "examples/";

    /// <summary>An example's data file has the example's name, and another ending.</summary>
    private const string DataPrefix = "example-data/";

    private readonly Argument<string> example;
    private readonly Option<string?> output;
    private readonly Option<bool> force;
    private readonly Option<bool> toolFolder;

    public InitCommand()
        : base(
            "init",
            "Write something to start from: a commented scenario, one of the examples, a scheduler in Python or Octave, "
            + "a scheduler, protocol or metric in C#, or scripts for Slurm.",
            "wsn init",
            "wsn init paper && wsn sweep paper.toml",
            "wsn init python",
            "wsn init scheduler",
            "wsn init slurm")
    {
        example = this.Declare(new Argument<string>("EXAMPLE") { DefaultValueFactory = _ => Blank, Description = string.Join(", ", Names) });
        output = this.Declare<string?>("--out", "FILE", "Where to write; by default the example's name with .toml, or a folder such as my-scheduler.");
        force = this.Declare<bool>("--force", null, "Replace what is there already.");
        toolFolder = this.Declare<bool>("--tool-folder", null, "Write nothing, and print the folder of the assemblies that a plugin is built against.");
    }

    private static List<string> Names => [Blank, .. PluginTemplate.All.Select(template => template.Name), Slurm, .. ResourcesIn(ResourcePrefix)];

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var name = parsed.GetRequiredValue(example).Replace(".toml", "");
        if (parsed.GetValue(toolFolder))
        {
            StandardOutput.Print(PluginTemplate.ToolFolder);
        }
        else if (PluginTemplate.All.FirstOrDefault(template => template.Name == name) is { } plugin)
        {
            StandardOutput.Print(plugin.WriteInto(parsed.GetValue(output) ?? plugin.UsualFolder, parsed.GetValue(force)));
        }
        else if (name == Slurm)
        {
            WriteSlurmScripts(parsed.GetValue(output) ?? Slurm, parsed.GetValue(force));
        }
        else
        {
            WriteScenario(name, parsed);
        }

        return Done;
    }

    private static void WriteSlurmScripts(string folder, bool replaces)
    {
        TemplateFiles.Write(Slurm, folder, replaces);
        StandardOutput.Print($"""
            Wrote {folder}, with two scripts. Set their nodes, cores and time in the lines that begin with #SBATCH. Then use one of them.
            A study as a job array, which needs no network:
              sbatch {Wording.ShellWord(Path.Combine(folder, "array.sh"))} study.toml
              wsn merge results/study-parts/* --out results/study
            A study or one large run on several nodes at once:
              sbatch {Wording.ShellWord(Path.Combine(folder, "cluster.sh"))} sweep study.toml
            """);
    }

    private static IEnumerable<string> ResourcesIn(string prefix) => Assembly.GetExecutingAssembly().GetManifestResourceNames()
        .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        .Select(name => name[prefix.Length..])
        .Order();

    private static string DataNamed(string file)
    {
        using var reader = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream(DataPrefix + file)!);
        return reader.ReadToEnd();
    }

    private static string ExampleNamed(string name)
    {
        var stream = Assembly.GetExecutingAssembly().GetManifestResourceStream(ResourcePrefix + name) ?? throw new InputException(
            $"There is no example {Wording.Quote(name)}. Did you mean {Wording.Nearest(name, Names)}? Examples: {string.Join(", ", Names)}.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().Replace(ResourcePrefix, "");
    }

    private void WriteScenario(string name, ParseResult parsed)
    {
        var text = name == Blank ? CommentedScenario() : ExampleNamed(name);
        var path = parsed.GetValue(output) ?? $"{name}.toml";
        var data = ResourcesIn(DataPrefix).Where(file => Path.GetFileNameWithoutExtension(file) == name);
        List<(string Path, string Text)> files =
            [(path, text), .. data.Select(file => (Path.Join(Path.GetDirectoryName(path), file), DataNamed(file)))];
        if (files.Select(file => file.Path).FirstOrDefault(each => each == "" || (Path.Exists(each) && !parsed.GetValue(force))) is { } taken)
        {
            throw new InputException(
                $"{Wording.Quote(taken)} already exists or is no file name. Choose another place with --out, or pass --force to replace it.");
        }

        files.ForEach(file => File.WriteAllText(file.Path, file.Text));
        var next = text.Contains("\n[sweep]") ? "sweep" : "run";
        StandardOutput.Print($"Wrote {string.Join(" and ", files.Select(file => file.Path))}. Next: wsn {next} {path}");
    }

    private static string CommentedScenario() => string.Join('\n', new ProtocolCatalog([]).Defaults.KnownKeys
        .GroupBy(key => key.Table)
        .SelectMany(table => table.Select(key =>
            $"# {key.Help}\n# Allowed: {key.Allowed}{(key.Unit == "" ? "" : $" ({key.Unit})")}.{(key.WhenUnset is null ? "" : $" Default: {key.WhenUnset}.")}\n"
            + $"#{key.Name.Split('.')[^1]} ={(key.WhenUnset is null ? $" {key.DefaultText}" : "")}\n").Prepend(table.Key == "" ? "" : $"[{table.Key}]"))
        .Prepend("# Every key is at its default. To change one, remove the # before its name and give it a value.")
        .Append("# To make this a study for wsn sweep:\n# [sweep]\n# runs = 30\n# [sweep.vary]\n# \"deployment.sensors\" = [50, 100, 150]\n"));
}
