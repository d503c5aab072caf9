using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>The energy that comes in.</summary>
internal sealed partial class SensorNode
{
    private void OnlyHarvest(Charge charge)
    {
        trace = rules.Plan.Traces(charge.Round) ? new SensorTrace(self) : null;
        round = new RoundState { Number = charge.Round };
        var entry = new ScheduleEntry(Id.Index, SensorState.Charging, Leader: null, battery.RemainingJ);
        battery.Offer(charge.OfferedJ);
        StoreSurplus(charge.OfferedJ);
        report = new SensorReport(self, entry, Led: false, DecidedAt: null, battery.Ledger, Solver: default, Traffic: [], Radio: null);
    }

    private void StoreSurplus(double offeredJ)
    {
        if (rules.Harvest is not { } harvest || patch.IsOnMains(self))
        {
            return;
        }

        var beforeJ = battery.RemainingJ;
        battery.StoreSurplus(harvest.Efficiency, Harvest.CapacityJ(Scenario, patch.InitialEnergyOf(self)));
        if (trace is not null && offeredJ > 0)
        {
            var detail = new { OfferedJ = offeredJ, StoredJ = battery.RemainingJ - beforeJ, battery.Ledger };
            trace.Add(EventOf(EventKind.Harvest, cause: round.StateEvent, detail: detail));
        }
    }
}
