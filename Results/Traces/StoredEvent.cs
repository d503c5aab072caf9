using System.Globalization;
using System.Text.Json;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>An event as it is read back. Sensors are ids, and <see cref="TraceEvent"/> explains the fields.</summary>
/// <param name="TimeNs">Since the round's start.</param>
internal sealed record StoredEvent(
    long Number, int Round, int Subregion, long TimeNs, Phase Phase, EventKind Kind, string Sensor, string? Peer,
    string? Type, string? Origin, int Hops, int Bits, double EnergyJ, double? BatteryJ, long? Cause, JsonElement? Detail)
{
    /// <summary>What happened, with the sensor as the unspoken subject.</summary>
    public string Text => Kind switch
    {
        EventKind.Start => FormattableString.Invariant($"starts with {BatteryJ:0.###} J and {Field("neighbours")} neighbours"),
        EventKind.Send => (Hops > 1 ? $"relays {Type} of {Origin}" : $"sends {Type}") + (Peer is null ? "" : $" to {Peer}") + (Field("for") is { } end && end != Peer ? $", for {end}" : ""),
        EventKind.Receive => $"receives {Type} {Source}",
        EventKind.Loss => $"misses {Type} {Source}: {Field("reason")}{Interference}",
        EventKind.Assess => Field("result") == "abandoned" ? $"abandons its backoff for {Type}, to send an ACK" : $"finds the channel {Field("result")} for {Type}",
        EventKind.Transmit => $"transmits {Content}{(Peer is null ? "" : $" to {Peer}")}{(Field("retry") is { } retry ? $", retry {retry}" : "")}",
        EventKind.Hear => $"{(Field("what") == "overheard" ? "overhears" : "hears")} {(Field("what") is "fragment" or "duplicate" ? $"a {Field("what")} of " : "")}{Content} from {Peer}",
        EventKind.Miss => $"misses {(IsAck ? Content : $"a frame of {Type}")} from {Peer}: {Field("reason")}{Interference}",
        EventKind.Drop => $"gives up {Type}{(Peer is null ? "" : $" to {Peer}")}: {Field("reason")}",
        EventKind.Radio => FormattableString.Invariant($"pays {EnergyJ:0.######} J for its radio's time in this round"),
        EventKind.Election => $"elects {(Peer == Sensor ? "itself" : Peer)}{(Field("candidates") is { } count ? $" among {count}" : "")}",
        EventKind.Solve => "asks the solver",
        EventKind.Solved when Real("needed_seconds") is { } needed =>
            FormattableString.Invariant($"gives up its decision after {Real("seconds"):#,0.######} s of {needed:#,0.######} s, since the round is over"),
        EventKind.Switch => $"switches its radio {Field("radio")}",
        EventKind.Solved => $"has the answer{AfterComputing}: {Field("active")} of {Field("sensors")} active, {Field("proof")} ({Field("method")}, objective {Objective})",
        EventKind.State => $"will {(Field("state") == "active" ? "stay awake" : "sleep")}{InMode}: {Field("reason")}{(Peer is null || Peer == Sensor ? "" : $" from {Peer}")}",
        EventKind.Failure => $"fails {Field("when")?.Replace('_', ' ').Replace("info", "INFO").Replace("decision", "the decision")}",
        EventKind.Fuse => $"merges {Field("packets")} packets into one",
        EventKind.Record => $"records {Field("name")} = {RecordedValue}{(Peer is null ? "" : $" for sensor {Peer}")}",
        EventKind.Harvest => FormattableString.Invariant($"stores {Real("stored_j"):0.###} J of a harvest of {Real("offered_j"):0.###} J"),
        EventKind.Timer => "wakes on its timer",
        EventKind.Error => $"stops the run: {Field("what")}{(Field("kept_of_round") is { } kept ? $" Of this round, only the first {kept} events of its subregion are kept." : "")}",
        _ when Detail?.TryGetProperty("awake_share", out var share) == true => FormattableString.Invariant($"pays {EnergyJ:0.###} J, awake for {100 * share.GetDouble():0.#}% of the sensing phase"),
        _ => $"{(Field("state") == "active" ? "senses" : "sleeps")}{InMode} for {EnergyJ.ToString("0.###", CultureInfo.InvariantCulture)} J{(Field("without_order") is null ? "" : ", as no order came")}",
    };

    internal bool IsAck => Field("ack") is not null;

    /// <summary>The other frames on the air when a frame was missed, strongest first.</summary>
    internal List<JsonElement> Interferers =>
        Detail is { ValueKind: JsonValueKind.Object } detail && detail.TryGetProperty("interferers", out var list) && list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private string Content => IsAck ? $"the ACK of {Type}" : Field("fragment") is { } part ? $"{Type} (fragment {part} of {Field("fragments")})" : $"{Type}";

    private string Interference => Field("collided") is null || Interferers.Count == 0 ? ""
        : $" (SINR {Field("sinr_db")} dB, against sensor{(Interferers.Count == 1 ? "" : "s")} {string.Join(", ", Interferers.Select(other => other.GetProperty("sensor")))}{(Field("more_interferers") is { } more ? $" and {more} more" : "")})";

    /// <summary>Weights give it up to 16 decimals.</summary>
    private string Objective => Real("objective") is { } value ? FormattableString.Invariant($"{Math.Round(value, 6)}") : "";

    private string AfterComputing =>
        Real("seconds") is { } seconds ? FormattableString.Invariant($" after {seconds:#,0.######} s and {Whole("steps"):N0} counted steps") : "";

    private string InMode => Field("mode") is { } mode ? $" in mode {mode}" : "";

    private string RecordedValue => FormattableString.Invariant($"{Real("value"):G6} {Field("unit")}").TrimEnd();

    private string Source => Origin == Peer ? $"from {Peer}" : $"of {Origin} through {Peer}, hop {Hops}";

    public static string NameOf(Enum kindOrPhase) => kindOrPhase.ToString().ToLowerInvariant();

    public static StoredEvent Of(Row row) => new(
        row.Long("id") & uint.MaxValue, row.Int("round"), row.Int("subregion"), row.Long("time_ns"), (Phase)row.Int("phase"), (EventKind)row.Int("kind"),
        row.Text("sensor"), row["peer"] as string, row["type"] as string, row["origin"] as string, row.Int("hops"), row.Int("bits"),
        row.Real("energy_j"), row["battery_j"] as double?, row["cause"] as long?, row["detail"] is null ? null : row.Json("detail"));

    /// <summary>A whole number of its detail; null if there is none.</summary>
    public long? Whole(string name) => long.TryParse(Field(name), CultureInfo.InvariantCulture, out var number) ? number : null;

    public double? Real(string name) => double.TryParse(Field(name), CultureInfo.InvariantCulture, out var number) ? number : null;

    public string? Field(string name) => Detail is { ValueKind: JsonValueKind.Object } detail && detail.TryGetProperty(name, out var value) ? value.ToString() : null;
}
