using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>A frame in one tile, with what all its receptions there have in common.</summary>
internal sealed class Airing(long id, Frame frame, Link[] links, LocalArray<RadioCounts> counts, TileLayout layout, Draws luck)
{
    private readonly Reach reach = frame.Of.Reach;

    /// <summary>From 1.</summary>
    public long Id { get; } = id;

    public Frame Frame { get; } = frame;

    public Link[] Links { get; } = links;

    /// <summary>For its packet's type.</summary>
    public LocalArray<RadioCounts> Counts { get; } = counts;

    public long Duration { get; } = frame.End - frame.Arrival;

    public bool IsBroadcast { get; } = frame.Addressee == PatchIndex.None;

    public int Fragments { get; } = Ieee802154.FragmentsOf(frame.Of.Packet.Bits);

    /// <summary><see cref="LocalIndex.None"/> if it is another tile's.</summary>
    public LocalIndex Sender { get; } = IfOwn(frame.Sender, layout);

    /// <summary><see cref="LocalIndex.None"/> for a broadcast too.</summary>
    public LocalIndex Addressee { get; } = IfOwn(frame.Addressee, layout);

    /// <summary>Its packet's place among those that land as it ends; null until someone has received it.</summary>
    public int? PlaceInLanded { get; set; }

    public bool IsLastFragment => Frame.Fragment == Fragments - 1;

    public bool IsMeantFor(in Link link) => IsBroadcast ? link.IsInAudienceOf(reach) : link.Receiver == Addressee;

    public bool GetsThrough(double hazard, SensorId receiver) => ErrorModel.GetsThrough(hazard, luck[receiver.Index].Unit);

    private static LocalIndex IfOwn(PatchIndex sensor, TileLayout layout) =>
        sensor != PatchIndex.None && layout.Owns(sensor) ? layout.InTile(sensor) : LocalIndex.None;
}
