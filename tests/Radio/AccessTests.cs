using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>
/// Backoff, assessment, acknowledgement, spacing and fragments, by hand. In microseconds: an assessment is 128, a turnaround 192,
/// a frame of 14 bytes 992 and an ACK 352. With radio.min_be = 0 the first backoff is none.
/// </summary>
public class AccessTests
{
    [Theory]
    [InlineData("broadcast", 112, 2.432)]
    [InlineData("to-next", 16, 2.592)]
    public async Task A_lone_packet_waits_three_and_a_half_periods_on_average(string traffic, int bits, double milliseconds)
    {
        // A backoff's deviation is 0.733 ms, so the mean of 5,000 has one of 0.0104.
        var tally = await Rig.Total([0, 5], 5000, $"protocol.traffic={traffic}", $"radio.info_bits={bits}", "protocol.senders=1");
        Assert.Equal((5000, 5000, 0, 0), (tally.Received, tally.Completed, tally.Lost, tally.Retries));
        Assert.Equal(milliseconds, 1000 * tally.DelaySeconds / tally.Completed, 0.04);
    }

    [Theory]
    [InlineData(112, 320 + 992 + 640 + 320)]
    [InlineData(56, 320 + 768 + 192 + 320)]
    [InlineData(57, 320 + 800 + 640 + 320)]
    public async Task The_next_frame_waits_a_short_spacing_after_up_to_18_bytes_and_else_a_long_one(int bits, long second)
    {
        var (_, events) = await Rig.Trace([0, 5], [.. Rig.WithoutBackoff, "protocol.senders=1", "protocol.burst=2", $"radio.info_bits={bits}"]);
        Assert.Equal([320, second], events.TimesOf(EventKind.Transmit, 0));
    }

    [Fact]
    public async Task An_ACK_follows_after_a_turnaround_and_the_spacing_runs_from_its_end()
    {
        var (result, events) = await Rig.Trace([0, 5], [.. Rig.WithoutBackoff, "protocol.traffic=to-next", "protocol.senders=1", "protocol.burst=2"]);
        Assert.Equal([320, 1856 + 640 + 320], events.TimesOf(EventKind.Transmit, 0));
        Assert.Equal([1312, 3808], events.TimesOf(EventKind.Receive, 1));
        Assert.Equal([1504, 4000], events.TimesOf(EventKind.Transmit, 1));
        Assert.Equal((1856 + 4352) / 1e6, result.Traffic.Single().DelaySeconds, 1e-12);
        Assert.Equal([(0.001835008, 0.00196608), (0.004194304, 0.004718592)], result.Delays.Select(bin => (DelayHistogram.SecondsAt(bin.Bin), DelayHistogram.SecondsAt(bin.Bin + 1))));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(0)]
    public async Task A_unicast_out_of_range_is_retried_after_each_wait_and_then_lost(int retries)
    {
        var (result, events) = await Rig.Trace([0, 11], [.. Rig.WithoutBackoff, "protocol.traffic=to-next", "protocol.senders=1", $"radio.max_frame_retries={retries}"]);
        Assert.Equal(Enumerable.Range(0, retries + 1).Select(attempt => 320L + (attempt * (992 + 864 + 320))), events.TimesOf(EventKind.Transmit, 0));
        Assert.Equal("out of radio range", events.Single(e => e.Kind == EventKind.Loss).Reason());
        var tally = result.Traffic.Single();
        Assert.Equal((1, 0, 1, retries, 0, 0), (tally.Sent, tally.Received, tally.Lost, tally.Retries, tally.Completed, tally.Collided));
    }

    [Fact]
    public async Task Retries_overcome_loss_and_a_lost_ACK_brings_no_second_copy()
    {
        // The packet is lost if all four frames are: 0.5⁴. An attempt succeeds with 0.5², so there are 0.75 + 0.75² + 0.75³ retries.
        var tally = await Rig.Total([0, 5], 5000, "protocol.traffic=to-next", "protocol.senders=1", "radio.loss=0.5");
        Assert.Equal(5000, tally.Received + tally.Lost);
        Assert.Equal(0.0625, tally.Lost / 5000.0, 0.014);
        Assert.Equal(1.734, tally.Retries / 5000.0, 0.07);
        Assert.Equal(1 - 0.3164, tally.Completed / 5000.0, 0.027);
    }

    [Fact]
    public async Task One_busy_assessment_too_many_drops_the_packet()
    {
        // A frame of 116 bytes lasts longer than any first backoff, so unless both draw the same, the later one finds it.
        var tally = await Rig.Total([0, 5], 4000, "radio.info_bits=928", "radio.max_csma_backoffs=0");
        Assert.Equal(7 / 8.0, tally.AccessFailures / 4000.0, 0.021);
        Assert.Equal((tally.AccessFailures, 8000), (tally.Received, tally.Received + tally.Lost));
        Assert.Equal(tally.Lost - tally.AccessFailures, tally.Collided);
    }

    [Theory]
    [InlineData("broadcast", 116, new[] { 133 })]
    [InlineData("broadcast", 117, new[] { 133, 28 })]
    [InlineData("to-next", 300, new[] { 133, 133, 100 })]
    public async Task A_long_packet_goes_in_fragments_of_111_bytes_and_arrives_once(string traffic, int bytes, int[] frameBytes)
    {
        var (result, events) = await Rig.Trace([0, 5], $"protocol.traffic={traffic}", "protocol.senders=1", $"radio.info_bits={8 * bytes}");
        var frames = events.FindAll(e => e is { Kind: EventKind.Transmit, Sensor: 0 });
        Assert.Equal(frameBytes, frames.Select(e => e.Field("frame_bits")!.Value.GetInt32() / 8));
        Assert.Equal([(frames[^1].Time / 1000) + (32 * frameBytes[^1])], events.TimesOf(EventKind.Receive, 1));
        Assert.Equal((1, 1), (result.Traffic.Single().Sent, result.Traffic.Single().Received));
    }

    [Fact]
    public async Task A_broadcast_needs_all_its_fragments()
    {
        var tally = await Rig.Total([0, 5], 4000, "protocol.senders=1", "radio.info_bits=2400", "radio.loss=0.2");
        Assert.Equal(0.8 * 0.8 * 0.8, tally.Received / 4000.0, 0.032);
        Assert.Equal(4000, tally.Received + tally.Lost);
    }

    [Fact]
    public async Task Jitter_spreads_the_first_packets_and_relay_jitter_the_repeats()
    {
        var (_, events) = await Rig.Trace([0, 8, 16], [.. Rig.WithoutBackoff, "protocol.senders=1", "radio.mode=flood", "radio.jitter=2", "radio.relay_jitter=0.5", "stop.max_rounds=400"]);
        var first = events.TimesOf(EventKind.Transmit, 0).Select(time => (time - 320) / 1e6).ToList();
        var waits = events.TimesOf(EventKind.Transmit, 1).Zip(events.TimesOf(EventKind.Send, 1), (frame, send) => (frame - send - 320) / 1e6).ToList();
        foreach (var (times, most) in new[] { (first, 2), (waits, 0.5) })
        {
            Assert.Equal(400, times.Count);
            Assert.InRange(times.Min(), 0, 0.02 * most);
            Assert.InRange(times.Max(), 0.98 * most, most);
            Assert.Equal(0.5, times.Average() / most, 0.06);
        }
    }
}
