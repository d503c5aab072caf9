using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Who in one tile hears each packet, and when. What other tiles must know of, it adds to the tile's crossings.</summary>
internal interface IRadio
{
    /// <summary>When it next has something to do. All that its own sensors send is pending here, so that the tile knows when a phase may end.</summary>
    long? NextInstant { get; }

    /// <summary>Places in the list that <see cref="Land"/> last returned.</summary>
    Inboxes Inboxes { get; }

    void StartRound(int round);

    void Send(LocalIndex sender, Transmission sent);

    /// <summary>From another tile.</summary>
    void Accept(ISignal signal);

    /// <summary>Does what is due at this instant, and fills the inboxes with what arrives.</summary>
    List<Transmission> Land(long now);

    /// <summary>Takes what is due at an instant past the round's end.</summary>
    /// <param name="when">That instant in words, for the message.</param>
    IEnumerable<Overrun> TakeLate(long instant, string when);

    /// <summary>Forgets all that is under way, since the round is over.</summary>
    void CutOff(long now);

    /// <summary>For how long the channel at this sensor has been busy in this round; null if it cannot be.</summary>
    long? BusyTime(LocalIndex sensor);
}
