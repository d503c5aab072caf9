using static WsnActors.Model.ScenarioKey;

namespace WsnActors.Model;

internal enum PathLoss
{
    Range,
    LogDistance,
}

internal enum ChannelPlan
{
    Shared,
    PerSubregion,
}

internal enum RadioPricing
{
    PerBit,
    States,
}

internal enum SwitchOff
{
    AfterDecision,
    WhenAsleep,
    Never,
    AfterOrder,
}

/// <summary>The keys of the IEEE 802.15.4 radio, and of energy by the radio's states. docs/radio.md explains them.</summary>
internal static class RadioKeys
{
    private const double MostMilliamperes = 1e4;

    public static readonly ScenarioKey<MacModel> Mac = Choice<MacModel>(
        "radio.mac", [.. MacModel.All.Select(mac => (mac.Name, mac))],
        "csma is IEEE 802.15.4 with unslotted CSMA/CA; on the ideal radio nothing collides or queues.");

    public static readonly ScenarioKey<ChannelPlan> Channels = Choice(
        "radio.channels", [("shared", ChannelPlan.Shared), ("per-subregion", ChannelPlan.PerSubregion)], "csma: whether subregions interfere with each other.");

    public static readonly ScenarioKey<double> Jitter = Number(
        "radio.jitter", "s", 5, 0, 1e6, "csma: what a sensor sends as a round starts goes to the MAC at a uniform time within this.");

    public static readonly ScenarioKey<double> RelayJitter = Number(
        "radio.relay_jitter", "s", 2, 0, 1e6, "csma: the same for each repeat of a flood.");

    public static readonly ScenarioKey<int> MinBackoffExponent = WholeNumber(
        "radio.min_be", "", 3, 0, 8, "csma: macMinBE. The first backoff is less than 2 to this power of periods.");

    public static readonly ScenarioKey<int> MaxBackoffExponent = WholeNumber(
        "radio.max_be", "", 5, 3, 8, "csma: macMaxBE, up to which a busy channel raises that power.");

    public static readonly ScenarioKey<int> MaxBackoffs = WholeNumber(
        "radio.max_csma_backoffs", "", 4, 0, 5, "csma: macMaxCSMABackoffs. One busy assessment more drops the packet.");

    public static readonly ScenarioKey<int> MaxRetries = WholeNumber(
        "radio.max_frame_retries", "", 3, 0, 7, "csma: macMaxFrameRetries, for a unicast that is not acknowledged.");

    public static readonly ScenarioKey<PathLoss> Propagation = Choice(
        "radio.propagation", [("range", PathLoss.Range), ("log-distance", PathLoss.LogDistance)], "csma: full power up to radio.range and none beyond, or a power law.");

    public static readonly ScenarioKey<double> Power = Number("radio.power", "dBm", 0, -100, 50, "log-distance: power of every frame.");

    public static readonly ScenarioKey<double> Exponent = Number("radio.exponent", "", 3, 1, 10, "log-distance: path-loss exponent.");

    public static readonly ScenarioKey<double> ReferenceLoss = Number("radio.reference_loss", "dB", 46.6777, 0, 200, "log-distance: loss at 1 m and nearer.");

    public static readonly ScenarioKey<double> Shadowing = Number(
        "radio.shadowing", "dB", 0, 0, 30, "log-distance: standard deviation of a normal loss, drawn once for each pair of sensors.");

    public static readonly ScenarioKey<double> ObstacleLoss = Number(
        "radio.obstacle_loss", "dB", 0, 0, 200, "log-distance: loss in each obstacle that the straight line between two radios meets.");

    public static readonly ScenarioKey<double> Noise = Number("radio.noise", "dBm", -106.99, -130, -30, "log-distance: noise at every receiver.");

    public static readonly ScenarioKey<double> CcaThreshold = Number(
        "radio.cca_threshold", "dBm", -96.58, -130, -30, "log-distance: summed power from which the channel is busy.");

    public static readonly ScenarioKey<RadioPricing> Energy = Choice(
        "radio.energy", [("per-bit", RadioPricing.PerBit), ("states", RadioPricing.States)], "Whether the radio pays for bits, or for its time sending, receiving, listening and off.");

    public static readonly ScenarioKey<Chip> Chip = Choice("radio.chip", [.. Model.Chip.All.Select(chip => (chip.Name, chip))], "states: whose currents are drawn.");

    public static readonly ScenarioKey<double?> SendCurrent = Current("send", "sending");

    public static readonly ScenarioKey<double?> ReceiveCurrent = Current("receive", "receiving");

    public static readonly ScenarioKey<double?> ListenCurrent = OptionalNumber(
        "radio.listen_current", "mA", "that while receiving", 0, MostMilliamperes, "states: current while listening.");

    public static readonly ScenarioKey<double?> OffCurrent = Current("off", "switched off");

    public static readonly ScenarioKey<double> Voltage = Number("radio.voltage", "V", 3, 0, 100, "states: supply voltage.");

    public static readonly ScenarioKey<SwitchOff> SwitchesOff = Choice(
        "radio.switch_off",
        [("after-decision", SwitchOff.AfterDecision), ("when-asleep", SwitchOff.WhenAsleep), ("never", SwitchOff.Never), ("after-order", SwitchOff.AfterOrder)],
        "states: once the decision phase is over, every radio is off, those of sleeping sensors, or none. With after-order, a leader's order ends a sensor's listening.");

    public static IReadOnlyList<ScenarioKey> OfLogDistance { get; } = [Power, Exponent, ReferenceLoss, Shadowing, ObstacleLoss, Noise, CcaThreshold];

    public static IReadOnlyList<ScenarioKey> OfCsma { get; } =
        [Channels, Jitter, RelayJitter, MinBackoffExponent, MaxBackoffExponent, MaxBackoffs, MaxRetries, Propagation, .. OfLogDistance];

    public static IReadOnlyList<ScenarioKey> OfMacs { get; } = [.. MacModel.All.SelectMany(mac => mac.Keys).Distinct()];

    public static IReadOnlyList<ScenarioKey> OfStates { get; } = [Chip, SendCurrent, ReceiveCurrent, ListenCurrent, OffCurrent, Voltage, SwitchesOff];

    public static IReadOnlyList<ScenarioKey> All { get; } = [Mac, .. OfMacs, Energy, .. OfStates];

    private static ScenarioKey<double?> Current(string name, string state) =>
        OptionalNumber($"radio.{name}_current", "mA", "that of radio.chip", 0, MostMilliamperes, $"states: current while {state}.");
}
