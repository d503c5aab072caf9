using System.Text.Json;

namespace WsnActors.Tests;

/// <summary>A site through the commands: stored, continued, replayed and exported.</summary>
public sealed class SiteCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_study_keeps_its_shapefile_and_notices_when_that_changes()
    {
        SiteFileTests.WriteShapefile(box, SiteFileTests.Wkt, system: null);
        box.Write("s.toml", "field.boundary = 'site.shp'\ndeployment.sensors = 40\nsensing.range = 9\n[sweep]\nruns = 2");
        box.Wsn("sweep s.toml --out o").Succeeded();
        box.Wsn("sweep s.toml --out o --set sweep.runs=3").Succeeded();
        Assert.Equal(3, box.FinishedRuns("o"));

        box.Write("site.prj", "PROJCS[\"RD_New\",UNIT[\"Meter\",1.0]]");
        box.Wsn("sweep s.toml --out o").Failed(2, "its boundary file had other content");
        File.Delete(box.PathOf("site.shp"));
        Assert.Contains("matches", box.Wsn("trace o --run 3").Succeeded().Error);
    }

    [Fact]
    public void Sensors_and_uncovered_ground_are_exported_in_the_files_degrees()
    {
        box.Write("site.kml", SiteFileTests.Kml);
        box.Write("s.csv", "id,lon,lat\na,5.0001,49.9996\nb,5.0009,50.0004\n");
        box.Wsn("run --deployment s.csv --set field.boundary=site.kml --set sensing.range=7 --set metrics.grid_step=0.25 --out o").Succeeded();

        var first = Features("sensors")[0];
        var place = first.GetProperty("geometry").GetProperty("coordinates");
        Assert.Equal("a", first.GetProperty("properties").GetProperty("id").GetString());
        Assert.Equal(5.0001, place[0].GetDouble(), tolerance: 1e-8);
        Assert.Equal(49.9996, place[1].GetDouble(), tolerance: 1e-8);

        // Both disks lie wholly on the site.
        var site = Assert.Single(Features("site")).GetProperty("properties").GetProperty("area_m2").GetDouble();
        var uncovered = Assert.Single(Features("uncovered --round 1"));
        Assert.Equal(site - (2 * Math.PI * 49), uncovered.GetProperty("properties").GetProperty("area_m2").GetDouble(), tolerance: 3);
        var corners = uncovered.GetProperty("geometry").GetProperty("coordinates")[0][0].EnumerateArray().ToList();
        Assert.All(corners, corner => Assert.InRange(corner[1].GetDouble(), 49.99949, 50.00051));

        box.Wsn("export o uncovered --format geojson --round 99").Failed(2, "chooses no round");
        box.Wsn("export o uncovered").Failed(2, "--format geojson");
        box.Wsn("export o rounds --format geojson").Failed(2, "has no places");
    }

    [Fact]
    public void An_export_in_metres_names_the_files_system_and_reads_back_as_the_same_site()
    {
        box.Write("site.geojson", SiteFileTests.GeoJson);
        box.Wsn("run --set field.boundary=site.geojson --sensors 30 --set stop.max_rounds=1 --out o").Succeeded();
        box.Write("again.geojson", box.Wsn("export o site --format geojson").Succeeded().Out);
        box.Write("sensors.geojson", box.Wsn("export o sensors --format geojson").Succeeded().Out);
        var again = box.Wsn("run --set field.boundary=again.geojson --deployment sensors.geojson --set stop.max_rounds=1 --out p").Succeeded();
        Assert.Contains("EPSG:28992", again.Error);
        Assert.Equal(box.Export("o", "runs")[0]["fingerprint"], box.Export("p", "runs")[0]["fingerprint"]);
    }

    [Fact]
    public void Covers_and_solve_heed_a_wall()
    {
        box.Write("s.csv", "x,y,energy\n2,4,40\n2,6,40\n7,4,40\n7,6,40\n");
        box.Write("s.toml", "deployment.file = 's.csv'\nsensing.range = 12\nmetrics.grid_step = 1\nfield.obstacles = [[4,-1],[5,-1],[5,11],[4,11]]");
        Assert.Equal(6, JsonDocument.Parse(box.Wsn("covers s.toml --json").Succeeded().Out).RootElement.GetProperty("lifetime").GetDouble(), 6);
        Assert.Contains("2 of 4", box.Wsn("solve s.toml").Succeeded().Out);
    }

    [Fact]
    public void Radians_and_units_in_cells_are_noticed()
    {
        const string Cameras = "run --force --out r --deployment s.csv --set sensing.angle=90 --set sensing.headings=file";
        box.Write("s.csv", "x,y,heading\n0,0,1.57\n4,3,3.14\n");
        Assert.Contains("may be radians", box.Wsn(Cameras).Succeeded().Error);
        box.Write("s.csv", "x,y,heading\n0,0,0\n4,3,0\n");
        Assert.DoesNotContain("radians", box.Wsn(Cameras).Succeeded().Error);
        box.Wsn("run --set sensing.angle=1.57").Failed(2, "sensing.angle of 1.57", "radians");

        box.Write("s.csv", "x,y,energy\n0,0,20 mAh\n4,3,30 mAh\n");
        box.Wsn("run --deployment s.csv").Failed(2, "s.csv", "energy_mAh");
    }

    private List<JsonElement> Features(string layer) =>
        [.. JsonDocument.Parse(box.Wsn($"export o {layer} --format geojson").Succeeded().Out).RootElement.GetProperty("features").EnumerateArray()];
}
