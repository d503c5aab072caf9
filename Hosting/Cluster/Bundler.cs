using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>Gathers messages to one process into bundles, each no larger than one part of a payload.</summary>
internal sealed class Bundler(Action<IWireMessage> send)
{
    private readonly List<IWireMessage> waiting = [];
    private int bytes;

    public int Count => waiting.Count;

    public void Add(IWireMessage message)
    {
        if (bytes + Bundle.BytesOf(message) > Wire.PartBytes)
        {
            Flush();
        }

        waiting.Add(message);
        bytes += Bundle.BytesOf(message);
    }

    public void Flush()
    {
        if (waiting.Count > 0)
        {
            send(Bundle.Of(waiting));
            waiting.Clear();
            bytes = 0;
        }
    }
}
