namespace WsnActors.Actors;

/// <summary>Instants are nanoseconds since the round's start. Null stands for never.</summary>
internal static class Instants
{
    public static long? Earlier(long? one, long? other) => one is null || other < one ? other : one;
}
