namespace WsnActors.Model;

internal static class Arrays
{
    /// <summary>Collecting a query instead would compile a builder for each kind of struct, and leave buffers as large as the array in a pool.</summary>
    public static T[] Of<T>(int length, Func<int, T> itemAt)
    {
        var items = new T[length];
        for (var place = 0; place < length; place++)
        {
            items[place] = itemAt(place);
        }

        return items;
    }
}
