namespace WsnActors.Model;

/// <summary>Tells the format of a boundary or of obstacles from the content, and has the polygons read.</summary>
internal static class OutlineFormats
{
    /// <param name="contents">Of the named file and those that belong to it; none where the scenario holds the corners.</param>
    public static Drawing Read(OutlineSource source, byte[][] contents)
    {
        var value = source.Scenario.Get(source.Keys.Outline);
        if (value.Rings is { } rings)
        {
            return new Drawing("a list of corners", RingNesting.Of(rings).ConvertAll(each => new DrawnShape($"ring {each.Place + 1}", [], each.Rings)));
        }

        if (value.Wkt is { } wkt)
        {
            return WktShapes.Read(source, wkt);
        }

        if (ShapefileParts.AreShapes(contents[0]))
        {
            return ShapefileShapes.Read(source, new ShapefileParts(contents[0], contents.ElementAtOrDefault(1) ?? [], contents.ElementAtOrDefault(2) ?? []));
        }

        return Archive.IsArchive(contents[0]) ? ReadArchive(source, contents[0]) : ReadText(source, contents[0]);
    }

    private static Drawing ReadArchive(OutlineSource source, byte[] content) => Archive.Read(source, content, OutlineSource.ConvertToGeoJson, zip =>
    {
        if (ShapefileParts.In(source, zip) is { } parts)
        {
            return ShapefileShapes.Read(source, parts);
        }

        return Archive.Find(zip, ".kml") is { } kml ? KmlShapes.Read(source, Archive.TextOf(source, kml)) : throw UnknownFormat(source);
    });

    private static Drawing ReadText(OutlineSource source, byte[] content)
    {
        var text = TextOf(source, content);
        if (JsonFile.IsJson(text))
        {
            return GeoJsonShapes.Read(source, text);
        }

        if (XmlFile.IsXml(text))
        {
            return KmlShapes.Read(source, text);
        }

        var drawing = WktShapes.Read(source, text);
        return drawing.Shapes.Count + drawing.OtherShapes > 0 ? drawing : throw UnknownFormat(source);
    }

    private static string TextOf(OutlineSource source, byte[] content)
    {
        try
        {
            return TextFile.Decode(source.Path, content).Text;
        }
        catch (InputException)
        {
            throw UnknownFormat(source);
        }
    }

    private static InputException UnknownFormat(OutlineSource source) => source.Problem(
        $"is not GeoJSON, KML, WKT or a shapefile, which {source.Keys.Outline.Name} needs. {OutlineSource.ConvertToGeoJson}"
        + Advice.Line("or give the corners, as in", (source.Keys.Outline, new int[][] { [0, 0], [40, 0], [40, 30] })));
}
