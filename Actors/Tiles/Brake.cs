namespace WsnActors.Actors;

/// <summary>Shared by a run's tiles in one process. One whose callback hung halts the others at once, without a message that would need a free thread.</summary>
internal sealed class Brake
{
    private object? pulledBy;

    public void Pull(object tile) => Interlocked.CompareExchange(ref pulledBy, tile, null);

    public bool IsPulledElsewhere(object tile) => Volatile.Read(ref pulledBy) is { } first && first != tile;
}
