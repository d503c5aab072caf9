namespace WsnActors.Actors;

/// <summary>Sends a packet again and again, until its receipt comes or its sender gives up.</summary>
/// <typeparam name="TPacket">With whatever its sender must know to send it again.</typeparam>
/// <typeparam name="TTime">As the sender's clock counts it.</typeparam>
/// <param name="attempt">Makes the attempt with this number, from 1. It returns when the next one is due, or null if there is to be none.</param>
internal sealed class Retransmitter<TPacket, TTime>(Func<TPacket, int, TTime?> attempt)
    where TTime : struct, IComparable<TTime>
{
    private readonly List<Unconfirmed> unconfirmed = [];

    /// <summary>When <see cref="RepeatDue"/> is to be called next; null if no receipt is awaited.</summary>
    public TTime? Due => unconfirmed.Count == 0 ? null : unconfirmed.Min(sent => sent.Due);

    public void Clear() => unconfirmed.Clear();

    public void Send(TPacket packet) => Try(packet, attemptNumber: 1);

    /// <returns>Whether any packet was waiting for this receipt.</returns>
    public bool Confirm(Predicate<TPacket> isConfirmed) => unconfirmed.RemoveAll(sent => isConfirmed(sent.Packet)) > 0;

    public void RepeatDue(TTime now)
    {
        var overdue = unconfirmed.FindAll(IsOverdue);
        unconfirmed.RemoveAll(IsOverdue);
        foreach (var sent in overdue)
        {
            Try(sent.Packet, sent.Attempts + 1);
        }

        bool IsOverdue(Unconfirmed sent) => sent.Due.CompareTo(now) <= 0;
    }

    private void Try(TPacket packet, int attemptNumber)
    {
        if (attempt(packet, attemptNumber) is { } due)
        {
            unconfirmed.Add(new Unconfirmed(packet, attemptNumber, due));
        }
    }

    private sealed record Unconfirmed(TPacket Packet, int Attempts, TTime Due);
}
