namespace WsnActors.Model;

/// <summary>A transceiver's currents in milliamperes, sending at 0 dBm. docs/radio.md has their sources.</summary>
internal sealed record Chip(string Name, double Sending, double Receiving, double Off)
{
    public static IReadOnlyList<Chip> All { get; } =
    [
        new("CC2420", Sending: 17.4, Receiving: 18.8, Off: 0.02),
        new("CC2538", Sending: 24, Receiving: 20, Off: 0.0013),
        new("nRF52840", Sending: 6.4, Receiving: 6.53, Off: 0.0032),

        // A whole node, known only by its milliwatts. These currents give them at the default 3 V.
        new("Medusa-II", Sending: 20.05 / 3, Receiving: 20.05 / 3, Off: 0.02 / 3),
    ];
}
