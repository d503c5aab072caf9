using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The sender is so many hops from the sink, and will pass reports on.</summary>
internal sealed record Route(int Hops, Point Position, double EnergyJ, int Bits) : Packet("ROUTE", Bits);
