using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Transmissions by their time of arrival. Those of one instant come out in the order of sending, whichever tile sent them.</summary>
internal sealed class InFlight
{
    private readonly Dictionary<long, Flight> byArrival = [];
    private readonly PriorityQueue<Flight, long> arrivals = new();
    private Flight? latest;

    public long? NextArrival => arrivals.TryPeek(out _, out var arrival) ? arrival : null;

    public void Add(Transmission sent)
    {
        // Most packets arrive with the one before them.
        if (latest?.Arrival != sent.Arrival)
        {
            latest = FlightAt(sent.Arrival);
        }

        if (latest.Transmissions is [.., var before] && before.Order.CompareTo(sent.Order) >= 0)
        {
            latest.IsInOrder = false;
        }

        latest.Transmissions.Add(sent);
    }

    public List<Transmission> TakeNext()
    {
        var flight = arrivals.Dequeue();
        byArrival.Remove(flight.Arrival);
        latest = null;
        if (!flight.IsInOrder)
        {
            flight.Transmissions.Sort(static (a, b) => a.Order.CompareTo(b.Order));
        }

        return flight.Transmissions;
    }

    private Flight FlightAt(long arrival)
    {
        if (!byArrival.TryGetValue(arrival, out var flight))
        {
            flight = new Flight(arrival);
            byArrival.Add(arrival, flight);
            arrivals.Enqueue(flight, arrival);
        }

        return flight;
    }

    private sealed class Flight(long arrival)
    {
        public long Arrival => arrival;

        public List<Transmission> Transmissions { get; } = [];

        public bool IsInOrder { get; set; } = true;
    }
}
