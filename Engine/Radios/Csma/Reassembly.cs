using System.Runtime.InteropServices;
using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>What a frame that came through means to the sensor that heard it.</summary>
internal enum Heard
{
    /// <summary>The packet is complete with it.</summary>
    Packet,
    Fragment,
    Duplicate,
    Ack,

    /// <summary>It is meant for others.</summary>
    Overheard,
}

/// <summary>How much each receiver has of each sender's latest packet. A sender finishes one packet before it begins the next.</summary>
internal sealed class Reassembly
{
    private readonly Dictionary<(LocalIndex Receiver, PatchIndex Sender), (int SendNumber, int Fragments)> progress = [];

    public void Clear() => progress.Clear();

    public Heard Add(LocalIndex receiver, Airing airing)
    {
        var frame = airing.Frame;
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(progress, (receiver, frame.Sender), out _);
        if (known.SendNumber != frame.Of.SendNumber)
        {
            known = (frame.Of.SendNumber, 0);
        }

        if (frame.Fragment < known.Fragments)
        {
            return Heard.Duplicate;
        }

        // After a gap the count stays behind, and the packet is never complete.
        if (frame.Fragment == known.Fragments)
        {
            known.Fragments++;
        }

        return known.Fragments == airing.Fragments ? Heard.Packet : Heard.Fragment;
    }

    public bool HasWhole(LocalIndex receiver, Transmission sent)
    {
        var known = progress.GetValueOrDefault((receiver, sent.Sender));
        return known.SendNumber == sent.SendNumber && known.Fragments == Model.Ieee802154.FragmentsOf(sent.Packet.Bits);
    }
}
