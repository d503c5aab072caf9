using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Which floods a sensor has heard in this round, and the way back to their origins.</summary>
internal sealed class FloodMemory(Patch patch, Region region)
{
    /// <summary>Of one origin in one round: a bit each.</summary>
    public const int MostFloods = 32;

    /// <summary>For each member of the region: a bit for each of its floods that was heard, and the neighbour that brought the first.</summary>
    private readonly (uint Floods, PatchIndex Neighbour)[] heard = new (uint, PatchIndex)[region.Size];

    public void Clear() => Array.Clear(heard);

    /// <param name="flood">From 1.</param>
    /// <returns>False if it was heard before.</returns>
    public bool Add(PatchIndex origin, int flood, PatchIndex from)
    {
        ref var known = ref heard[patch.MemberNumberOf(origin)];
        var bit = 1u << (flood - 1);
        if ((known.Floods & bit) != 0)
        {
            return false;
        }

        if (known.Floods == 0)
        {
            known.Neighbour = from;
        }

        known.Floods |= bit;
        return true;
    }

    /// <summary>The member itself, if none of its floods has come.</summary>
    public PatchIndex NextHopToward(PatchIndex member)
    {
        var known = heard[patch.MemberNumberOf(member)];
        return known.Floods == 0 ? member : known.Neighbour;
    }
}
