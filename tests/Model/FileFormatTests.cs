using System.Text;
using WsnActors.Model;

namespace WsnActors.Tests;

/// <summary>The formats of the field's own tools, and files that try to be larger than they are.</summary>
public class FileFormatTests
{
    public const string Cooja = """
        <?xml version="1.0" encoding="UTF-8"?>
        <simconf><simulation>
          <radiomedium>org.contikios.cooja.radiomediums.UDGM<transmitting_range>35.0</transmitting_range></radiomedium>
          <mote>
            <interface_config>se.sics.cooja.interfaces.Position<x>3.5</x><y>-8.25</y><z>0.0</z></interface_config>
            <interface_config>se.sics.cooja.mspmote.interfaces.MspMoteID<id>4</id></interface_config>
          </mote>
          <motetype><mote>
            <interface_config>org.contikios.cooja.interfaces.Position<pos x="12.125" y="6.0" /></interface_config>
            <interface_config>org.contikios.cooja.contikimote.interfaces.ContikiMoteID<id>9</id></interface_config>
          </mote></motetype>
        </simulation><plugin>org.contikios.cooja.plugins.TimeLine<plugin_config><mote>0</mote></plugin_config></plugin></simconf>
        """;

    public const string Kml = """
        <kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document>
          <Placemark><name>a</name><Point><coordinates> 2.0000,48.0000,12 </coordinates></Point>
            <ExtendedData><Data name="energy"><value>30</value></Data></ExtendedData></Placemark>
          <Placemark><name>b</name><gx:Track><gx:coord>2.0004 48.0001 0</gx:coord><gx:coord>3 49 0</gx:coord></gx:Track>
            <ExtendedData><SchemaData><SimpleData name="energy">45</SimpleData></SchemaData></ExtendedData></Placemark>
        </Document></kml>
        """;

    public const string GeoJson = """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "id": "a", "properties": {"energy": 30, "x": 99, "y": 99}, "geometry": {"type": "Point", "coordinates": [2.0000, 48.0000, 12]}},
          {"type": "Feature", "id": "b", "properties": {"energy": 45}, "geometry": {"type": "Point", "coordinates": [2.0004, 48.0001]}}]}
        """;

    public const string Ns2 = """
        # $node_(7) set X_ 99
        $node_(0) set X_ 3.5
        $node_(0) set Y_ 8
        $node_(0) set Z_ 0.000000000000
        $node_(1) set Y_ 6.0 ; $node_(1) set X_ 12.125
        $god_ set-dist 0 1 1
        $ns_ at 2.0 "$node_(0) setdest 50.0 50.0 1.5"
        $ns_ at 3.0 "$node_(1) set X_ 70"
        """;

    public const string Ns3 = """
        #include "ns3/mobility-module.h"
        Ptr<ListPositionAllocator> places = CreateObject<ListPositionAllocator>();
        places->Add(Vector(3.5, 8.0, 0.0));
        // places->Add(Vector(99, 99, 0));
        places->Add (Vector (12.125, 6, 0));
        """;

    public const string Tsp = "NAME : two\nCOMMENT : 2 places, 1 test\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n 1 3.5e+00 8\n 2 12.125 6\nDEMAND_SECTION\n1 0\nEOF\n";

    [Theory]
    [InlineData(Cooja, "4 3.5 -8.25; 9 12.125 6", "a Cooja simulation", "--set radio.range=35")]
    [InlineData("0 0.0 3.5 8\n1 0.0 12 6\n", "0 3.5 8; 1 12 6", "positions.dat", "unused: column 2")]
    [InlineData("#node time x y\n0 1.5 9 9\n0 0.5 3.5 8\n1 0.5 12 6\n1 2 7 7\n", "0 3.5 8; 1 12 6", "first position")]
    [InlineData("0 5 3.5 8\n1 5 12 6\n0 6 9 9\n", "0 3.5 8; 1 12 6", "positions.dat", "1 of 2 nodes", "first position")]
    [InlineData(Ns2, "0 3.5 8; 1 12.125 6", "an ns-2 script", "first position")]
    [InlineData("set n0 [$ns node]\n$n0 set X_ 1\n$n0 set Y_ 2\n$sink set X_ 3\n$sink set Y_ 4\n", "n0 1 2; sink 3 4")]
    [InlineData(Ns3, "1 3.5 8; 2 12.125 6", "an ns-3 program")]
    [InlineData("a.SetPosition(ns.core.Vector(1, 2, 0))  # first\nb.SetPosition(ns.core.Vector(3, 4, 0))\n", "1 1 2; 2 3 4")]
    [InlineData("now=+0ns node=0 pos=3.500:8.000:0.000 vel=0:0:0\nnow=+0ns node=1 pos=12.000:6.000:0.000 vel=0:0:0\nnow=+2e+09ns node=0 pos=9.000:9.000:0.000 vel=1:0:0\n", "0 3.5 8; 1 12 6", "first position")]
    [InlineData("# from GridPositionAllocator, for $node_(0) set X_ 1\nx,y\n1,2\n", "1 1 2", "a table")]
    [InlineData(Tsp, "1 3.5 8; 2 12.125 6", "TSPLIB", "taken as metres")]
    [InlineData("{\"type\":\"FeatureCollection\",\"crs\":{\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::32632\"}},\"features\":[{\"type\":\"Feature\",\"geometry\":{\"type\":\"MultiPoint\",\"coordinates\":[[500000,5300000],[500012,5300006]]}}]}", "1 500000 5300000; 2 500012 5300006", "32632")]
    [InlineData("/* site */\n// second floor\n[{\"x\":1,\"y\":2},\n# {\"x\":9,\"y\":9},\n{\"x\":3,\"y\":4}]", "1 1 2; 2 3 4", "line 4", "comments")]
    [InlineData("{\"links\":[{\"from\":1,\"to\":2}],\"lab\":{\"things\":[{\"x\":1,\"y\":2}]}}", "1 1 2", "\"lab.things\"", "unused: \"links\"")]
    [InlineData("y,x,energy\n8 3 50\n6 12 45\n", "1 3 8 50; 2 12 6 45")]
    [InlineData("id;x_mm;y_mm\na\t3500\t8000\nb\t12000\t6000\n", "a 3.5 8; b 12 6", "times 0.001")]
    [InlineData("y,x\n8,5;3,5\n6,5;12,5\n", "1 3.5 8.5; 2 12.5 6.5")]
    [InlineData("# id,y,x\na 8 3\nb 6 12\n", "a 3 8; b 12 6")]
    [InlineData("1.000000000000000000e+00 3.5e+00 8e+00\n2.000000000000000000e+00 1.2e+01 6e+00\n", "1 3.5 8; 2 12 6")]
    [InlineData("17 3.5 8.5\n230 12.5 6\n", "17 3.5 8.5; 230 12.5 6")]
    [InlineData(",0,1\n0,3,8\n1,12,6\n", "0 3 8; 1 12 6", "column numbers")]
    [InlineData("[{\"host\":\"a\",\"mac\":\"0-1\",\"x\":1,\"y\":2},\n{\"host\":\"b\",\"x\":3,\"y\":4}]", "a 1 2; b 3 4", "line 2: \"mac\" is empty")]
    [InlineData("Second floor\nid,x,y,Radius,room\na,1,2,7,hall\n", "a 1 2", "\"Second floor\" was passed over", "\"Radius\" is unused", "unused: \"Radius\", \"room\"")]
    public void A_file_gives_its_sensors_and_says_how_it_was_read(string text, string sensors, params string[] words)
    {
        var deployment = Files.Read(text);
        Assert.Equal(sensors, deployment.Sensors());
        Assert.All(words, word => Assert.Contains(word, deployment.Remarks()));
    }

    [Fact]
    public void Geographic_formats_are_projected_with_their_names_and_data()
    {
        // At 48° N a degree is 74,625 m east and 111,190 m north on WGS 84.
        Assert.All([Files.Read(Kml), Files.Read(GeoJson), Files.Read(Files.Zip(("images/pin.png", "-"), ("doc.kml", Kml)))], deployment =>
            Assert.Equal("a 0 0 30; b 29.85 11.119 45", deployment.Sensors()));
        Assert.Contains("first position", Files.Read(Kml).Remarks());

        // 48.30 is 48° 30′: half a degree north.
        var geo = Files.Read("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 48.00 2.00\n2 48.30 2.00\nEOF\n");
        Assert.Equal(111_195 / 2.0, geo.Positions[1].Y, tolerance: 5);
    }

    [Fact]
    public void A_workbook_gives_the_sheet_that_has_positions_wherever_its_table_starts()
    {
        var book = Files.Xlsx(("Costs", "item,count,price\nmote,3,20"), ("Plan", ",Second floor\n\n,Node,X (m),Y (m)\n,a,1.234,8\n,b,12,6,by the door"));
        Assert.Equal("a 1.234 8; b 12 6", Files.Read(book).Sensors());
        Assert.Contains("unused: \"Costs\"", Files.Read(book).Remarks());
        Assert.Equal("1 3 8; 2 12 6", Files.Read(Files.Xlsx(("Sheet1", "\n,,3,8\n,,12,6"))).Sensors());
        Assert.Contains("f, sheet \"S\", row 3: y is missing", Files.Refusal(Files.Xlsx(("S", "x,y\n1,2\n3,"))));
    }

    [Fact]
    public void Every_sheet_that_a_refusal_offers_can_be_picked()
    {
        var book = Files.Xlsx(("2024", "x,y\n1,2"), ("Floor two", "y,x\n4,3\n6,5"));
        Assert.Equal(["1 1 2", "1 3 4; 2 5 6", "1 1 2; 2 3 4; 3 5 6"], Files.AdviceIn(Files.Refusal(book)).Select(advice => Files.Read(book, advice).Sensors()));
        Assert.Equal("1 1 2", Files.Read(book, "deployment.sheet=2024").Sensors());
    }

    [Theory]
    [InlineData("<gpx version='1.1'><wpt lat='1' lon='2'/></gpx>", "GPX", "ogr2ogr")]
    [InlineData("<osm version='0.6'/>", "OpenStreetMap", "out.geojson FILE points")]
    [InlineData("0\nSECTION\n2\nENTITIES\n", "DXF", "-f CSV")]
    [InlineData("<anim ver='netanim-3.108'><node id='0' locX='1' locY='2'/></anim>", "NetAnim")]
    [InlineData("<!DOCTYPE html><html><body></body></html>", "web page")]
    [InlineData("[General]\n*.host[0].mobility.initialX = 10m\n", "OMNeT++")]
    [InlineData("{\"type\":\"Topology\",\"arcs\":[[[0,0],[1,1]]]}", "TopoJSON")]
    [InlineData("nodes:\n  - x: 1\n    y: 2\n", "YAML")]
    [InlineData("\0\0\u0027\n\0\0", "shapefile")]
    [InlineData("MATLAB 5.0 MAT-file", "MATLAB", "writematrix")]
    [InlineData("for {set i 0} {$i < 9} {incr i} {\n  $node_($i) set X_ [expr rand()]\n}", "line 2", "computes its positions")]
    [InlineData("list->Add(Vector(0, 0, 0));\nlist->Add(Vector(5 * i, 0, 0));", "line 2", "computes its positions")]
    [InlineData("list->Add(Vector(0, 0, 0));\n\nm.SetPositionAllocator(\"ns3::GridPositionAllocator\");", "line 3", "computes its positions")]
    [InlineData("DIMENSION: 3\nNODE_COORD_SECTION\n1 1 1\n2 2 2\n", "2 nodes where its DIMENSION says 3")]
    [InlineData("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 5\n5 0\nEOF", "no coordinates")]
    [InlineData("<simconf>\n<simulation>\n</simconf>", "line 3", "not valid XML")]
    [InlineData("id,x,y\n1 2 3 4\n5 6 7 8\n", "header names 3 columns", "4 values")]
    [InlineData("id,lat,lon\na,0,0\nb,0,0\n", "no position")]
    public void What_cannot_be_read_is_named(string text, params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, Files.Refusal(Encoding.Latin1.GetBytes(text))));

    [Fact]
    public void XML_neither_expands_nor_reaches_another_file()
    {
        using var box = new Sandbox();
        var secret = new Uri(box.Write("secret.txt", "17,4")).AbsoluteUri;
        var laughs = string.Concat(Enumerable.Range(1, 12).Select(i => $"<!ENTITY e{i} '{string.Concat(Enumerable.Repeat($"&e{i - 1};", 10))}'>"));
        foreach (var doctype in new[] { $"<!DOCTYPE kml [<!ENTITY e12 SYSTEM '{secret}'>]>", $"<!DOCTYPE kml [<!ENTITY e0 '1'>{laughs}]>" })
        {
            var kml = $"{doctype}<kml><Placemark><Point><coordinates>&e12;</coordinates></Point></Placemark></kml>";
            Assert.Contains("DOCTYPE", Files.Refusal(Encoding.UTF8.GetBytes(kml)));
            Assert.Contains("DOCTYPE", Files.Refusal(Files.Zip(("../../doc.kml", kml))));
            Assert.Contains("cannot be read", Files.Refusal(Files.XlsxOfXml([("S", "<row r='1'><c r='A1'><v>&e12;</v></c></row>")], doctype)));
        }

        var deep = $"<kml>{string.Concat(Enumerable.Repeat("<a>", 100_000))}{string.Concat(Enumerable.Repeat("</a>", 100_000))}</kml>";
        Assert.Contains("nested 64 deep", Files.Refusal(Encoding.UTF8.GetBytes(deep)));
        Assert.Contains("not followed", Files.Read(Kml.Replace("<Document>", $"<Document><NetworkLink><Link><href>{secret}</href></Link></NetworkLink>")).Remarks());
    }

    [Fact]
    public void A_small_archive_does_not_expand_past_the_limits()
    {
        var zip = Files.Zip(("doc.kml", Kml));

        // The size that the central directory declares, 24 bytes into its entry.
        var declared = zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24, 4);
        BitConverter.TryWriteBytes(declared, Limits.UnpackedBytesOfAnyArchive + 1);
        Assert.Contains("unpacks to more than the limit of 16 MB", Files.Refusal(zip));
        BitConverter.TryWriteBytes(declared, 40);
        Assert.Contains("not valid XML", Files.Refusal(zip));

        var farCell = "<row r='1'><c r='A1'><v>1</v></c></row><row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
        Assert.Contains("200,000,000 cells", Files.Refusal(Files.XlsxOfXml([("S", farCell)])));
        Assert.Contains("OpenDocument", Files.Refusal(Files.Zip(("content.xml", "<a/>"))));
    }
}
