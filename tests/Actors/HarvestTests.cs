using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Energy that comes in: harvests and mains power.</summary>
public class HarvestTests
{
    private static readonly string[] Alone = ["protocol.name=all-on", "field.width=4", "field.height=4", "round.seconds=10"];

    [Fact]
    public async Task A_battery_follows_the_rule_drains_and_comes_back()
    {
        // Offers of 0, 4, 8, 40 and 40 J, against 12 J a round. Half of a surplus is stored, up to 25 J.
        // So it has 20, 8, 10, 14, 25, 25 and 13 J when the rounds start.
        var result = await Sim.RunAt(
            [(2, 2, 20)], [.. Alone, "energy.harvest=[0,0.4,0.8,4,4]", "energy.efficiency=0.5", "energy.capacity=25", "stop.max_rounds=7"]);
        Assert.Equal([1, 0, 0, 1, 1, 1, 1], result.Rounds.Select(round => round.Tally.Active));
        Assert.Equal([20, 14, 25, 25, 13], result.Rounds.SelectMany(round => result.Schedule(round.Round)).Select(entry => entry.EnergyJ));
        Assert.Equal([0, 2, 4, 12 + 11, 12, 0, 4], result.Rounds.Select(round => round.Tally.HarvestedJ));
        Assert.Equal([12, 0, 0, 12, 12, 12, 12], result.Rounds.Select(round => round.Tally.EnergyJ));
        Assert.Equal((5, 45, 60), (result.Energy.RemainingJ, result.Energy.HarvestedJ, result.Energy.ActiveJ));
        Assert.Equal((2, true, int.MaxValue), (result.FirstDeathRound, result.StoppedEarly, result.NetworkBound95));
    }

    [Fact]
    public async Task The_ledger_adds_up_under_every_protocol_and_nothing_depends_on_the_tiling()
    {
        var protocols = Sim.Protocols.All.Where(protocol => protocol.IsBuiltIn).Select(protocol => protocol.Name).ToList();
        for (var seed = 0; seed < 2 * protocols.Count; seed++)
        {
            var random = new Random(seed);
            string[][] extras = [[], ["radio.loss=0.1"], ["sink.position=centre"], ["failures.probability=0.01"], ["energy.mains=[2]"], ["radio.energy=states"]];
            var scenario = Sim.Scenario(
            [
                $"seed={seed}", $"protocol.name={protocols[seed % protocols.Count]}", "protocol.effort=2000", "deployment.sensors=14", "field.width=16",
                "field.height=8", "energy.initial=[5,30]", "energy.capacity=30", "energy.harvest=[0,0,0,0,0,0,0,0.1,0.5,0.5]", "stop.max_rounds=22",
                .. extras[random.Next(extras.Length)],
            ]);
            var result = await Sim.Shared.RunAsync(scenario);
            foreach (var (ledger, initialJ) in result.Ledgers().Zip(result.Network.EnergiesJ))
            {
                var spentJ = ledger.ActiveJ + ledger.SleepJ + ledger.RadioJ + ledger.ComputeJ;
                Assert.Equal(initialJ + ledger.HarvestedJ, ledger.RemainingJ + spentJ, tolerance: 1e-9);
                Assert.InRange(ledger.RemainingJ, 0, 30);
            }

            Assert.Equal(result.Energy.HarvestedJ, result.Rounds.Sum(round => round.Tally.HarvestedJ), tolerance: 1e-8);
            Assert.True(result.Rounds[20].Tally.Participants > result.Rounds[17].Tally.Participants, $"nobody came back at seed {seed}");
            Assert.True(result.Rounds[20].Tally.Active > 0, $"nobody is awake at seed {seed}");
            Assert.Equal(result.Fingerprint, (await Traced.Run(scenario, tiles: 3)).Result.Fingerprint);
        }
    }

    [Fact]
    public async Task A_harvest_of_nothing_gives_the_usual_run()
    {
        var usual = await Sim.Run("deployment.sensors=50", "stop.max_rounds=6");
        Assert.Equal(usual.Fingerprint, (await Sim.Run("deployment.sensors=50", "stop.max_rounds=6", "energy.harvest=0")).Fingerprint);
    }

    [Fact]
    public async Task A_sensor_on_mains_power_covers_until_the_last_battery_of_any_subregion_is_drained()
    {
        string[] keys = ["field.subregions=[2,1]", "field.width=16", "field.height=4", "protocol.name=greedy", "energy.mains=[1]"];
        var result = await Sim.RunAt([(4, 2, 1e9), (12, 2, 50)], keys);
        Assert.Equal([2, 2, 2, 2], result.Rounds.Select(round => round.Tally.Active));
        Assert.Equal((0, 48), (result.Ledgers()[0].RemainingJ, Math.Round(result.Ledgers()[0].HarvestedJ, 3)));
        Assert.Equal((4, 4, true), (result.AreaLifetime95, result.NetworkBound95, result.StoppedEarly));
    }

    [Theory]
    [InlineData("gaf")]
    [InlineData("lbp")]
    public async Task A_protocol_that_prefers_full_batteries_prefers_the_mains(string protocol)
    {
        var result = await Sim.RunAt([(0.5, 0.5, 50), (0.6, 0.6, 0)], $"protocol.name={protocol}", "energy.mains=[2]", "stop.max_rounds=9");
        Assert.All(result.Rounds, round => Assert.Equal(SensorState.Active, result.Schedule(round.Round)[1].State));
        Assert.Equal(0, result.Ledgers()[0].ActiveJ);
    }

    [Fact]
    public async Task A_plugins_source_decides_each_sensors_harvest_by_its_own_key()
    {
        (double, double, double)[] sensors = [(1, 2, 20), (3, 2, 20)];
        string[] keys = [.. Alone, "energy.source=shade", "energy.harvest=1", "stop.max_rounds=1"];
        var result = await Sim.RunAt(sensors, [.. keys, "energy.shade_edge=2"]);
        Assert.Equal([5, 10], result.Ledgers().Select(ledger => ledger.HarvestedJ));

        var failure = await Assert.ThrowsAsync<SimulationException>(() => Sim.RunAt(sensors, [.. keys, "energy.shade_edge=-1"]));
        Assert.Contains("energy.source \"shade\" failed in round 1, for the sensor at (1, 2)", failure.Message);
        Assert.Contains((await Sim.RunAt(sensors, [.. Alone, "energy.shade_edge=2"])).Remarks, remark => remark.Contains("unless energy.source is \"shade\""));
    }

    [Theory]
    [InlineData("harvest and come back", "energy.harvest=0.1")]
    [InlineData("starts with", "energy.harvest=0.1", "stop.max_rounds=5", "energy.capacity=30")]
    [InlineData("Allowed: even, shade", "energy.source=wind", "stop.max_rounds=5")]
    [InlineData("no such sensor", "energy.mains=[151]")]
    [InlineData("only sensors on mains power", "energy.mains=[1]", "deployment.sensors=1")]
    public async Task What_could_not_work_is_refused(string words, params string[] keys) =>
        Assert.Contains(words, (await Assert.ThrowsAsync<InputException>(() => Sim.Run(keys))).Message);
}
