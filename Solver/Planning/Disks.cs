namespace WsnActors.Solver;

/// <summary>Which points of two grids each sensor covers, as bits in one row of words.</summary>
/// <param name="BySensor">The words that hold any of its points, with their bits.</param>
/// <param name="FirstWordOfSecond">The grids share no word, so a word tells which grid a count belongs to.</param>
/// <param name="MeanSize">Points in the disk of a sensor that is to be planned.</param>
internal sealed record Disks((int Word, ulong Bits)[][] BySensor, int Words, int FirstWordOfSecond, double MeanSize)
{
    public static int SizeOf((int Word, ulong Bits)[] disk) => disk.Sum(part => System.Numerics.BitOperations.PopCount(part.Bits));
}
