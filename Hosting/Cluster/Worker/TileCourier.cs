using WsnActors.Messages;

namespace WsnActors.Hosting;

/// <summary>Ships the tiles of one pass. A lost independent tile is replayed alone; a lost coupled one takes the pass with it.</summary>
/// <param name="deaths">Of the whole run, over all its passes.</param>
internal sealed class TileCourier(Desk desk, DeathToll deaths) : Courier(desk)
{
    public override void Take(object message)
    {
        var order = (IToTile)message;
        if (order is SimulateIslands or SimulatePart)
        {
            Add(new Order(order.Tile, order, order is SimulatePart ? Placing.AtOnce : Placing.WhenThereIsRoom));
        }
        else
        {
            Send(order.Tile, order);
        }
    }

    protected override void OnNews(Order order, IPayload news, string worker)
    {
        if (news is TileFinished or TileReady)
        {
            Tally.AddTile(worker);
        }

        Report(news);
    }

    protected override void OnLost(Order order, WorkerStatus? dead)
    {
        if (dead is not null && deaths.Add(dead.Address, dead.Process))
        {
            Report(new WorkerDied(dead.Address, dead.Process));
        }

        if (deaths.Verdict is { } givenUp)
        {
            Report(givenUp);
        }
        else if (order.Request is SimulatePart)
        {
            Report(new TileLost());
        }
        else
        {
            Add(order);
        }
    }

    protected override void OnStall(string why) => Report(new Failed(why, IsBadInput: false));
}
