namespace WsnActors.Model;

/// <summary>Decides whether a file's coordinates are metres or degrees, and refuses where they could be either.</summary>
internal sealed class CoordinateReader(DeploymentSource source, RawTable table, Columns columns)
{
    /// <summary>A plan of a building, taken as degrees, is at least this large.</summary>
    private const double DoubtfulSideMetres = 100_000;

    private readonly string setting = source.Scenario.Get(source.Keys.Coordinates);
    private bool hasAngles;
    private bool hasLetters;

    public bool IsInDegrees => setting == "degrees" || (setting == "auto" && (columns.Kind == CoordinateKind.Degrees || hasAngles));

    /// <summary>Null unless degrees were only assumed, and give a field that is hard to believe.</summary>
    public string? UnitDoubt { get; private set; }

    /// <summary>Null unless it has turned degrees into metres.</summary>
    public Projection? Projection { get; private set; }

    private string AsMetres => Advice.Line("as metres", (source.Keys.Coordinates, "metres"));

    private (ScenarioKey, object)[] Swap => [(source.Keys.XColumn, table.KeyValueOf(columns.Y.Index)), (source.Keys.YColumn, table.KeyValueOf(columns.X.Index))];

    public static bool CouldRead(string cell) => NumberFormat.LooksNumeric(cell) || Angle.Parse(cell) is not null;

    /// <summary>The degrees of a cell such as 7.1 N; null for any other cell.</summary>
    public double? AngleIn(RawRow row, Column column)
    {
        var cell = row[column.Index];
        if (Angle.Parse(cell) is not { } angle)
        {
            return null;
        }

        var (meant, other) = column == columns.X
            ? (ColumnRole.Longitude, ColumnRole.Latitude)
            : (ColumnRole.Latitude, ColumnRole.Longitude);
        if (angle.Axis == other)
        {
            throw source.Problem(
                table.PlaceOf(row.Line),
                $"{Wording.Quote(cell)} is a {NameOf(other)}, but {table.NameOf(column.Index)} was taken for the {NameOf(meant)}. Correct it."
                + Advice.Line("if the columns are the other way round", Swap));
        }

        hasAngles = true;
        hasLetters |= angle.Axis == meant;

        // Adding zero turns −0 into 0.
        return angle.Degrees + 0.0;

        static string NameOf(ColumnRole axis) => axis.ToString().ToLowerInvariant();
    }

    /// <summary>A receiver without a fix reports latitude 0 and longitude 0, which is open sea.</summary>
    public bool ZeroMeansNoFix(Point[] positions) => IsInDegrees && !source.IsAsFirstRelease
        && positions.Contains(default) && !positions.Any(place => place != default && place.IsWithin(1, default));

    public Point[] ToMetres(List<RawRow> rows, Point[] positions)
    {
        if (IsInDegrees)
        {
            return Projected(rows, positions);
        }

        if (setting == "auto" && columns.Kind == CoordinateKind.Unstated)
        {
            RefuseDegreesOfSensors(rows, positions);
            DoubtMetres(rows, positions);
        }

        return positions;
    }

    /// <summary>One target, or targets far apart, do not look like degrees by themselves.</summary>
    private void RefuseDegreesOfSensors(List<RawRow> rows, Point[] positions)
    {
        if (source.Projection is not { } ofSensors || source.IsAsSecondRelease || !positions.All(ofSensors.CouldBeDegrees))
        {
            return;
        }

        (ScenarioKey, object) inDegrees = (source.Keys.Coordinates, "degrees");
        var asDegrees = ofSensors.IsSwapped(positions[0])
            ? Advice.Line("as latitude, longitude", [inDegrees, .. Swap])
            : Advice.Line("as longitude, latitude", inDegrees);
        throw source.Problem(
            table.PlaceOf(rows[0].Line), $"these look like degrees, as {source.WhatCameInDegrees}, and not like metres.{asDegrees}{AsMetres}");
    }

    private void DoubtMetres(List<RawRow> rows, Point[] positions)
    {
        Point[] placed = source.IsAsFirstRelease ? positions : [.. positions.Where(place => place != default)];
        if (placed.Length == 0)
        {
            return;
        }

        // Beside a sensor at the origin, a small cluster can be real, unless it is measured to a tenth of a millimetre.
        var hasZeros = placed.Length < positions.Length;
        if (Degrees.AreSuspected(placed) && (!hasZeros || placed.Any(place => Math.Round(place.X, 3) != place.X)))
        {
            throw source.Problem(table.PlaceOf(rows[0].Line), $"these look like latitude and longitude, not metres.{AsDegrees(placed, hasZeros)}{AsMetres}");
        }

        if (Degrees.ArePossible(placed))
        {
            source.Note($"the coordinates were taken as metres, but could be latitude and longitude.{AsDegrees(placed, hasZeros)}{AsMetres}");
        }
    }

    private string AsDegrees(Point[] placed, bool hasZeros)
    {
        List<(ScenarioKey, object)> settings = [(source.Keys.Coordinates, "degrees")];
        if (hasZeros)
        {
            settings.Add((source.Keys.MissingPosition, "skip"));
        }

        var without = hasZeros ? ", without the rows at 0, 0" : "";
        return (placed.All(Degrees.IsValid) ? Advice.Line($"as longitude, latitude{without}", [.. settings]) : "")
            + (placed.Select(Degrees.Swapped).All(Degrees.IsValid) ? Advice.Line($"as latitude, longitude{without}", [.. settings, .. Swap]) : "");
    }

    private Point[] Projected(List<RawRow> rows, Point[] places)
    {
        var swapped = Array.ConvertAll(places, Degrees.Swapped);
        var canSwap = swapped.All(Degrees.IsValid);
        var bad = Array.FindIndex(places, place => !Degrees.IsValid(place));
        if (bad >= 0)
        {
            throw source.Problem(table.PlaceOf(rows[bad].Line), $"longitude {places[bad].X} and latitude {places[bad].Y} are no place on Earth."
                + (canSwap ? Advice.Line("if the two are the other way round", Swap) : "") + AsMetres);
        }

        if (canSwap && !hasLetters && columns.Kind != CoordinateKind.Degrees && source.Scenario.Get(source.Keys.XColumn) is null)
        {
            var other = Rect.Around(Degrees.ProjectionOf(swapped).Apply(swapped));
            source.Note($"{table.NameOf(columns.Y.Index)} was taken for the latitude."
                + Advice.Line($"if {table.NameOf(columns.X.Index)} is, which gives a field of {other.Width:#,0} × {other.Height:#,0} m", Swap));
        }

        Projection = source.Projection ?? OwnProjection(places);
        return Projection.Apply(places);
    }

    private Projection OwnProjection(Point[] places)
    {
        if (source.HoldsTargets)
        {
            throw source.Problem(
                "is in degrees, and the sensors are not, so the two cannot be laid over each other. "
                + $"Give both in degrees, or both in metres.{AsMetres}");
        }

        var projection = Degrees.ProjectionOf(places);
        DoubtSize(projection);
        return projection;
    }

    private void DoubtSize(Projection projection)
    {
        var size = $"{projection.Size.X / 1000:#,0} × {projection.Size.Y / 1000:#,0} km";
        if (table.AssumesDegrees && setting == "auto" && Math.Max(projection.Size.X, projection.Size.Y) > DoubtfulSideMetres)
        {
            var inMetres = Wording.Size(projection.Span.X, projection.Span.Y);
            UnitDoubt =
                $"{source.Path} names no coordinate system, so it was taken to be in degrees, as is the rule for {table.Format}. "
                + $"The sensors then span {size}."
                + Advice.Line($"if it is in metres, and they span {inMetres}", (source.Keys.Coordinates, "metres"))
                + Advice.Line("if it is in degrees", (source.Keys.Coordinates, "degrees"));
            source.Warnings.Add(UnitDoubt);
        }

        if (projection.Distortion >= Model.Projection.TellingDistortion)
        {
            source.Warn($"the sensors span {size}, which is too much for a flat map. "
                + $"Distances from east to west are wrong by up to {projection.Distortion:0.0%}. "
                + "Split the file, or give x and y in metres, in a projection that suits the region.");
        }
    }
}
