using MessagePack;

namespace WsnActors.Model;

internal enum FaultKind : byte
{
    /// <summary>A callback or a solver task threw.</summary>
    Exception,

    /// <summary>The protocol refused the scenario, by throwing an <see cref="InputException"/>.</summary>
    BadInput,

    /// <summary>Packets or timers without end.</summary>
    Storm,

    /// <summary>Packets or timers past the end of the round.</summary>
    Overrun,

    /// <summary>A callback did not return. The only kind that wall time decides.</summary>
    Hang,
}

/// <summary>Where and when a protocol failed.</summary>
/// <param name="Subregion">From 0.</param>
/// <param name="Time">Nanoseconds since the round's start.</param>
/// <param name="Sensor">Its index in the deployment.</param>
/// <param name="What">Sentences that name the callback, and the file and line.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ProtocolFault(
    [property: Key(0)] int Subregion,
    [property: Key(1)] int Round,
    [property: Key(2)] long Time,
    [property: Key(3)] Phase Phase,
    [property: Key(4)] int Sensor,
    [property: Key(5)] FaultKind Kind,
    [property: Key(6)] string What)
{
    /// <summary>The run ended without waiting for the other subregions, so a trace of them would stop anywhere.</summary>
    [Key(7)]
    public bool StandsAlone { get; init; }

    public Exception ToException(Network network)
    {
        var scenario = network.Scenario;
        var seconds = ((Round - 1) * (decimal)scenario.Get(Keys.RoundSeconds)) + (Time / 1e9m);
        var message = $"{scenario.Get(Keys.Protocol)} failed at sensor {Wording.Printable(network.Deployment.IdOf(Sensor))}, "
            + $"{seconds:0.000000} s into the run (round {Round}, subregion {Subregion + 1}): {What}";
        return Kind is FaultKind.BadInput or FaultKind.Overrun ? new InputException(message) : new SimulationException(message);
    }
}
