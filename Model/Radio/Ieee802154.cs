namespace WsnActors.Model;

/// <summary>The times and frame sizes of IEEE 802.15.4 at 2.4 GHz. Times are nanoseconds.</summary>
internal static class Ieee802154
{
    public const long BitTime = 4_000;
    public const long BackoffPeriod = 320_000;
    public const long Assessment = 128_000;
    public const long Turnaround = 192_000;

    /// <summary>From the end of the frame.</summary>
    public const long AckWait = 864_000;

    /// <summary>Preamble, delimiter and length.</summary>
    public const int PhyBytes = 6;

    /// <summary>Control, sequence number, PAN, two short addresses and the checksum.</summary>
    public const int MacBytes = 11;

    public const int AckBits = 8 * (PhyBytes + 5);

    /// <summary>As 6LoWPAN's.</summary>
    public const int FragmentHeaderBytes = 5;

    private const int MostPayloadBytes = 127 - MacBytes;
    private const int BytesInFragment = MostPayloadBytes - FragmentHeaderBytes;
    private const int MostBitsBeforeShortSpacing = 8 * (PhyBytes + 18);

    public static int FragmentsOf(int packetBits) => BytesOf(packetBits) <= MostPayloadBytes ? 1 : (BytesOf(packetBits) + BytesInFragment - 1) / BytesInFragment;

    /// <summary>All that goes on the air for one fragment, counted from 0.</summary>
    public static int FrameBits(int packetBits, int fragment)
    {
        var bytes = BytesOf(packetBits);
        var payload = bytes <= MostPayloadBytes ? bytes : FragmentHeaderBytes + Math.Min(BytesInFragment, bytes - (fragment * BytesInFragment));
        return 8 * (PhyBytes + MacBytes + payload);
    }

    public static int LastFrameBits(int packetBits) => FrameBits(packetBits, FragmentsOf(packetBits) - 1);

    /// <summary>Of all the packet's frames, without the waits between them.</summary>
    public static long Airtime(int packetBits) => BitTime * (((FragmentsOf(packetBits) - 1L) * FrameBits(packetBits, 0)) + LastFrameBits(packetBits));

    public static long SpacingAfter(int frameBits) => frameBits <= MostBitsBeforeShortSpacing ? 192_000 : 640_000;

    private static int BytesOf(int bits) => (int)((bits + 7L) / 8);
}
