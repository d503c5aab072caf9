using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>
/// A localized protocol that reaches as far as a test says. In each wave, every sensor tells the highest number that it has heard.
/// All sensors speak at the same instants whatever they hear, so only the packets' content shows a margin that is too narrow.
/// </summary>
/// <param name="wavesAt">For a sensor at this place.</param>
internal sealed class Rumour(Func<Point, int> wavesAt) : Protocol
{
    private static readonly Quantity Heard = new("heard", "", "Highest number");

    public override string Name => "rumour";

    public override string Description => "Spreads the highest number.";

    public override bool IsLocalized => true;

    /// <summary>Is called in each sensor as a round starts.</summary>
    public Action<ISensor>? Quirk { get; init; }

    public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor, wavesAt(sensor.Position), Quirk);

    internal sealed record Word(double Number, int Length = 100, object? Extra = null) : Packet("WORD", Length);

    private sealed class Logic(ISensor sensor, int waves, Action<ISensor>? quirk) : SensorLogic
    {
        private double highest;
        private int wave;

        public override void OnRoundStart()
        {
            highest = sensor.NextRandom();
            wave = 0;
            sensor.Broadcast(new Word(highest));
            quirk?.Invoke(sensor);
        }

        public override void OnPacket(Packet packet, SensorId origin) => highest = Math.Max(highest, ((Word)packet).Number);

        public override void OnDecision() => OnTimer();

        public override void OnTimer()
        {
            if (++wave < waves)
            {
                sensor.Broadcast(new Word(highest));
                sensor.SetTimer(0.01);
                return;
            }

            sensor.Record(Heard, highest);
            sensor.SetState((int)(highest * 1e6) % 2 == 0, "its number");
        }
    }
}
