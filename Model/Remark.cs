namespace WsnActors.Model;

/// <summary>Something that the user should know before trusting a result.</summary>
internal sealed record Remark(bool IsWarning, string Text)
{
    public static Remark Note(string text) => new(false, text);

    public static Remark Warning(string text) => new(true, text);

    public override string ToString() => $"{(IsWarning ? "warning" : "note")}: {Text}";
}
