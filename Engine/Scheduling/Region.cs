using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>A subregion that has sensors: who elects together.</summary>
/// <param name="Number">From 0.</param>
/// <param name="Members">Its sensors, in deployment order.</param>
internal sealed record Region(int Number, Rect Bounds, PatchIndex[] Members, FaultPlan Faults)
{
    public int Size => Members.Length;

    /// <summary>Set where the members are only an overlapping tile's part of the region.</summary>
    public int? WholeSize { get; init; }
}
