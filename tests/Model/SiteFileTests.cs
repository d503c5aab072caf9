using System.IO.Compression;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>Reading boundaries and obstacles, and laying them over sensors, targets and the sink.</summary>
public sealed class SiteFileTests : IDisposable
{
    /// <summary>A square of 40 m with a hole of 100 m², and a triangle of 50 m²: 1,550 m².</summary>
    public const string Wkt = "MULTIPOLYGON (((0 0, 40 0, 40 40, 0 40, 0 0), (10 10, 20 10, 20 20, 10 20, 10 10)), ((50 0, 60 0, 50 10, 50 0)))";

    public const string GeoJson = """
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:28992"}}, "features": [
        {"type": "Feature", "properties": {"kind": "field", "name": "north"}, "geometry": {"type": "Polygon", "coordinates":
          [[[0, 0], [40, 0], [40, 40], [0, 40], [0, 0]], [[10, 10], [20, 10], [20, 20], [10, 20], [10, 10]]]}},
        {"type": "Feature", "properties": {"name": "gate"}, "geometry": {"type": "Point", "coordinates": [3, 3]}},
        {"type": "Feature", "properties": {"name": "south"}, "geometry": {"type": "MultiPolygon", "coordinates": [[[[50, 0, 7], [60, 0, 7], [50, 10, 7]]]]}}]}
        """;

    /// <summary>At 50° north, 0.001° is 71.696 m east and 111.229 m north. The hole takes a quarter.</summary>
    public const string Kml = """
        <kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>farm</name><Placemark><name>plot</name><Polygon>
        <outerBoundaryIs><LinearRing><coordinates>5,49.9995,0 5.001,49.9995,0 5.001, 50.0005 5,50.0005 5,49.9995</coordinates></LinearRing></outerBoundaryIs>
        <innerBoundaryIs><LinearRing><coordinates>5.0002,49.9997 5.0007,49.9997 5.0007,50.0002 5.0002,50.0002</coordinates></LinearRing></innerBoundaryIs>
        </Polygon></Placemark></Folder></kml>
        """;

    private const double KmlArea = 0.75 * 71.696 * 111.229;
    private const string InMetres = "PROJCS[\"RD_New\",GEOGCS[\"GCS_Amersfoort\",UNIT[\"Degree\",0.017]],UNIT[\"Meter\",1.0]]";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    public static string WriteShapefile(Sandbox box, string wkt, string? system)
    {
        var attributes = new AttributesTable { { "NAME", "plot" } };
        Shapefile.WriteAllFeatures([new Feature(new WKTReader().Read(wkt), attributes)], box.PathOf("site.shp"), system);
        return box.PathOf("site.shp");
    }

    [Theory]
    [InlineData(Wkt, 1550)]
    [InlineData("WKT,name\n\"POLYGON ((0 0, 40 0, 40 40, 0 40))\",a\n\"polygon z((30 0 1, 50 0 1, 50 10 1, 30 10 1, 30 0 1))\",b\n", 1700)]
    [InlineData("SRID=4326;POLYGON((5 49.9995, 5.001 49.9995, 5 50.0005, 5 49.9995))", 0.5 * 71.696 * 111.229)]
    [InlineData(GeoJson, 1550)]
    [InlineData(Kml, KmlArea)]
    public void A_file_gives_its_area(string text, double area) => Assert.Equal(area, AreaOf($"field.boundary='{box.Write("site", text)}'"), 0.2);

    [Theory]
    [InlineData("[[[0,0],[40,0],[40,40],[0,40]],[[10,10],[20,10],[20,20],[10,20]],[[50,0],[60,0],[50,10]]]", 1550)]
    [InlineData("[[0,0],[0,30],[40,0],[0,0]]", 600)]
    [InlineData("[[5,49.9995],[5.001,49.9995],[5,50.0005]]", 0.5 * 71.696 * 111.229)]
    [InlineData(Wkt, 1550)]
    public void The_scenario_itself_can_hold_the_corners(string value, double area) => Assert.Equal(area, AreaOf($"field.boundary={value}"), 0.2);

    [Fact]
    public void A_shapefile_is_read_loose_or_zipped_with_its_system_and_names()
    {
        var path = WriteShapefile(box, Wkt, InMetres);
        Assert.Equal(1550, AreaOf($"field.boundary='{path}'", "field.boundary_name=Plot"));
        using (var zip = ZipFile.Open(box.PathOf("site.zip"), ZipArchiveMode.Create))
        {
            Array.ForEach(["site.shp", "site.prj", "site.dbf"], name => zip.CreateEntryFromFile(box.PathOf(name), $"export/{name}"));
        }

        Assert.Equal(1550, AreaOf($"field.boundary='{box.PathOf("site.zip")}'", "field.boundary_name=plot"));

        box.Write("site.prj", "PROJCS[\"NAD_1983_StatePlane\",UNIT[\"Foot_US\",0.3048]]");
        Refused(["feet", "NAD_1983_StatePlane"], $"field.boundary='{path}'");
        box.Write("site.prj", "PROJCS[\"WGS_1984_Web_Mercator_Auxiliary_Sphere\",UNIT[\"Meter\",1.0]]");
        Refused(["Web Mercator"], $"field.boundary='{path}'");
        File.Delete(box.PathOf("site.prj"));
        File.Delete(box.PathOf("site.dbf"));
        Assert.Equal(1550, AreaOf($"field.boundary='{path}'"));
    }

    [Fact]
    public void A_name_picks_polygons()
    {
        var file = $"field.boundary='{box.Write("site", GeoJson)}'";
        Assert.Equal(50, AreaOf(file, "field.boundary_name=south"));
        Assert.Equal(1500, AreaOf(file, "field.boundary_name=field"));
        Assert.Equal(KmlArea, AreaOf($"field.boundary='{box.Write("site.kml", Kml)}'", "field.boundary_name=farm"), 0.2);
        Refused(["no polygon named \"east\"", "\"north\", \"south\""], file, "field.boundary_name=east");
    }

    [Fact]
    public void Boundary_obstacles_sensors_targets_and_sink_share_one_projection()
    {
        var network = Build(
            $"field.boundary='{box.Write("site.kml", Kml)}'",
            "field.obstacles=[[5.0008,50.0003],[5.0009,50.0003],[5.0009,50.0004]]",
            $"deployment.file='{box.Write("s.csv", "lon,lat\n5.0009,50.0004\n5.0001,49.9996\n")}'",
            $"targets.file='{box.Write("t.csv", "name,lon,lat\npond,5.0005,50\ngate,5.0001,49.9996\n")}'",
            "sink.position=[5.0009,50.0004]",
            "sink.coordinates=degrees");
        Assert.Equal(new Point(64.526, 100.106), network.Positions[0]);
        Assert.Equal(network.Positions[0], network.Sink);
        Assert.Contains(network.Positions[0], network.Scenario.Terrain!.Obstacles[0].Rings[0]);
        Assert.Equal([network.Positions[1]], network.Targets!.Positions);
        Assert.Equal("gate", network.Targets.Stated.IdOf(0));
        Assert.Contains(RemarksOn(network), remark => remark.Contains("leaves out 1 target: \"pond\" at (5.0005, 50)"));
    }

    [Fact]
    public void Sensors_outside_or_walled_in_are_named_and_kept()
    {
        var network = Build(
            "field.boundary=[[0,0],[20,0],[0,20]]",
            "field.obstacles=[[2,2],[6,2],[6,6],[2,6]]",
            $"deployment.file='{box.Write("s.csv", "id,x,y\nfence,10,10\nlane,-3,8\nshed,4,4\nwall,6,4\n")}'");
        Assert.Equal(4, network.Count);
        Assert.Contains(RemarksOn(network), remark => remark.Contains("leaves out 1 sensor: \"lane\" at (-3, 8) in line 3. The first is 3 m outside"));
        Assert.Contains(RemarksOn(network), remark => remark.Contains("enclose 1 sensor: \"shed\" at (4, 4) in line 4"));
    }

    [Fact]
    public void A_file_that_fills_little_of_its_box_is_advised_a_boundary_and_its_hull_works()
    {
        var triangle = from x in Enumerable.Range(0, 9) from y in Enumerable.Range(0, 9 - x) select $"{5 * x},{5 * y}\n";
        var file = $"deployment.file='{box.Write("s.csv", $"x,y\n{string.Concat(triangle)}")}'";
        Assert.Contains(RemarksOn(Build(file)), remark => remark.Contains("--set field.boundary=hull") && remark.Contains("no rectangle"));
        Assert.Equal(800, AreaOf(file, "field.boundary=hull"));
        Assert.DoesNotContain(RemarksOn(Build(file, "field.boundary=hull")), remark => remark.StartsWith("warning"));
    }

    [Theory]
    [InlineData("POLYGON((0 0, 10 10, 10 0, 0 10, 0 0))", "line 1", "crosses itself at (5, 5)")]
    [InlineData("\nPOLYGON((0 0, 9 0, 9 9, 0 0), (20 20, 30 20, 30 30, 20 20))", "line 2", "hole outside", "(20, 20)")]
    [InlineData("POLYGON((0 0, 5 5, 9 9, 0 0))", "one line")]
    [InlineData("POLYGON((0 0, 5 x, 9 9, 0 0))", "cannot be read")]
    [InlineData("LINESTRING(0 0, 5 5, 9 0)", "holds no polygon", "lines enclose nothing")]
    [InlineData("x,y\n0,0\n9,0\n9,9\n", "is not GeoJSON, KML, WKT or a shapefile", "field.boundary=[[0, 0]")]
    [InlineData("{\"type\":\"Polygon\",\"coordinates\":[[0,0],[9,0],[9,9]]}", "is no corner")]
    [InlineData("{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[40,0],[40,30]]]}", "in degrees", "km", "field.boundary_coordinates=metres")]
    [InlineData("{\"type\":\"Polygon\",\"coordinates\":[[[49,-119],[49.1,-119],[49,-119.1]]]}", "latitude -119", "longitude must come first")]
    public void A_bad_polygon_is_refused_with_its_place(string text, params string[] words) => Refused(words, $"field.boundary='{box.Write("site", text)}'");

    [Fact]
    public void What_cannot_be_laid_over_each_other_is_refused()
    {
        const string Square = "field.boundary=[[0,0],[20,0],[20,20],[0,20]]";
        var inDegrees = $"field.boundary='{box.Write("site.kml", Kml)}'";
        Refused(["site.kml is in degrees", "s.csv is in metres", "deployment.coordinates=metres"], inDegrees, Sensors("x,y\n1,2\n5,6\n"));
        Refused(["is in metres", "s.csv is in degrees", "field.boundary_coordinates=metres"], Square, Sensors("lon,lat\n5,50\n5.0001,50.0001\n"));
        Refused(["No sensor", "from (500, 700) to (510, 705)", "from (0, 0) to (20, 20)"], Square, Sensors("x,y\n500,700\n510,705\n"));
        Refused(["line 3", "\"b\" at (120, 5) is 100 m outside"], Square, Sensors("id,x,y\na,5,5\nb,120,5\n"));
        Refused(["No obstacle is near", "(900, 900)"], "field.obstacles=[[900,900],[910,900],[910,910]]");
        Refused(["covers the whole site"], Square, "field.obstacles=[[-1,-1],[21,-1],[21,21],[-1,21]]");
        Refused(["hull", "one line"], "field.boundary=hull", Sensors("x,y\n0,0\n1,1\n2,2\n"));
        Refused(["No point of the area grid", "metrics.grid_step="], "field.boundary=[[0,1],[1,0],[2,1],[1,2]]", "metrics.grid_step=5");
        Refused(["fills only"], "field.boundary=[[[0,0],[2,0],[0,2]],[[900,900],[902,900],[900,902]]]");
        Refused(["holds polygons", "field.boundary="], Sensors(Kml));
        Refused(["holds polygons", "field.boundary="], Sensors("{\"type\":\"Polygon\",\"coordinates\":[[[5,50],[5.1,50],[5,50.1]]]}"));

        string Sensors(string text) => $"deployment.file='{box.Write("s.csv", text)}'";
    }

    private static Network Build(params string[] keys) => NetworkBuilder.Build(Sim.Scenario(keys), new DeploymentFiles(), undivided: true);

    private static double AreaOf(params string[] keys) => Build(keys).Scenario.Terrain!.OpenArea;

    private static List<string> RemarksOn(Network network) => [.. NetworkRemarks.Of(network.Outline).Select(remark => remark.ToString())];

    private static void Refused(string[] words, params string[] keys)
    {
        var message = Assert.Throws<InputException>(() => Build(keys)).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
