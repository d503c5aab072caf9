namespace WsnActors.Model;

/// <summary>What a sensor covers: its position, and its sensing range in metres.</summary>
public readonly record struct Disk(Point Centre, double Range)
{
    /// <summary>With <c>sensing.angle</c>: where its first sector points, in degrees clockwise from north.</summary>
    public double Heading { get; init; }

    internal Rect Bounds => new Rect(Centre, Centre).WidenedBy(Range);

    /// <summary>By distance alone. A <see cref="Sight"/> also heeds obstacles, sectors and the sensing model.</summary>
    public bool Covers(Point point) => Centre.IsWithin(Range, point);
}
