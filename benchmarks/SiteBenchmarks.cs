namespace WsnActors.Benchmarks;

/// <summary>What a boundary, obstacles and a harvest cost. The shapes and the sunlight are made up.</summary>
internal static class SiteBenchmarks
{
    private const int Repeats = 3;
    private const int Corners = 748;
    private const int Buildings = 55;
    private const double Side = 1000;

    public static Task BesideRectangle()
    {
        using var workspace = new Workspace();
        File.WriteAllText(Path.Combine(workspace.Folder, "site.wkt"), $"POLYGON({Ring(Corners, RimAt)})");
        var buildings = Enumerable.Range(0, Buildings).Select(building => $"({Ring(16, angle => WallAt(building, angle))})");
        File.WriteAllText(Path.Combine(workspace.Folder, "buildings.wkt"), $"MULTIPOLYGON({string.Join(',', buildings)})");
        Console.WriteLine("| protocol | rectangle | 748 corners | 55 buildings |\n|---|---|---|---|");
        foreach (var protocol in new[] { "dilco", "greedy", "lbp" })
        {
            var run = $"run --protocol {protocol} --sensors 20000 --set sensing.range=12 --set output.detail=summary "
                + "--set field.boundary_coordinates=metres --set field.obstacles_coordinates=metres";
            var rectangle = $"{run} --set field.width={Side} --set field.height={Side} --set field.subregions=[24,24]";

            // The site fills three fifths of its box, so it gets more subregions, of the same size.
            var times = Enumerable.Range(0, Repeats).Select(_ => (
                Plain: workspace.Time(rectangle).CpuSeconds,
                Site: workspace.Time($"{run} --set field.boundary=site.wkt --set field.subregions=[31,31]").CpuSeconds,
                Buildings: workspace.Time($"{rectangle} --set field.obstacles=buildings.wkt").CpuSeconds)).ToList();
            Console.WriteLine(
                $"| `{protocol}` | {Workspace.Median(times.Select(time => time.Plain)):0.0} s "
                + $"| {Workspace.Median(times.Select(time => time.Site / time.Plain)):0.00}× "
                + $"| {Workspace.Median(times.Select(time => time.Buildings / time.Plain)):0.00}× |");
        }

        return Task.CompletedTask;
    }

    public static Task SolarYear()
    {
        using var workspace = new Workspace();
        var hours = Enumerable.Range(0, 8760).Select(hour => $"{hour % 24:00}:00,{600 * Math.Max(0, Math.Sin((hour - 5.5) * Math.PI / 12)):0}");
        File.WriteAllLines(Path.Combine(workspace.Folder, "sun.csv"), hours.Prepend("time,GHI"));
        var year = workspace.Time(
            "run --protocol greedy --set round.seconds=3600 --set energy.harvest=sun.csv --set energy.initial=8000 "
            + "--set energy.active=200 --set energy.threshold=200");
        Console.WriteLine($"8,760 rounds of 150 sensors, in full detail: {year.Seconds:0.0} s, {year.PeakMegabytes:N0} MB");
        return Task.CompletedTask;
    }

    private static string Ring(int corners, Func<double, (double X, double Y)> cornerAt)
    {
        var points = Enumerable.Range(0, corners + 1).Select(corner => cornerAt(Math.Tau * (corner % corners) / corners));
        return $"({string.Join(',', points.Select(point => $"{point.X:0.###} {point.Y:0.###}"))})";
    }

    /// <summary>A wavy ring with about the rectangle's area.</summary>
    private static (double X, double Y) RimAt(double angle)
    {
        var radius = Side / Math.Sqrt(Math.PI) * (1 + (0.15 * Math.Sin(3 * angle)) + (0.03 * Math.Sin(41 * angle)));
        return (Side + (radius * Math.Cos(angle)), Side + (radius * Math.Sin(angle)));
    }

    private static (double X, double Y) WallAt(int building, double angle)
    {
        var (row, column) = Math.DivRem(building, 8);
        return ((Side * (column + 0.5) / 8) + (28 * Math.Cos(angle)), (Side * (row + 0.5) / 7) + (16 * Math.Sin(angle)));
    }
}
