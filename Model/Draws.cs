namespace WsnActors.Model;

/// <summary>What a random draw is for. The numbers are part of every result: never change them.</summary>
internal enum Purpose
{
    PositionX = 1,
    PositionY = 2,
    Energy = 3,
    Loss = 4,
    Failure = 5,
    FailureMoment = 6,
    Protocol = 7,
    Planning = 8,
    Jitter = 9,
    Backoff = 10,
    SequenceNumber = 11,
    BitErrors = 12,
    Shadowing = 13,
    TargetPosition = 14,
    SensingRange = 15,
    Layout = 16,
    Covers = 17,
    RemoteScheduler = 18,
    Heading = 19,
}

/// <summary>
/// Random numbers as a function of a key, so that no draw depends on which others were made.
/// Each part of the key is folded in with the SplitMix64 finaliser.
/// </summary>
internal readonly struct Draws
{
    private readonly ulong state;

    public Draws(long seed, Purpose purpose) => state = Mix(Mix(0, seed), (long)purpose);

    private Draws(ulong state) => this.state = state;

    /// <summary>All that another program needs to make the same draws.</summary>
    public ulong Key => state;

    /// <summary>Uniform in [0, 1).</summary>
    public double Unit => (state >> 11) * (1.0 / (1UL << 53));

    public Draws this[long keyPart] => new(Mix(state, keyPart));

    /// <summary>Uniform in 0..count − 1.</summary>
    public int Below(int count) => (int)(((state >> 32) * (ulong)count) >> 32);

    /// <summary>Of mean 0 and standard deviation 1, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        for (var attempt = 0; ; attempt++)
        {
            var x = (2 * this[attempt][0].Unit) - 1;
            var y = (2 * this[attempt][1].Unit) - 1;
            var square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * PortableMath.Log(square) / square);
            }
        }
    }

    private static ulong Mix(ulong state, long keyPart)
    {
        var z = state + (0x9E3779B97F4A7C15 * ((ulong)keyPart + 1));
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
