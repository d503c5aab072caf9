namespace WsnActors.Tests;

/// <summary>One acknowledged frame, by hand. It is on the air from 320 to 1,312 µs, and its ACK from 1,504 to 1,856, which ends the decision.</summary>
public class RadioEnergyTests
{
    private const double Frame = 992e-6;
    private const double Ack = 352e-6;
    private const double Deciding = 1856e-6;

    private static readonly string[] OneUnicast = [.. Rig.WithoutBackoff, "protocol.traffic=to-next", "protocol.senders=1", "energy.initial=100"];

    [Theory]
    [InlineData(3, 17.4, 18.8, 18.8, 0.02)]
    [InlineData(3, 24, 20, 20, 0.0013, "radio.chip=cc2538")]
    [InlineData(3, 6.4, 6.53, 6.53, 0.0032, "radio.chip=nRF52840")]
    [InlineData(3, 17.4, 18.8, 18.8, 18.8, "radio.switch_off=when-asleep")]
    [InlineData(2, 1, 5, 7, 0.5, "radio.voltage=2", "radio.send_current=1", "radio.receive_current=5", "radio.listen_current=7", "radio.off_current=0.5")]
    public async Task Each_state_draws_its_current(double volts, double sending, double receiving, double listening, double afterwards, params string[] keys)
    {
        var (result, _) = await Rig.Trace([0, 5, 9, 30], [.. OneUnicast, "radio.energy=states", .. keys]);

        // The sender, the addressee, one that overhears both, and one out of range.
        Assert.All(result.Ledgers().Zip([(Frame, Ack), (Ack, Frame), (0, Frame + Ack), (0.0, 0.0)]), pair =>
        {
            var (ledger, (sent, received)) = pair;
            Assert.Equal(volts * sending / 1000 * sent, ledger.TxJ, 1e-15);
            Assert.Equal(volts * receiving / 1000 * received, ledger.RxJ, 1e-15);
            Assert.Equal(volts / 1000 * ((listening * (Deciding - sent - received)) + (afterwards * (60 - Deciding))), ledger.ListenJ, 1e-12);
            Assert.Equal(100, ledger.RemainingJ + ledger.TxJ + ledger.RxJ + ledger.ListenJ + 12, 1e-12);
        });
        var time = result.Rounds[0].Tally.Radio!;
        Assert.Equal(4 * 60, time.Sending + time.Receiving + time.Listening + time.Off, 1e-9);
        Assert.Equal(3 * (Frame + Ack), time.Busy!.Value, 1e-12);
    }

    [Theory]
    [InlineData("after-decision", 0.02, 0.02)]
    [InlineData("when-asleep", 18.8, 0.02)]
    [InlineData("never", 18.8, 18.8)]
    public async Task After_the_decision_the_sensors_state_decides_whether_its_radio_is_off(string switchOff, double active, double asleep)
    {
        // On the ideal radio, GAF's two packets take 448 µs together, and leave no time to listen.
        var result = await Sim.RunAt([(0, 0, 50), (1, 0, 40)], "protocol.name=gaf", "stop.max_rounds=1", "radio.energy=states", $"radio.switch_off={switchOff}");
        Assert.All(result.Ledgers().Zip([active, asleep]), pair =>
        {
            Assert.Equal(3 * 0.0174 * 448e-6, pair.First.TxJ, 1e-15);
            Assert.Equal(3 * pair.Second / 1000 * (60 - 448e-6), pair.First.ListenJ, 1e-12);
        });
    }

    [Fact]
    public async Task By_the_bit_it_pays_for_all_that_is_on_the_air_at_the_radio_range()
    {
        var ledgers = (await Rig.Trace([0, 5], OneUnicast)).Result.Ledgers();
        Assert.Equal(248 * (50e-9 + (10e-12 * 100)), ledgers[0].TxJ, 1e-18);
        Assert.Equal(88 * 50e-9, ledgers[0].RxJ, 1e-18);
        Assert.Equal(0, ledgers[0].ListenJ);
    }

    [Fact]
    public async Task A_radio_stops_drawing_when_its_sensor_fails()
    {
        var (result, _) = await Rig.Trace(
            [0, 5, 30, 50], [.. OneUnicast, "radio.energy=states", "failures.script=[{sensor=3, round=1, when='before_info'}, {sensor=4, round=1, when='after_decision'}]"]);
        Assert.Equal(0, result.Ledgers()[2].ListenJ);
        Assert.Equal(3 * 0.0188 * Deciding, result.Ledgers()[3].ListenJ, 1e-15);
    }
}
