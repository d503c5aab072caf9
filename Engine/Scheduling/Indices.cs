using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>A sensor's number in one tile, from 0. Only <see cref="TileLayout"/> turns it into a <see cref="PatchIndex"/> and back.</summary>
internal enum LocalIndex
{
    None = -1,
}

/// <summary>An array with an item for each sensor of a tile.</summary>
internal readonly struct LocalArray<T>(T[] items)
{
    public LocalArray(int length)
        : this(new T[length])
    {
    }

    public ref T this[LocalIndex sensor] => ref items[(int)sensor];

    public void Clear() => Array.Clear(items);

    public void Fill(T value) => Array.Fill(items, value);
}

/// <summary>An array with an item for each sensor of a patch.</summary>
internal readonly struct PatchArray<T>(T[] items)
{
    public PatchArray(int length)
        : this(new T[length])
    {
    }

    public T[] Items => items;

    public ref T this[PatchIndex sensor] => ref items[(int)sensor];
}
