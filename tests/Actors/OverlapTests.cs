using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Overlapping tiles against one tile, which simulates the whole field and has nothing to guess.</summary>
public class OverlapTests
{
    private const long Plenty = 1L << 40;

    private static readonly string[] Strip = ["field.width=700", "field.height=12", "deployment.sensors=700", "stop.max_rounds=2"];

    [Fact]
    public async Task Every_localized_protocol_gives_the_result_of_one_tile_on_drawn_settings()
    {
        string[] protocols = ["gaf", "off-duty", "gallais", "peas", "lbp", "desk", "lu-suda", "cardei-distributed", "dependency-graph"];
        string[][] settings =
        [
            [], ["radio.loss=0.15"], ["failures.probability=0.05", "output.detail=summary", "radio.loss=0.1"], ["radio.energy=states"],
            ["stop.when=first-death"], ["energy.harvest=0.01", "stop.max_rounds=6"], ["targets.count=40"], ["stop.when=disconnected"],
            ["radio.mac=csma", "stop.max_rounds=3"], ["failures.script=[{sensor=7,round=2,when='after_decision'},{sensor=30,round=1,when='before_info'}]"],
        ];
        var startedAgain = 0;
        var trials = protocols.Length * settings.Length / 3;
        for (var seed = 0; seed < trials; seed++)
        {
            var random = new Random(seed);
            string[] keys = [$"protocol.name={protocols[seed % protocols.Length]}", $"seed={seed}", "stop.max_rounds=9", .. settings[seed % settings.Length]];
            var tiles = random.Next(2, 5);
            if (Choose(Sim.Protocols, 2, 2, [.. keys, "field.width=5000"])?.Margin is not { } margin)
            {
                Assert.Equal(["protocol.name=desk", "radio.mac=csma"], [keys[0], keys[3]]);
                continue;
            }

            var isSquare = tiles == 4 && margin <= 40;
            var width = 2.1 * margin * (isSquare ? 2 : tiles);
            var height = isSquare ? width : 10;
            keys = [.. keys, $"field.width={width}", $"field.height={height}", $"deployment.sensors={(int)(width * height * 0.05)}"];

            Assert.NotNull(Choose(Sim.Protocols, 3, tiles, keys));
            var notes = await AssertSameAsOneTile(Sim.Protocols, threads: random.Next(1, 4), tiles, keys);
            startedAgain += notes.Count > 0 ? 1 : 0;
        }

        // Otherwise this would compare windows with windows.
        Assert.InRange(startedAgain, 0, trials / 10);
    }

    // A plugin's first margin is seven hops, or 70 m.
    [Theory]
    [InlineData(5, 2, "")]
    [InlineData(13, 2, "margin of 70 m. The run starts again, with a margin of 140 m.")]
    [InlineData(60, 2, "margin of 140 m. The run starts again, without overlapping tiles.")]
    [InlineData(60, 4, "margin of 70 m. The run starts again, without overlapping tiles.")]
    public async Task A_margin_that_is_too_narrow_is_caught_and_widened_or_given_up(int waves, int tiles, string lastNote)
    {
        var notes = await AssertSameAsOneTile(new ProtocolCatalog([new Rumour(_ => waves)]), threads: 2, tiles, ["protocol.name=rumour", .. Strip]);
        Assert.Equal(lastNote == "", notes.Count == 0);
        Assert.EndsWith(lastNote, notes.LastOrDefault() ?? "");
    }

    [Fact]
    public async Task Where_only_one_border_needs_a_wider_margin_only_its_tiles_are_simulated_again()
    {
        var made = 0;
        var protocols = new ProtocolCatalog([new Rumour(place =>
        {
            Interlocked.Increment(ref made);
            return Math.Abs(place.X - 1500) < 150 ? 13 : 1;
        })]);
        string[] keys = ["protocol.name=rumour", "field.width=2400", "field.height=10", "deployment.sensors=2400", "stop.max_rounds=3"];
        Assert.Empty(await AssertSameAsOneTile(protocols, threads: 1, tiles: 8, keys));

        // With a sensor a metre: one tile, then eight with seven borders, and then one or two of 300 + 280 m.
        const int FirstTries = 2400 + 2400 + (7 * 2 * 70);
        Assert.InRange(made - FirstTries, 580 - 100, (2 * 580) + 100);
    }

    [Fact]
    public async Task Tiles_keep_step_once_the_exchange_ends_later_in_one_of_them()
    {
        var protocol = new Rumour(_ => 3) { Quirk = sensor => sensor.Broadcast(new Rumour.Word(0, Length: sensor.Position.X < 30 ? 9000 : 100)) };
        var notes = await AssertSameAsOneTile(new ProtocolCatalog([protocol]), threads: 2, tiles: 3, ["protocol.name=rumour", .. Strip]);
        Assert.EndsWith("with tiles that wait for each other.", Assert.Single(notes));
    }

    [Fact]
    public async Task A_packet_that_cannot_be_compared_leaves_the_field_to_windows()
    {
        var protocol = new Rumour(_ => 2) { Quirk = sensor => sensor.Broadcast(new Rumour.Word(0, Extra: new Version(1, 0))) };
        var notes = await AssertSameAsOneTile(new ProtocolCatalog([protocol]), threads: 2, tiles: 2, ["protocol.name=rumour", .. Strip]);
        Assert.StartsWith("The tiles cannot compare", Assert.Single(notes));
    }

    [Fact]
    public async Task A_send_to_a_sensor_that_a_tile_lacks_is_no_fault_and_a_real_fault_is_named_as_on_one_tile()
    {
        var far = new Rumour(_ => 1) { Quirk = sensor => sensor.Send(new SensorId(sensor.Id.Index == 0 ? 1 : 0), new Rumour.Word(0)) };
        await AssertSameAsOneTile(new ProtocolCatalog([far]), threads: 2, tiles: 2, ["protocol.name=rumour", .. Strip]);

        var faulty = new ProtocolCatalog([new Rumour(_ => 1) { Quirk = sensor => _ = 1 / (sensor.Round == 2 ? sensor.Id.Index % 50 : 1) }]);
        var whole = await RunAsync(faulty, threads: 1, tiles: 1, ["protocol.name=rumour", .. Strip], []);
        var tiled = await RunAsync(faulty, threads: 2, tiles: 2, ["protocol.name=rumour", .. Strip], []);
        Assert.Equal(2, whole.Fault?.Round);
        Assert.Equal(whole.Fault, tiled.Fault);
    }

    [Theory]
    [InlineData("desk", 200_000, 1, 0)]
    [InlineData("desk", 200_000, 2, 2)]
    [InlineData("desk", 5_000, 64, 0)]
    [InlineData("ogdc", 200_000, 2, 0)]
    [InlineData("cooperative", 20_000, 2, 0)]
    public void Tiles_overlap_only_where_that_gains_time(string protocol, int sensors, int threads, int tiles)
    {
        var chosen = Choose(Sim.Protocols, threads, tiles: null, [$"protocol.name={protocol}", .. Square(sensors)]);
        Assert.Equal(tiles, chosen?.Cores.Count ?? 0);
    }

    [Theory]
    [InlineData("gaf")]
    [InlineData("desk")]
    public void A_million_sensors_are_cut_into_small_tiles_even_for_one_thread(string protocol)
    {
        var chosen = Choose(Sim.Protocols, threads: 1, tiles: null, [$"protocol.name={protocol}", .. Square(1_000_000)])!;
        var tile = chosen.Cores.BoundsOf(0).WidenedBy(chosen.Margin);
        Assert.InRange(tile.Width * tile.Height * 0.12, 10_000, 100_000);
    }

    [Fact]
    public void A_spool_gives_back_its_blocks_from_memory_and_from_its_file()
    {
        using var spool = new Spool(mostBytesInMemory: 10);
        byte[][] blocks = [.. Enumerable.Range(1, 6).Select(size => Enumerable.Repeat((byte)size, size).ToArray())];
        var entries = Array.ConvertAll(blocks, spool.Add);
        Assert.Equal([true, true, true, true, false, false], entries.Select(entry => entry.InMemory is not null));
        Assert.Equal(Enumerable.Reverse(blocks), Enumerable.Reverse(entries).Select(spool.Take));
    }

    private static string[] Square(int sensors) =>
        [$"deployment.sensors={sensors}", $"field.width={Math.Sqrt(sensors / 0.12):0}", $"field.height={Math.Sqrt(sensors / 0.12):0}"];

    private static Scenario ScenarioOf(ProtocolCatalog protocols, string[] keys) => protocols.Defaults.With(keys.Select(TomlReader.ReadAssignment));

    private static OverlapPlan? Choose(ProtocolCatalog protocols, int threads, int? tiles, string[] keys)
    {
        var network = NetworkBuilder.Build(protocols.Narrow(ScenarioOf(protocols, keys)), new DeploymentFiles(), undivided: true);
        var plan = new PassPlan(network.Scenario, network.Scenario.Get(Keys.MaxRounds), KeepsDetail: false, Trace: null);
        return new OverlapChoice(network, new RunRules(plan, protocols), new Spread(threads, tiles, Workers: 1, Plenty)).Best();
    }

    private static async Task<RunEnded> RunAsync(ProtocolCatalog protocols, int threads, int tiles, string[] keys, List<string> notes)
    {
        await using var simulator = new Simulator(threads, protocols);
        var single = CheckedStudy.OfRun(protocols, ScenarioOf(protocols, keys), new DeploymentFiles());
        return await Job.RunOneAsync(single, tracing: null, job => simulator.RunAsync(job with { Tiles = tiles, OnNote = notes.Add }, default));
    }

    /// <returns>What the user was told of passes that started again.</returns>
    private static async Task<List<string>> AssertSameAsOneTile(ProtocolCatalog protocols, int threads, int tiles, string[] keys)
    {
        List<string> notes = [];
        var whole = await RunAsync(protocols, threads: 1, tiles: 1, keys, notes);
        var tiled = await RunAsync(protocols, threads, tiles, keys, notes);
        Assert.True(whole.ResultOrThrow().Described() == tiled.ResultOrThrow().Described(), $"{tiles} tiles: {string.Join(' ', keys)}");
        return notes;
    }
}
