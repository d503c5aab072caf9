using MessagePack;

namespace WsnActors.Model;

/// <summary>What a run has made of its scenario's files, and all its sensors need to know. It travels with the run's scenario.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Surroundings([property: Key(0)] Terrain? Terrain, [property: Key(1)] Sunlight? Sun)
{
    public static Surroundings None { get; } = new(Terrain: null, Sun: null);
}
