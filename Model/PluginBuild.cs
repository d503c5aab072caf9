using MessagePack;

namespace WsnActors.Model;

/// <summary>One build of a plugin.</summary>
/// <param name="File">Its name, without the folder.</param>
/// <param name="Sha256">Of that file, followed by the libraries of its own that it uses.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PluginBuild([property: Key(0)] string File, [property: Key(1)] string Sha256)
{
    public override string ToString() => $"{File} with SHA-256 {Sha256[..Math.Min(12, Sha256.Length)]}";
}
