using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>The sender has taken over the DATA packet whose first report is that sensor's.</summary>
internal sealed record ReportReceipt(SensorId FirstMaker, int Bits) : Packet("RECEIPT", Bits);
