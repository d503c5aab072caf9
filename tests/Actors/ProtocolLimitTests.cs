using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>What is too much for one protocol is refused before the run. The benchmark limits runs what is just within.</summary>
public class ProtocolLimitTests
{
    private const string Crowd = "deployment.sensors=3200 field.width=9 field.height=9";

    [Theory]
    [InlineData($"desk {Crowd}", "too many radio neighbours for desk")]
    [InlineData($"lbp {Crowd}", "3,107 sensors in one square")]
    [InlineData($"dependency-graph {Crowd}", "too many radio neighbours")]
    [InlineData($"peco {Crowd}", "subregion 1 cut each other too often")]
    [InlineData("mudilco deployment.sensors=1001 field.subregions=[1,1]", "the limit for mudilco is 1,000")]
    [InlineData("covers metrics.grid_step=0.01", "limits of the cover-set methods")]
    [InlineData("cardei metrics.grid_step=0.01", "limits of cardei")]
    [InlineData("lu-suda metrics.grid_step=0.01", "sees about 785,398 points")]
    public void A_network_past_a_protocols_limit_is_refused_unless_it_is_a_released_run(string keys, string words)
    {
        Assert.Contains(words, Assert.Throws<InputException>(() => Build(keys)).Message);
        Assert.NotEmpty(Build($"{keys} compatibility=1.1").Positions);
    }

    [Theory]
    [InlineData("peas round.seconds=1e8", "could wake 300,000,000 times")]
    [InlineData("planner targets.count=20000 field.width=5 field.height=5", "the limit for planner is 10,000")]
    [InlineData("cooperative targets.count=20000 field.width=5 field.height=5", "the limit for cooperative is 10,000")]
    public void The_advice_of_a_refusal_is_within_the_limit(string keys, string words)
    {
        var refusal = Assert.Throws<InputException>(() => Build(keys)).Message;
        Assert.Contains(words, refusal);
        Assert.Equal(150, Build($"{keys} {string.Join(' ', Assert.Single(Files.AdviceIn(refusal)))}").Count);
    }

    [Fact]
    public async Task A_day_of_peas_is_no_storm()
    {
        // Each of the two sleepers probes about 0.01 × 86,400 times.
        var result = await Sim.RunAt([(0, 0, 30), (1, 0, 30), (0, 1, 30)], "protocol.name=peas", "round.seconds=86400", "stop.max_rounds=1", "limits.events=200");
        Assert.InRange(result.Rounds[0].Traffic("PROBE").Sent, 1200, 2400);
    }

    private static Network Build(string keys) =>
        Sim.Protocols.BuildNetwork(Sim.Protocols.Narrow(Sim.Scenario([.. $"protocol.name={keys}".Split(' ')])), new DeploymentFiles());
}
