using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>One sensor's events of one round. An event's name is made of the sensor's index and the event's number in that round.</summary>
internal sealed class SensorTrace(PatchIndex sensor)
{
    private readonly List<(long, TraceEvent)> unsent = [];
    private int count;

    /// <summary>The event that the sensor is reacting to, and so the cause of what it records next.</summary>
    public long? Cause { get; set; }

    public static (PatchIndex Sensor, int Number) Split(long name) => ((PatchIndex)(name >> 32), (int)name);

    /// <returns>Its name.</returns>
    public long Add(TraceEvent happened)
    {
        var name = ((long)sensor << 32) | (uint)count;
        count++;
        unsent.Add((name, happened with { Cause = happened.Cause ?? Cause }));
        return name;
    }

    /// <summary>Adds an event that the sensor now reacts to.</summary>
    public long AddAsCause(TraceEvent happened)
    {
        var name = Add(happened);
        Cause = name;
        return name;
    }

    public (long Name, TraceEvent Event)[] Take()
    {
        var events = unsent.ToArray();
        unsent.Clear();
        return events;
    }
}
