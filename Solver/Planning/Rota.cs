using System.Numerics;
using System.Text.Json.Serialization;

namespace WsnActors.Solver;

/// <summary>The rounds in which one sensor is to be active, counted from 0 for this one. It may be of any length.</summary>
public sealed class Rota
{
    private readonly ulong[] words;

    /// <summary>By round, the number of its mode. Empty where every turn is in the first.</summary>
    private readonly byte[] modes;

    private Rota(ulong[] words, byte[] modes)
    {
        this.words = words;
        this.modes = modes;
    }

    public static Rota Empty { get; } = new([], []);

    /// <summary>Ascending.</summary>
    public IEnumerable<int> Turns => Bits.In(words).ToArray();

    [JsonIgnore]
    public int Count => Bits.Count(words);

    /// <summary>One more than its last turn.</summary>
    [JsonIgnore]
    public int Length => words.Length == 0 ? 0 : (64 * words.Length) - BitOperations.LeadingZeroCount(words[^1]);

    /// <summary>The first 64 rounds, as <see cref="Decision.Turns"/> has them.</summary>
    internal ulong FirstWord => words.Length == 0 ? 0 : words[0];

    /// <summary>Whether all its turns are in the first mode.</summary>
    [JsonIgnore]
    public bool IsInFirstMode => modes.Length == 0;

    public static Rota Of(IEnumerable<int> turns)
    {
        ulong[] words = [];
        foreach (var round in turns)
        {
            if (round >= 64 * words.Length)
            {
                Array.Resize(ref words, (round / 64) + 1);
            }

            words[round / 64] |= 1UL << round;
        }

        return words.Length == 0 ? Empty : new Rota(words, []);
    }

    public bool Has(int round) => round < 64 * words.Length && ((words[round / 64] >> round) & 1) != 0;

    public bool IsSameAs(Rota other) => words.AsSpan().SequenceEqual(other.words) && modes.AsSpan().SequenceEqual(other.modes);

    /// <summary>As it is seen from the next round.</summary>
    public Rota Next() => modes.Length > 0
        ? OfModes(modes.Skip(1).Select(mode => (int)mode))
        : Of(Turns.Where(round => round > 0).Select(round => round - 1));

    /// <summary>With this round and that one in each other's places.</summary>
    public Rota Bringing(int round) => ModeIn(0) == ModeIn(round)
        ? this
        : OfModes(Enumerable.Range(0, Math.Max(Length, round + 1)).Select(place => ModeIn(place == 0 ? round : place == round ? 0 : place)));

    internal static Rota Of(ulong word) => word == 0 ? Empty : new Rota([word], []);

    /// <param name="modesByRound">0 for sleep.</param>
    public static Rota OfModes(IEnumerable<int> modesByRound)
    {
        byte[] all = [.. modesByRound.Select(mode => (byte)mode)];
        var turns = Of(Enumerable.Range(0, all.Length).Where(round => all[round] > 0));
        return Array.Exists(all, mode => mode > 1) ? new Rota(turns.words, all[..turns.Length]) : turns;
    }

    /// <summary>The number of its mode in a round, or 0 if it sleeps.</summary>
    public int ModeIn(int round) => round < modes.Length ? modes[round] : Has(round) ? 1 : 0;

    /// <summary>Without its turns from this round on.</summary>
    public Rota Before(int round) => round >= Length ? this : OfModes(Enumerable.Range(0, round).Select(ModeIn));
}
