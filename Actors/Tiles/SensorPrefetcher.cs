using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Akka.Actor;
using WsnActors.Engine;

namespace WsnActors.Actors;

/// <summary>
/// In a large tile a step mostly waits for memory, so the processor is asked for the next sensors' objects ahead of time.
/// Those of one sensor are made together, and the garbage collector keeps them together. A wrong address does no harm.
/// Without this, desk on 20,000 sensors and gaf on 50,000 take about a tenth longer.
/// </summary>
internal sealed class SensorPrefetcher(LocalArray<IActorRef> references, LocalArray<SensorActor> actors)
{
    private const int LeastSensors = 500;
    private const int Lead = 3;
    private const int CacheLine = 64;
    private const int BytesOfActor = 18 * CacheLine;
    private const int BytesOfLogic = 2 * CacheLine;

    public static bool Pays(int sensors) => Sse.IsSupported && sensors >= LeastSensors;

    /// <summary>Before the step of the sensor at this place.</summary>
    public void LookAhead(List<LocalIndex> sensors, int place)
    {
        for (var ahead = place == 0 ? 0 : place + Lead; ahead <= place + Lead && ahead < sensors.Count; ahead++)
        {
            Fetch(references[sensors[ahead]], BytesOfActor);
        }

        // Where the protocol's state lies is known only once the actor has been fetched.
        if (place + 1 < sensors.Count)
        {
            Fetch(actors[sensors[place + 1]].Logic, BytesOfLogic);
        }
    }

    private static unsafe void Fetch(object? start, int bytes)
    {
        var address = (byte*)Unsafe.As<object?, nint>(ref start);
        for (var offset = 0; offset < bytes; offset += CacheLine)
        {
            Sse.Prefetch0(address + offset);
        }
    }
}
