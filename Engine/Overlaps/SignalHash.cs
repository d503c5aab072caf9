using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>Hashes signals with their whole content. It names sensors as the deployment does, so every tile gets the same.</summary>
internal sealed class SignalHash(Patch patch, Wire wire)
{
    private readonly ArrayBufferWriter<byte> buffer = new();

    // Many sends in a row are of one packet.
    private Packet? latestPacket;
    private long latestContent;

    /// <summary>A packet could not be read whole, so no hash says anything.</summary>
    public bool HasFailed { get; private set; }

    public ulong OfTakingPart(PatchIndex sensor) => Hash(IdOf(sensor));

    /// <param name="phase">Two phases can share an instant.</param>
    public ulong Of(ISignal signal, int phase) => signal switch
    {
        Frame frame => Hash(phase, Of(frame.Of), frame.IsAck ? 1 : 0, frame.Number, frame.Sequence, frame.Fragment, frame.Retries, frame.Bits, frame.Arrival),
        GivenUp notice => Hash(phase, Of(notice.Of), (long)notice.Why, notice.Arrival),
        _ => Hash(phase, Of((Transmission)signal)),
    };

    private static ulong Hash(params ReadOnlySpan<long> numbers) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(numbers));

    private long Of(Transmission sent) => (long)Hash(
        ContentOf(sent.Packet), (long)sent.Reach, IdOf(sent.Sender), IdOf(sent.Origin), sent.Hops,
        IdOf(sent.NextHop), IdOf(sent.Destination), sent.Flood, sent.SendNumber, sent.SentAt, sent.Arrival);

    private long IdOf(PatchIndex sensor) => sensor == PatchIndex.None ? -1 : patch.IdOf(sensor).Index;

    private long ContentOf(Packet packet)
    {
        if (ReferenceEquals(packet, latestPacket) || HasFailed)
        {
            return latestContent;
        }

        try
        {
            buffer.ResetWrittenCount();
            wire.Write(packet, buffer);
        }
        catch (SimulationException)
        {
            HasFailed = true;
        }

        latestPacket = packet;
        latestContent = (long)XxHash3.HashToUInt64(buffer.WrittenSpan);
        return latestContent;
    }
}
