namespace WsnActors.Model;

internal static class Buckets
{
    /// <summary>Sorts the numbers 0..count − 1 by their buckets, keeping their order within each.</summary>
    /// <returns>Bucket b is Sorted[Starts[b]..Starts[b + 1]].</returns>
    public static (int[] Sorted, int[] Starts) Sort(int count, int buckets, Func<int, int> bucketOf)
    {
        var starts = new int[buckets + 2];
        for (var i = 0; i < count; i++)
        {
            starts[bucketOf(i) + 2]++;
        }

        for (var bucket = 2; bucket < starts.Length; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        var sorted = new int[count];
        for (var i = 0; i < count; i++)
        {
            sorted[starts[bucketOf(i) + 1]++] = i;
        }

        return (sorted, starts);
    }
}
