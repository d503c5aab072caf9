using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Boundaries and obstacles: in the metrics, the bound, the protocols and the radio.</summary>
public sealed class SiteTests : IDisposable
{
    private const string Wall = "field.obstacles=[[4,-1],[5,-1],[5,11],[4,11]]";
    private static readonly string[] Deciders = ["dilco", "greedy", "mudilco", "planner", "cooperative", "covers", "lbp", "dependency-graph"];
    private static readonly string[] Layouts = ["uniform", "grid", "clusters"];

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task Coverage_equals_an_independent_count_stays_under_the_bound_and_does_not_depend_on_the_tiling()
    {
        string[] protocols = [.. Deciders, "gaf", "desk", "all-on"];
        for (var seed = 0; seed < 66; seed++)
        {
            var random = new Random(seed);
            var site = SiteOracle.Draw(random);
            var scenario = Sim.Scenario(
            [
                $"seed={seed}", $"protocol.name={protocols[seed % protocols.Length]}", "protocol.effort=5000", "protocol.horizon=2", .. site.Keys,
                $"field.subregions=[{random.Next(1, 5)},{random.Next(1, 3)}]", $"coverage.k={random.Next(1, 3)}", .. DrawSensors(random),
                .. random.Next(3) == 0 ? [$"targets.count={random.Next(1, 30)}"] : Array.Empty<string>(),
            ]);
            var result = await Sim.Shared.RunAsync(scenario);
            var network = result.Network;
            var disks = Arrays.Of(network.Count, network.DiskOf);
            var primary = disks
                .SelectMany(disk => Oracle.PrimaryPoints([disk.Centre], 24, 16, disk.Range).Where(point => site.IsClear(disk.Centre, point)))
                .Where(site.Counts)
                .ToList();
            var grid = Oracle.Grid(24, 16).FindAll(site.Counts);
            Assert.All(network.Targets?.Positions ?? [], target => Assert.True(site.Counts(target), $"a target of seed {seed}"));
            Assert.True(network.Deployment.Reading is not null || network.Positions.All(site.Counts), $"a sensor of seed {seed}");
            foreach (var round in result.Rounds)
            {
                var active = result.Schedule(round.Round).Where(entry => entry.State == SensorState.Active).Select(entry => disks[entry.Sensor]).ToList();
                var expected = (Share(primary), Share(grid), network.Targets is { } targets ? Share(targets.Positions) : (double?)null);
                Assert.Equal((seed, expected), (seed, (round.Metrics.CoverageRatio, round.Metrics.AreaCoverageRatio, round.Metrics.TargetCoverageRatio)));

                double Share(IReadOnlyList<Point> points) =>
                    (double)points.Count(point => active.Count(disk => site.Sees(disk, point)) >= scenario.CoverageK) / points.Count;
            }

            Assert.True(result.AreaLifetime95 <= result.NetworkBound95 && !(result.TargetLifetime95 > result.TargetBound95), $"seed {seed}");
            Assert.True(result.Rounds.Count <= 5 * network.Count && !result.StoppedEarly, $"seed {seed} lasts {result.Rounds.Count} rounds");
            Assert.Equal(result.Fingerprint, (await Traced.Run(scenario, tiles: 3)).Result.Fingerprint);
        }
    }

    [Theory]
    [InlineData("dilco")]
    [InlineData("greedy")]
    [InlineData("mudilco")]
    [InlineData("planner")]
    [InlineData("cooperative")]
    [InlineData("covers")]
    [InlineData("lbp")]
    [InlineData("dependency-graph")]
    public async Task A_protocol_on_points_wakes_a_sensor_on_each_side_of_a_wall(string protocol)
    {
        // In the open, any one of them would cover the field.
        (double, double, double)[] sensors = [(2, 4, 40), (2, 6, 40), (7, 4, 40), (7, 6, 40)];
        string[] keys = ["field.width=9", "field.height=10", "sensing.range=12", "metrics.grid_step=1", "field.subregions=[1,1]", "protocol.horizon=1"];
        var open = await Sim.RunAt(sensors, [$"protocol.name={protocol}", .. keys]);
        var walled = await Sim.RunAt(sensors, [$"protocol.name={protocol}", Wall, .. keys]);
        Assert.Equal((1, 12), (open.Rounds[0].Tally.Active, open.NetworkBound95));
        Assert.Equal((2, 6, 6), (walled.Rounds[0].Tally.Active, walled.AreaLifetime95, walled.NetworkBound95));
        Assert.DoesNotContain(walled.Remarks, remark => remark.Contains("open rectangle"));
    }

    [Fact]
    public async Task Any_other_protocol_is_measured_on_the_site_with_a_note()
    {
        var result = await Sim.Run("protocol.name=gaf", Wall, "stop.max_rounds=1");
        Assert.Contains(result.Remarks, remark => remark.Contains("gaf takes the field for an open rectangle"));
    }

    [Fact]
    public async Task A_boundary_around_the_usual_field_changes_nothing()
    {
        foreach (var protocol in Deciders)
        {
            string[] keys = [$"protocol.name={protocol}", "deployment.sensors=60", "protocol.effort=5000", "stop.max_rounds=3"];
            var plain = await Sim.Run(keys);
            var fenced = await Sim.Run([.. keys, "field.boundary=[[0,0],[50,0],[50,25],[0,25]]"]);
            Assert.Equal(plain.Network.Positions, fenced.Network.Positions);
            Assert.True(protocol == "cooperative" || plain.Fingerprint == fenced.Fingerprint, protocol);
        }
    }

    [Fact]
    public void Random_sensors_are_uniform_on_the_open_ground_and_an_obstacle_moves_no_other()
    {
        // The L has 816 m², of which its foot to the right of x = 12 has 336.
        var inL = Build("deployment.sensors=20000", "sensing.range=0.3", "field.boundary=[[0,0],[40,0],[40,12],[12,12],[12,40],[0,40]]");
        Assert.Equal(336.0 / 816, inL.Positions.Average(position => position.X > 12 ? 1 : 0), tolerance: 0.012);

        var pairs = Build().Positions.Zip(Build("field.obstacles=[[10,5],[20,5],[20,15],[10,15]]").Positions);
        Assert.All(pairs, pair => Assert.Equal(pair.First is { X: > 10 and < 20, Y: > 5 and < 15 }, pair.First != pair.Second));
    }

    [Fact]
    public void A_central_sink_stands_on_the_site()
    {
        var ring = Build("sink.position=centre", "field.boundary=[[[0,0],[30,0],[30,30],[0,30]],[[5,5],[25,5],[25,25],[5,25]]]");
        Assert.True(ring.Scenario.Terrain!.Contains(ring.Sink!.Value));
        Assert.Equal(new Point(10, 10), Build("sink.position=centre", "field.boundary=[[0,0],[30,0],[0,30]]").Sink);
    }

    [Fact]
    public void Each_obstacle_between_two_radios_costs_its_decibels()
    {
        var network = Build(
            "radio.mac=csma", "radio.propagation=log-distance", "radio.obstacle_loss=7", "field.obstacles=[[[4,0],[5,0],[5,9],[4,9]],[[7,0],[8,0],[8,4],[7,4]]]");
        var propagation = new Propagation(network.Scenario);

        // At 10 m, 0 dBm has lost 46.6777 + 30 dB.
        Assert.Equal(-76.6777, Dbm(y: 12), tolerance: 0.01);
        Assert.Equal(-76.6777, Dbm(y: 9), tolerance: 0.01);
        Assert.Equal(-83.6777, Dbm(y: 6), tolerance: 0.01);
        Assert.Equal(-90.6777, Dbm(y: 2), tolerance: 0.01);

        double Dbm(double y) => propagation.DbmOf(propagation.PowerBetween(new(0), new(1), new(0, y), new(10, y)));
    }

    [Fact]
    public async Task A_thick_wall_parts_a_subregions_radios()
    {
        (double, double, double)[] sensors = [(2, 4, 40), (2, 6, 40), (7, 4, 40), (7, 6, 40)];
        string[] keys = ["radio.mac=csma", "radio.propagation=log-distance", "field.subregions=[1,1]", "stop.max_rounds=1", Wall];
        Assert.Equal(1, (await Sim.RunAt(sensors, keys)).Rounds[0].Tally.Leaders);
        Assert.Equal(2, (await Sim.RunAt(sensors, [.. keys, "radio.obstacle_loss=60"])).Rounds[0].Tally.Leaders);
    }

    private static Network Build(params string[] keys) => NetworkBuilder.Build(Sim.Scenario(keys), new DeploymentFiles(), undivided: true);

    /// <summary>Sensors at whole numbers stand on edges and corners, and look along walls. Some are outside, or walled in.</summary>
    private string[] DrawSensors(Random random)
    {
        var count = random.Next(5, 35);
        if (random.Next(2) == 0)
        {
            return [$"deployment.sensors={count}", $"deployment.layout={Layouts[random.Next(3)]}", $"sensing.range=[{random.Next(2, 6)},5]"];
        }

        var rows = Enumerable.Range(0, count).Select(_ => $"{random.Next(25)},{random.Next(17)}\n");
        return [$"deployment.file='{box.Write("sensors.csv", $"x,y\n{string.Concat(rows)}")}'"];
    }
}
