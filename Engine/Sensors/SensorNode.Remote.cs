using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>What only a protocol in another process needs.</summary>
internal sealed partial class SensorNode
{
    private readonly IRemoteSensors? remoteSensors;
    private RemoteLogic? remote;

    /// <summary>Null unless the paused step has more to do after its callback.</summary>
    private Step? restOfStep;

    private int packetsTaken;

    /// <summary>A callback is under way in another process, and the step is not over: <see cref="Continue"/> goes on with it.</summary>
    public bool IsPaused => remote is { AwaitsAnswer: true };

    /// <summary>In this round. A protocol in another process makes its draws itself, and adds them here.</summary>
    public int DrawsMade { get => round.Draws; set => round.Draws = value; }

    public bool SharesPatchWith(SensorId other) => patch.IndexOf(other) is not null;

    /// <summary>Goes on where the step has paused, so that all happens in the same order as under a protocol in this process.</summary>
    public void Continue()
    {
        var rest = restOfStep;
        restOfStep = null;
        remote!.TakeAnswer();
        if (rest is Deliver delivery)
        {
            Receive(delivery, packetsTaken);
        }
        else if (rest is StartDecision decision)
        {
            Decide(decision);
        }
    }

    /// <summary>If the latest callback has paused the step, notes where <see cref="Continue"/> is to go on.</summary>
    private bool Pauses(Deliver delivery, int nextPacket)
    {
        if (IsPaused)
        {
            restOfStep = delivery;
            packetsTaken = nextPacket;
        }

        return IsPaused;
    }
}
