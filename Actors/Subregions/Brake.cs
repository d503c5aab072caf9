namespace WsnActors.Actors;

/// <summary>Shared by the subregions of one run in one process. One whose callback hung halts the others at once, without a message that would need a free thread.</summary>
internal sealed class Brake
{
    private SubregionSetup? pulledBy;

    public void Pull(SubregionSetup subregion) => Interlocked.CompareExchange(ref pulledBy, subregion, null);

    public bool IsPulledElsewhere(SubregionSetup subregion) => Volatile.Read(ref pulledBy) is { } first && first != subregion;
}
