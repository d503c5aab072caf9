using WsnActors.Actors;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Tests;

public class RadioSwitchTests
{
    [Theory]
    [InlineData("ideal")]
    [InlineData("csma")]
    public async Task A_radio_that_is_off_hears_nothing_and_is_not_paid_for_but_still_sends(string mac)
    {
        var (result, heard) = await Run($"radio.mac={mac}");
        Assert.Equal(["1 hears 1", "1 hears 3", "0 hears 5"], heard);

        // The second sensor is off from 2 to 3 s and from 4 to 8 s, but for the milliseconds of its packet at 5 s.
        var (talker, napper) = (result.Ledgers()[0], result.Ledgers()[1]);
        Assert.Equal((8 * 0.02005) + (52 * 0.00002), talker.RadioJ, 1e-9);
        Assert.InRange(napper.RadioJ - ((3 * 0.02005) + (57 * 0.00002)), 1e-7, 1e-4);
        Assert.Equal(1, result.Traffic.Single().Lost);
    }

    [Fact]
    public async Task Where_radios_never_switch_off_napping_saves_nothing()
    {
        var (result, _) = await Run("radio.switch_off=never");
        Assert.All(result.Ledgers(), ledger => Assert.Equal(60 * 0.02005, ledger.RadioJ, 1e-9));
    }

    [Fact]
    public async Task After_its_order_a_sensor_need_not_wait_for_a_slower_subregion()
    {
        // On one channel, the pair in the left subregion would listen for the 30 s that the other three take.
        (double, double, double)[] sensors = [(0, 0, 50), (1, 0, 40), (38, 0, 50), (39, 0, 40), (40, 0, 30)];
        string[] keys = ["field.subregions=[2,1]", "stop.max_rounds=1", "radio.mac=csma", "radio.jitter=0.5", "radio.energy=states", "compute.seconds=[[2, 1], [3, 30]]"];
        var usual = (await Sim.RunAt(sensors, keys)).Ledgers();
        var early = await Sim.RunAt(sensors, [.. keys, "radio.switch_off=after-order"]);
        Assert.All(usual, ledger => Assert.InRange(ledger.RadioJ / 0.0564, 30, 30.6));
        Assert.All(early.Ledgers()[..2], ledger => Assert.InRange(ledger.RadioJ / 0.0564, 1, 1.6));
        Assert.Equal(0, early.Rounds[0].Tally.WithoutOrder);
    }

    private static async Task<(RunResult Result, List<string> Heard)> Run(string key)
    {
        var protocol = new Napping();
        await using var simulator = new Simulator(1, protocol);
        string[] keys =
        [
            "protocol.name=napping", "deployment.sensors=2", "field.width=5", "field.height=5", "field.subregions=[1,1]", "stop.max_rounds=1",
            "radio.energy=states", "radio.chip=Medusa-II", key,
        ];
        return (await simulator.RunAsync(simulator.Defaults.With(keys.Select(TomlReader.ReadAssignment))), protocol.Heard);
    }

    /// <summary>Each sensor follows a timetable, with an entry for each half second of the exchange.</summary>
    private sealed class Napping : Protocol
    {
        public List<string> Heard { get; } = [];

        public override string Name => "napping";

        public override string Description => "";

        public override SensorLogic CreateLogic(ISensor sensor) => new Logic(sensor, Heard);

        private sealed record Ping(int Second) : Packet("PING", 80);

        private sealed class Logic(ISensor sensor, List<string> heard) : SensorLogic
        {
            public override void OnRoundStart() => sensor.SetTimer(0.5);

            public override void OnPacket(Packet packet, SensorId origin) => heard.Add($"{sensor.Id.Index} hears {((Ping)packet).Second}");

            public override void OnTimer()
            {
                switch (sensor.Id.Index, sensor.Now)
                {
                    case (0, 1.5 or 2.5 or 3.5) or (1, 5):
                        sensor.Send(new SensorId(1 - sensor.Id.Index), new Ping((int)sensor.Now));
                        break;
                    case (1, 2 or 3 or 4):
                        sensor.SetRadio(isOn: sensor.Now == 3);
                        break;
                }

                if (sensor.Now < 8)
                {
                    sensor.SetTimer(0.5);
                }
            }
        }
    }
}
