using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

internal static class PacketEvents
{
    /// <summary>What every event about one hop of a packet says.</summary>
    /// <param name="peer">The other end of the hop; <see cref="PatchIndex.None"/> for the audience of a broadcast.</param>
    public static TraceEvent Of(Patch patch, EventKind kind, PatchIndex sensor, Transmission hop, PatchIndex peer) => new(
        kind,
        patch.IdOf(sensor).Index,
        Peer: peer == PatchIndex.None ? null : patch.IdOf(peer).Index,
        PacketType: hop.Packet.Type,
        Origin: patch.IdOf(hop.Origin).Index,
        Hops: hop.Hops,
        Bits: hop.Packet.Bits);
}
