using System.Text;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Files of sunlight. Each sample has 0, 100, 400 and 200 W/m².</summary>
public sealed class SunFileTests : IDisposable
{
    public const string Pvgis = """
        Latitude (decimal degrees): 45.000
        month,year
        1,2018
        time(UTC),T2m,G(h),Gb(n)
        20180131:2200,2.0,-0.0,9
        20180131:2300,2.0,100.0,9
        20070201:0000,2.0,400.0,9
        20070201:0100,2.0,200.0,9

        G(h): Global irradiance on the horizontal plane (W/m2)
        """;

    public const string Epw = """
        LOCATION,Town,-,-,-,-,45,8,1,250
        DESIGN CONDITIONS,0
        TYPICAL/EXTREME PERIODS,0
        GROUND TEMPERATURES,0
        HOLIDAYS/DAYLIGHT SAVING,No,0,0,0
        COMMENTS 1,
        COMMENTS 2,
        DATA PERIODS,1,1,Data,Thursday, 1/ 1,12/31
        2018,1,1,23,0,?,2,1,94,99870,9999,9999,283,0,7
        2018,1,1,24,0,?,2,1,94,99870,9999,9999,283,100,7
        2018,1,2,1,0,?,2,1,94,99870,9999,9999,283,400,7
        2018,1,2,2,0,?,2,1,94,99870,9999,9999,283,200,7
        """;

    private const string Tmy3 = """
        1,"TOWN, AIRPORT",NC,-5.0,36.1,-79.9,273
        Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),ETRN (W/m^2),GHI (W/m^2),GHI source
        01/01/1988,23:00,5,5,0,1
        01/01/1988,24:00,5,5,100,1
        01/02/1988,01:00,5,5,400,1
        01/02/1988,02:00,5,5,200,1
        """;

    private const string Nsrdb = """
        Source,Location ID,GHI Units
        NSRDB,1,w/m2
        Year,Month,Day,Hour,Minute,Clearsky GHI,GHI
        2023,1,1,0,0,900,0
        2023,1,1,0,30,900,100
        2023,1,1,1,0,900,400
        2023,1,1,1,30,900,200
        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(Pvgis, "PVGIS", 3600)]
    [InlineData(Epw, "EPW", 3600)]
    [InlineData(Tmy3, "TMY3", 3600)]
    [InlineData(Nsrdb, "NSRDB", 1800)]
    [InlineData("time;ghi\r\n2024-03-01 06:00;0,0\r\n2024-03-01 06:15;100,0\r\n2024-03-01 06:30;400\r\n2024-03-01 06:45;200\r\n", "a table", 900)]
    [InlineData("GHI\n-2\n100\n400\n200\n", "a table without times", 3600)]
    public void Each_format_gives_its_steps(string text, string format, double seconds)
    {
        var sun = Read(text);
        Assert.Equal([0, 0, 100 * seconds, 500 * seconds, 700 * seconds], sun.SumsBefore);
        Assert.Contains($"read as {format}", sun.Statement);
    }

    [Theory]
    [InlineData(Pvgis, "20180131:2300,2.0,100.0,9\n", "", "line 7", "not 120 minutes")]
    [InlineData(Pvgis, "400.0", "", "line 7", "irradiance is \"\"")]
    [InlineData(Pvgis, "G(h),", "Gb(i),", "without the radiation components")]
    [InlineData(Epw, ",400,", ",9999,", "line 11", "9999")]
    [InlineData(Tmy3, "24:00", "noon", "line 4", "time of day")]
    [InlineData(Nsrdb, ",GHI\n", ",DNI\n", "no column of irradiance")]
    public void A_bad_file_is_refused_at_its_line(string text, string good, string bad, params string[] words)
    {
        var message = Assert.Throws<InputException>(() => Read(text.Replace(good, bad))).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }

    [Fact]
    public async Task A_round_gets_the_light_of_its_own_time_and_the_run_ends_with_the_file()
    {
        // 200 cm² at 10% turn 100 W/m² into 0.2 W, which is 360 J in half an hour.
        string[] keys =
        [
            $"energy.harvest='{box.Write("sun.csv", Pvgis)}'", "energy.panel_area=0.02", "energy.panel_efficiency=0.1", "round.seconds=5400",
            "deployment.sensors=2", "protocol.name=all-on",
        ];
        var whole = await Sim.Run(keys);
        Assert.Equal(2, whole.Rounds.Count);
        Assert.Equal([360, 360 + 2880, 1440, 720], Enumerable.Range(1, 4).Select(round => Math.Round(whole.Scenario.HarvestJ(round), 6)));

        var later = await Sim.Run([.. keys, "energy.harvest_start=0.125", "stop.max_rounds=3"]);
        Assert.Equal(1440, later.Scenario.HarvestJ(1), tolerance: 1e-6);
        Assert.Contains(later.Remarks, remark => remark.Contains("outlasts the file"));
    }

    [Fact]
    public void The_commands_store_the_file_and_measure_availability()
    {
        // The panel gives 0, 540, 2160 and 1080 J. At 720 J a round, the sensor is drained in rounds 3 and 7.
        box.Write("sun.csv", Pvgis);
        box.Write("s.csv", "x,y,energy\n2,2,1500\n");
        box.Write("s.toml", """
            deployment.file = "s.csv"
            field = { width = 4, height = 4, subregions = [1, 1] }
            round.seconds = 3600
            stop.max_rounds = 7
            protocol.name = "all-on"
            energy = { harvest = "sun.csv", active = 720, threshold = 720, efficiency = 1 }
            """);
        Assert.Contains("longest outage", box.Wsn("run s.toml --out o").Succeeded().Out);
        var area = box.Export("o", "availability").First(row => row["measure"] == "area_coverage_ratio");
        Assert.Equal((5.0 / 7, "1", "1"), (area.Number("share_of_rounds"), area["longest_outage"], area["cut_short"]));
        Assert.Equal(5.0 / 7, box.Export("o", "summary")[0].Number("area_availability95_mean"));

        var run = box.Export("o", "runs")[0];
        Assert.Equal(("", 5 * 720), (run["network_bound95"], run.Number("initial_j") + run.Number("harvested_j") - run.Number("remaining_j")));
        File.Delete(box.PathOf("sun.csv"));
        Assert.Contains("stores 900 J of a harvest of 2160 J", box.Wsn("trace o --run 1").Succeeded().Out);
    }

    [Fact]
    public void A_file_says_mains_in_its_energy_column_and_a_huge_battery_gets_that_advice()
    {
        box.Write("huge.csv", "id,x,y,energy\na,0,0,1e9\nb,6,4,40\n");
        box.Wsn("run --deployment huge.csv").Failed(2, "--set 'energy.mains=[\"a\"]'");
        box.Write("s.csv", "id,x,y,energy\na,0,0,Mains\nb,6,4,40\n");
        box.Wsn("run --deployment s.csv --protocol all-on --out o").Succeeded();
        Assert.Equal([("1", "36"), ("0", "0")], box.Export("o", "sensors").Select(sensor => (sensor["mains"], sensor["harvested_j"])));
    }

    private static Sunlight Read(string text) => SunReader.Read("sun.csv", Encoding.UTF8.GetBytes(text));
}
