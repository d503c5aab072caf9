using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>Sends the tiles of one pass. A lost independent tile is replayed alone; one that keeps step with the others takes the pass with it.</summary>
/// <param name="deaths">Of the whole run, over all its passes.</param>
internal sealed class TileDispatcher(DispatchContext context, CrashCounts deaths) : WorkDispatcher(context)
{
    public override void Take(object message)
    {
        var command = (IToTile)message;
        if (command is SimulateIslands or SimulatePart or SimulateCore)
        {
            Add(new WorkItem(command.Tile, command, KeepsStep(command) ? Placing.AtOnce : Placing.WhenThereIsRoom));
        }
        else
        {
            Send(command.Tile, command);
        }
    }

    protected override void OnNews(WorkItem item, IPayload news, string worker)
    {
        if (news is TileFinished or TileReady or CoreFinished)
        {
            Tally.AddTile(worker);
        }

        Report(news);
    }

    protected override void OnLost(WorkItem item, WorkerStatus? dead)
    {
        if (dead is not null && deaths.Add(dead.Address, dead.Process))
        {
            Report(new WorkerDied(dead.Address, dead.Process));
        }

        if (deaths.Verdict is { } givenUp)
        {
            Report(givenUp);
        }
        else if (KeepsStep(item.Request))
        {
            Report(new TileLost());
        }
        else
        {
            Add(item);
        }
    }

    protected override void OnStall(string why) => Report(new Failed(why, IsBadInput: false));

    private static bool KeepsStep(IPayload request) => request is SimulatePart or SimulateCore { Overlap.KeepsStep: true };
}
