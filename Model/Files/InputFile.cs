namespace WsnActors.Model;

/// <summary>A user's file while it is being read: its name, and what the user must be told.</summary>
internal class InputFile(string path)
{
    public string Path => path;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Warn(string text) => Warnings.Add($"{path}: {text}");

    public void Note(string text) => Notes.Add($"{path}: {text}");

    public void Note(string place, string text) => Notes.Add($"{path}, {place}: {text}");

    public InputException Problem(string text) => new($"{path} {text}");

    public InputException Problem(string place, string text) => new($"{path}, {place}: {text}");

    public InputException Problem(int line, string text) => Problem($"line {line}", text);
}
