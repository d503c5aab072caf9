using WsnActors.Actors;
using WsnActors.Engine;

namespace WsnActors.Benchmarks;

/// <summary>WSN_PROTOCOLS limits a long benchmark to the protocols that it names, with commas between them.</summary>
internal static class ChosenProtocols
{
    /// <param name="names">None for all built-in protocols.</param>
    public static IEnumerable<Protocol> Among(params string[] names)
    {
        var chosen = Environment.GetEnvironmentVariable("WSN_PROTOCOLS")?.Split(',');
        return new ProtocolCatalog([]).All
            .Where(protocol => names.Length == 0 || names.Contains(protocol.Name))
            .Where(protocol => chosen is null || chosen.Contains(protocol.Name));
    }
}
