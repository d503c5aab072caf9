namespace WsnActors.Viewer;

/// <summary>Keeps the last few values that were asked for, since reading one takes longer than a step should.</summary>
internal sealed class Recent<TKey, TValue>
    where TKey : notnull
    where TValue : class
{
    private const int Kept = 6;

    private readonly OrderedDictionary<TKey, TValue> values = [];

    /// <summary>Two requests may read one value at once, rather than one wait for the other.</summary>
    public TValue Get(TKey key, Func<TValue> read)
    {
        TValue? value;
        lock (values)
        {
            values.TryGetValue(key, out value);
        }

        value ??= read();
        lock (values)
        {
            values.Remove(key);
            values.Add(key, value);
            if (values.Count > Kept)
            {
                values.RemoveAt(0);
            }
        }

        return value;
    }
}
