using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>One end of an ordered, reliable stream of payloads, over a network that may lose, delay and repeat their pieces.</summary>
internal sealed class Channel(Wire wire)
{
    /// <summary>So few that a heartbeat never waits long behind them.</summary>
    private const int MostPiecesInFlight = 16;

    private readonly Queue<Piece> unsent = new();
    private readonly Queue<Piece> inFlight = new();
    private readonly Dictionary<int, Piece> early = [];
    private readonly List<byte[]> partial = [];
    private int posted;
    private int receivedWhenLastTold;

    /// <summary>How many pieces have come in, with none missing.</summary>
    public int Received { get; private set; }

    public bool HasSentAll => unsent.Count == 0;

    /// <summary>Most acknowledgements ride on other messages. Now the other end would soon stall without one.</summary>
    public bool OwesAcknowledgement => Received - receivedWhenLastTold >= MostPiecesInFlight / 2;

    public IEnumerable<Piece> Unacknowledged => inFlight;

    public int TellReceived() => receivedWhenLastTold = Received;

    public void Post(IPayload payload)
    {
        var parts = wire.Pack(payload);
        for (var i = 0; i < parts.Length; i++)
        {
            unsent.Enqueue(new Piece(posted++, EndsPayload: i == parts.Length - 1, parts[i]));
        }
    }

    /// <summary>The next piece that may be sent now, if any.</summary>
    public Piece? TakeSendable()
    {
        if (inFlight.Count == MostPiecesInFlight || !unsent.TryDequeue(out var piece))
        {
            return null;
        }

        inFlight.Enqueue(piece);
        return piece;
    }

    /// <param name="acknowledged">How many pieces the other end has.</param>
    /// <returns>The payloads that are whole now, in order.</returns>
    public List<IPayload> Receive(int acknowledged, Piece? piece)
    {
        while (inFlight.TryPeek(out var sent) && sent.Index < acknowledged)
        {
            inFlight.Dequeue();
        }

        // The other end never sends further ahead than this.
        if (piece?.Index >= Received && piece.Index - Received < MostPiecesInFlight)
        {
            early[piece.Index] = piece;
        }

        var whole = new List<IPayload>();
        while (early.Remove(Received, out var next))
        {
            Received++;
            partial.Add(next.Bytes);
            if (next.EndsPayload)
            {
                whole.Add(wire.Unpack(partial));
                partial.Clear();
            }
        }

        return whole;
    }
}
