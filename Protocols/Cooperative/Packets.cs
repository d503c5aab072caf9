using System.Text.Json.Serialization;
using WsnActors.Messages;
using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>What the fields of packets are charged, in bits.</summary>
internal static class Sizes
{
    public const int Id = 24;
    public const int Number = 32;
    public const int Small = 16;
    public const int Outlook = 3 * Small;

    /// <summary>A type and a number.</summary>
    public const int Receipt = 8 + Small;

    /// <summary>A type, a number, the lengths of route and trail, its first sender, and at least one small field.</summary>
    public const int Envelope = Receipt + Small + Id + Small;

    /// <summary>A length, and whole bytes up to its last turn.</summary>
    public static int Of(Rota rota) => Small + (8 * ((rota.Length + 7) / 8)) + SensorModes.BitsOf(rota);

    /// <summary>A length, and each number with its sign in groups of seven bits, a byte each.</summary>
    public static int Of(IEnumerable<PointCount> counts) => Small + counts.Sum(count => Of(count.First) + Of(count.Second));

    private static int Of(long number) => 8 * (1 + ((int)long.Log2((2 * Math.Abs(number)) + 1) / 7));
}

/// <summary>A claim to lead: the nearest to a centre wins.</summary>
internal readonly record struct Claim(SensorId Sensor, double SquaredDistance)
{
    public bool Beats(Claim other) => SquaredDistance != other.SquaredDistance ? SquaredDistance < other.SquaredDistance : Sensor.Index < other.Sensor.Index;
}

/// <summary>Where a sensor is, and the best claim that it knows of in its subregion.</summary>
/// <param name="Depth">Hops from that leader.</param>
internal sealed record Beacon(Point Position, Rect Region, Claim Leader, int Depth, int Bits) : Packet("BEACON", Bits);

/// <summary>One hop of a message.</summary>
/// <param name="Route">The sensors that it is still to visit, after this hop's addressee.</param>
/// <param name="Climbs">From the end of the route it goes on to that sensor's leader.</param>
/// <param name="Trail">Those that it has come by, its first sender first.</param>
internal sealed record Envelope(int Number, SensorId[] Route, bool Climbs, SensorId[] Trail, [property: JsonPropertyName("letter")] object Message)
    : Packet(((RoutedMessage)Message).Type, BitsOf(Route, Trail, (RoutedMessage)Message))
{
    private static int BitsOf(SensorId[] route, SensorId[] trail, RoutedMessage message) =>
        Sizes.Receipt + Sizes.Small + (Sizes.Id * (route.Length + trail.Length)) + message.Bits;
}

/// <summary>Acknowledges one hop of an envelope.</summary>
internal sealed record Receipt(int Number, string Type) : Packet(Type, Sizes.Receipt);

/// <summary>What goes from one sensor to another, over any number of hops. If receipts are lost it may come twice, by two ways.</summary>
internal abstract record RoutedMessage([property: JsonIgnore] string Type, [property: JsonIgnore] int Bits);

/// <summary>What the field's plan aims at: this level, for so many rounds from this one on.</summary>
/// <param name="Beyond">Further rounds at this level that the plan leaves energy for.</param>
internal readonly record struct Outlook(double Level, int Rounds, int Beyond)
{
    /// <summary>With <c>protocol.adaptive</c>, the rounds after this one that pass without a meeting.</summary>
    public int? Quiet { get; init; }

    [JsonIgnore]
    public int Bits => Sizes.Outlook + (Quiet is null ? 0 : Sizes.Small);

    /// <summary>A sensor that was cut off may have been told less than the rest.</summary>
    public Outlook AtLeast(Outlook other) => new(Math.Max(Level, other.Level), Math.Max(Rounds, other.Rounds), Math.Max(Beyond, other.Beyond));
}

/// <summary>A neighbour that follows another leader.</summary>
internal readonly record struct Contact(SensorId Leader, Rect Region, SensorId Neighbour);

/// <summary>What others need to know of a sensor.</summary>
internal sealed record Entry(SensorId Sensor, Point Position, double EnergyJ, Rota Rota)
{
    /// <summary>Its sensing range, where each has its own.</summary>
    public double? Range { get; init; }

    /// <summary>Where each has a fixed one of its own.</summary>
    public double? Heading { get; init; }

    public int SizeOn(Scenario scenario) => scenario.InfoBits + OwnDisk.BitsOn(scenario) + Sizes.Of(Rota);
}

/// <summary>From a sensor to its leader.</summary>
/// <param name="OverheadJ">What a round costs it apart from sensing and sleeping.</param>
internal sealed record MemberStatus(Entry Entry, double OverheadJ, Outlook Outlook, Contact[] Contacts, int Bits) : RoutedMessage("REPORT", Bits)
{
    /// <summary>For a guest, the time by which its radio will be off.</summary>
    public double? NapsFrom { get; init; }
}

/// <summary>From a leader to one of its sensors.</summary>
internal sealed record Order(Rota Rota, Outlook Outlook) : RoutedMessage("ORDER", Sizes.Of(Rota) + Outlook.Bits);

/// <summary>From a leader to a guest's parent, which hands the order over when the guest next listens.</summary>
internal sealed record Deposit(SensorId Guest, Order Order) : RoutedMessage("DEPOSIT", Sizes.Id + Order.Bits);

/// <summary>From a guest's parent to the guest.</summary>
internal sealed record Handover(Order Order) : Packet("HANDOVER", Sizes.Receipt + Order.Bits);

/// <summary>The guest's answer, on a radio that loses packets.</summary>
internal sealed record HandedOver() : Packet("HANDED_OVER", Sizes.Receipt);

/// <summary>From a leader to a neighbouring one: its sensors near that one's subregion.</summary>
/// <param name="Claim">Toward the field's centre.</param>
internal sealed record Roster(Claim Claim, Rect Region, Entry[] Entries, int Bits) : RoutedMessage("ROSTER", Bits);

/// <summary>The addressee's roster came too late to be taken into account.</summary>
internal sealed record Refusal() : RoutedMessage("REFUSAL", Sizes.Small);

/// <summary>Builds the tree of leaders.</summary>
internal sealed record Wave(Claim Root) : RoutedMessage("WAVE", Sizes.Id + Sizes.Number);

/// <summary>Up the tree: the sums over a leader and all below it.</summary>
/// <param name="Pass">That it follows; 0 before the first.</param>
/// <param name="Covered">By round.</param>
/// <param name="Capacity">By <see cref="CountingBound.Horizons"/>; the last holds for all longer ones. Empty after a pass.</param>
/// <param name="WithGateway">With <c>protocol.adaptive</c> and a sink, how many rounds from the first have an active sensor in its radio range.</param>
internal sealed record Tally(Claim Root, int Pass, PointCount[] Covered, PointCount[] Capacity, Outlook Outlook, int? WithGateway = null)
    : RoutedMessage("TALLY", Sizes.Id + Sizes.Of(Covered) + Sizes.Of(Capacity) + ((WithGateway is null ? 1 : 2) * Sizes.Small) + Sizes.Outlook)
{
    public Tally Plus(Tally other) => new(
        Root,
        Pass,
        Sum(Covered, other.Covered, (counts, place) => counts.ElementAtOrDefault(place)),
        Sum(Capacity, other.Capacity, (counts, place) => counts[Math.Min(place, counts.Length - 1)]),
        Outlook.AtLeast(other.Outlook),
        other.WithGateway > WithGateway ? other.WithGateway : WithGateway);

    private static PointCount[] Sum(PointCount[] one, PointCount[] other, Func<PointCount[], int, PointCount> at) =>
        [.. Enumerable.Range(0, Math.Max(one.Length, other.Length)).Select(place => at(one, place) + at(other, place))];
}

/// <summary>Down the tree: the root calls for a pass, in which each leader has a turn at the plan.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Margins">The field's, by round. Those after the outlook's rounds are the first of the fade.</param>
/// <param name="Agenda">With <c>protocol.adaptive</c>, what the plan must set energy aside for.</param>
internal sealed record Pass(int Number, PlanWork Work, Outlook Outlook, PointCount[] Margins, Fade Fade, double Tilt, Agenda? Agenda = null)
    : RoutedMessage("PASS", ((Agenda is null ? 4 : 6) * Sizes.Small) + Sizes.Outlook + Sizes.Of(Margins));

/// <summary>Down the tree: the root ends the planning.</summary>
/// <param name="RoundToRun">The rounds of a plan can be run in any order. This one changes places with the first.</param>
/// <param name="Order">With <c>protocol.adaptive</c>, in place of that: all the outlook's rounds, as they are to run.</param>
internal sealed record Verdict(Outlook Outlook, int RoundToRun, int[]? Order = null)
    : RoutedMessage("VERDICT", Outlook.Bits + Sizes.Small + (8 * (Order?.Length ?? 0)))
{
    public Rota Reorder(Rota rota) => Order is null
        ? rota.Bringing(RoundToRun)
        : Rota.OfModes(Order.Concat(Enumerable.Range(Order.Length, Math.Max(0, rota.Length - Order.Length))).Select(rota.ModeIn));
}

/// <summary>From a leader to a neighbouring one, after its turn in a pass.</summary>
/// <param name="Rotas">In the order of its roster; empty if none has changed.</param>
/// <param name="Gains">By round, the points that its turn has added.</param>
internal sealed record Revision(int Pass, Rota[] Rotas, PointCount[] Gains) : RoutedMessage("REVISION", Sizes.Small + Rotas.Sum(Sizes.Of) + Sizes.Of(Gains));
