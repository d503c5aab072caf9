using MessagePack;

namespace WsnActors.Model;

/// <summary>One build of the plugins that a protocol's runs depend on: its own, and those with metrics of the field.</summary>
/// <param name="File">Their names, without folders.</param>
/// <param name="Sha256">Of each file, followed by the libraries of its own that it uses.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PluginBuild([property: Key(0)] string File, [property: Key(1)] string Sha256)
{
    public const string BetweenFiles = " and ";

    /// <summary>Of a built-in protocol without such metrics.</summary>
    public static PluginBuild None { get; } = new("", "");

    [IgnoreMember]
    public string[] Files => File.Split(BetweenFiles, StringSplitOptions.RemoveEmptyEntries);

    public override string ToString() => this == None ? "no plugin" : $"{File} with SHA-256 {Sha256[..Math.Min(12, Sha256.Length)]}";
}
