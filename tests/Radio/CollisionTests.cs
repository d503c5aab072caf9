using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Half duplex, hidden senders, capture, path loss and channels, by hand. Tolerances are four standard errors.</summary>
public class CollisionTests
{
    [Fact]
    public async Task Two_senders_miss_each_other_when_they_draw_the_same_of_eight_backoffs()
    {
        var tally = await Rig.Total([0, 5], 6000);
        Assert.Equal(1 / 8.0, tally.Lost / 12_000.0, 0.017);
        Assert.Equal(tally.Lost, tally.Collided);
    }

    [Fact]
    public async Task Hidden_senders_overlap_at_the_sensor_between_them()
    {
        // Frames of 3.1 periods overlap in 44 of the 64 pairs of backoffs. The first then mostly survives, and the second is never locked on.
        var tally = await Rig.Total([0, 16, 7], 6000, "protocol.senders=2");
        Assert.Equal(0.649, tally.Received / 12_000.0, 0.013);
    }

    [Fact]
    public async Task Of_frames_that_start_together_the_nearest_is_captured_and_the_trace_names_the_other()
    {
        // At 20 m and 2 m the two differ by 30·log₁₀(10) = 30 dB, and the far one comes at −46.68 − 39.03 dBm.
        var (_, events) = await Rig.Trace([20, 2, 0], [.. Rig.WithoutBackoff, "protocol.senders=2", "radio.propagation=log-distance"]);
        Assert.Equal((2, 1), events.Where(e => e.Kind == EventKind.Receive).Select(e => (e.Sensor, e.Peer!.Value)).Single());
        var loss = events.Single(e => e is { Kind: EventKind.Loss, Sensor: 2 });
        Assert.Equal("it was receiving another frame", loss.Reason());
        Assert.Equal((-30.0, -85.7), (loss.Field("sinr_db")!.Value.GetDouble(), loss.Field("power_dbm")!.Value.GetDouble()));
        Assert.Equal("$sensor:1", loss.Field("interferers")!.Value.EnumerateArray().Single().GetProperty("sensor").GetString());
        Assert.All(events.Where(e => e is { Kind: EventKind.Loss, Sensor: < 2 }), e => Assert.Equal("its own radio was sending", e.Reason()));
    }

    [Theory]
    [InlineData(1.0, 0.96)]
    [InlineData(0.5, 0.016)]
    [InlineData(0.77, null)]
    [InlineData(1.9, null)]
    public void A_frame_survives_as_the_standards_error_rate_says(double sinr, double? byHand)
    {
        var binomials = Enumerable.Range(0, 17).Select(k => Enumerable.Range(1, k).Aggregate(1.0, (product, i) => product * (17 - i) / i)).ToList();
        var bitErrorRate = Enumerable.Range(2, 15).Sum(k => Math.Pow(-1, k) * binomials[k] * Math.Exp(20 * sinr * ((1.0 / k) - 1))) / 30;
        var hazard = ErrorModel.Hazard(248, sinr);
        Assert.Equal(1, hazard / (-248 * Math.Log(1 - bitErrorRate)), 0.001);
        Assert.Equal(byHand ?? Math.Exp(-hazard), Math.Exp(-hazard), 0.005);
    }

    [Theory]
    [InlineData(50, 1.0)]
    [InlineData(102.4, 0.96)]
    [InlineData(129, 0.016)]
    public async Task A_lone_frame_fades_with_distance_and_that_is_no_collision(double metres, double share)
    {
        // −46.68 − 30·log₁₀(102.4) dBm is the noise, and 129 m is 3 dB below it.
        var tally = await Rig.Total([0, metres], 3000, "protocol.senders=1", "radio.propagation=log-distance");
        Assert.Equal(share, tally.Received / 3000.0, 0.015);
        Assert.Equal((3000, 0), (tally.Received + tally.Lost, tally.Collided));
    }

    [Fact]
    public void Shadowing_is_normal_the_same_both_ways_and_decided_by_the_seed()
    {
        string[] keys = ["radio.propagation=log-distance", "radio.shadowing=6", "radio.power=3", "radio.exponent=2", "radio.reference_loss=40"];
        var (one, other) = (new Propagation(Sim.Scenario(keys)), new Propagation(Sim.Scenario([.. keys, "seed=2"])));
        var levels = Enumerable.Range(1, 20_000).Select(i => one.DbmOf(one.PowerBetween(new(0), new(i), default, new(100, 0)))).ToList();
        Assert.Equal(3 - 40 - 40, levels.Average(), 0.17);
        Assert.Equal(0.6827, levels.Count(level => Math.Abs(level + 77) < 6) / 20_000.0, 0.013);
        Assert.Equal(one.PowerBetween(new(3), new(8), default, new(5, 5)), one.PowerBetween(new(8), new(3), default, new(5, 5)));
        Assert.NotEqual(one.PowerBetween(new(3), new(8), default, new(5, 5)), other.PowerBetween(new(3), new(8), default, new(5, 5)));
    }

    [Theory]
    [InlineData("shared", 0)]
    [InlineData("per-subregion", 1)]
    public async Task Subregions_interfere_only_on_a_shared_channel_and_never_get_each_others_packets(string channels, int received)
    {
        // The border is at 10 m. The receiver at 9 m is nearer to the foreign sender at 11 m than to its own at 0 m.
        var (result, _) = await Rig.Trace(
            [0, 11, 9], [.. Rig.WithoutBackoff, "protocol.senders=2", "field.width=20", "field.height=1", "field.subregions=[2,1]", $"radio.channels={channels}"]);
        var tally = result.Traffic.Single();
        Assert.Equal((received, 1 - received), (tally.Received, tally.Collided));
    }

    [Fact]
    public void The_portable_functions_agree_with_the_systems()
    {
        var random = new Random(1);
        for (var i = 0; i < 10_000; i++)
        {
            var x = 200 * (random.NextDouble() - 0.5);
            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-13);
            Assert.Equal(x, PortableMath.Log(Math.Exp(x)), 1e-13);
        }
    }
}
