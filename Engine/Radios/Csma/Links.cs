using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>How a sender reaches one of this tile's own sensors.</summary>
/// <param name="Power">In the unit of <see cref="Propagation"/>.</param>
internal readonly record struct Link(long Power, LocalIndex Receiver, bool IsAudible, bool SharesRegion)
{
    public bool IsInAudienceOf(Reach broadcast) => IsAudible && (SharesRegion || broadcast == Reach.Range);
}

/// <summary>For any sender of the patch, whom it reaches in this tile. Each is worked out when it first sends.</summary>
internal sealed class Links(Patch patch, TileLayout layout, Propagation propagation)
{
    private readonly SpatialIndex index = layout.NewSpatialIndex(layout.Own, propagation.Reach);
    private readonly PatchArray<Link[]?> bySender = new(patch.Size);
    private readonly List<Link> found = [];

    public Link[] From(PatchIndex sender) => bySender[sender] ??= Find(sender);

    private Link[] Find(PatchIndex sender)
    {
        found.Clear();
        var position = patch.PositionOf(sender);
        foreach (var near in index.Near(position))
        {
            var receiver = (LocalIndex)near;
            if (layout.InPatch(receiver) == sender)
            {
                continue;
            }

            var power = propagation.PowerBetween(patch.IdOf(sender), layout.IdOf(receiver), position, layout.PositionOf(receiver));
            if (power > 0)
            {
                found.Add(new Link(power, receiver, Propagation.IsAudible(power), patch.ShareRegion(sender, layout.InPatch(receiver))));
            }
        }

        return [.. found];
    }
}
