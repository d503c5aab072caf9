namespace WsnActors.Model;

/// <summary>The values of deployment.layout.</summary>
internal enum Layout
{
    Uniform,
    Grid,
    Clusters,
}

/// <summary>Where sensors lie that no file places. Each position follows from the seed and the sensor's index alone.</summary>
internal static class Layouts
{
    /// <summary>A sensor that falls outside the field so often is placed uniformly, which is what so wide a cluster comes to.</summary>
    private const int MostTries = 100;

    /// <returns>By index, the position relative to the field's corner.</returns>
    public static Func<int, Point> Of(Scenario scenario, Field field, int attempt)
    {
        var (xs, ys) = (new Draws(scenario.Seed, Purpose.PositionX)[attempt], new Draws(scenario.Seed, Purpose.PositionY)[attempt]);
        var draws = new Draws(scenario.Seed, Purpose.Layout)[attempt];
        var terrain = scenario.Terrain;
        return scenario.Get(Keys.Layout) switch
        {
            Layout.Grid when terrain is not null => GridOn(terrain, scenario, field, draws),
            Layout.Grid => Grid(scenario, field, draws, scenario.RandomSensors),
            Layout.Clusters => Clusters(scenario, field, draws, Uniform),
            _ => Uniform,
        };

        Point Uniform(int sensor)
        {
            var first = new Point(field.Width * xs[sensor].Unit, field.Height * ys[sensor].Unit);
            return terrain?.Contains(first) == false ? Anywhere(field, terrain, xs[sensor]) : first;
        }
    }

    /// <summary>Uniform on the open ground. It is drawn in the field, again and again, until it falls there.</summary>
    public static Point Anywhere(Field field, Terrain? terrain, Draws draws)
    {
        for (var part = 0L; ; part += 2)
        {
            var point = new Point(field.Width * draws[part].Unit, field.Height * draws[part + 1].Unit);
            if (terrain?.Contains(point) != false)
            {
                return point;
            }
        }
    }

    /// <summary>A grid over the field that is just fine enough. If a few too many of its points are on the site, the surplus is spread evenly.</summary>
    private static Func<int, Point> GridOn(Terrain terrain, Scenario scenario, Field field, Draws draws)
    {
        const double FirstGuess = 0.8;
        var sensors = scenario.RandomSensors;
        var openShare = terrain.OpenArea / (field.Width * field.Height);
        var size = Math.Max(sensors, FirstGuess * sensors / openShare);
        while (size <= Limits.GridPoints)
        {
            var inside = Enumerable.Range(0, (int)size).Select(Grid(scenario, field, draws, (long)size)).Where(terrain.Contains).ToList();
            if (inside.Count >= sensors)
            {
                return sensor => inside[(int)((long)sensor * inside.Count / sensors)];
            }

            size += Math.Max(1, (sensors - inside.Count) / openShare / 2);
        }

        throw new InputException(
            $"The site fills so little of its field that a grid with {sensors:N0} sensors on it would have more than {Limits.GridPoints:N0} points."
            + Advice.Line("for random places", (Keys.Layout, "uniform")));
    }

    /// <summary>Rows of cells that are as square as may be. Where the count does not divide, some rows have one sensor more.</summary>
    private static Func<int, Point> Grid(Scenario scenario, Field field, Draws draws, long sensors)
    {
        var rows = (long)Math.Clamp(Math.Round(Math.Sqrt(sensors * field.Height / field.Width)), 1, sensors);
        var shift = scenario.Get(Keys.GridShift);
        var inCell = new Point(0.5 + (shift * (draws[0].Unit - 0.5)), 0.5 + (shift * (draws[1].Unit - 0.5)));
        return sensor =>
        {
            var row = sensor * rows / sensors;
            var first = FirstOf(row);
            return new Point(field.Width * (sensor - first + inCell.X) / (FirstOf(row + 1) - first), field.Height * (row + inCell.Y) / rows);
        };

        long FirstOf(long row) => ((row * sensors) + rows - 1) / rows;
    }

    private static Func<int, Point> Clusters(Scenario scenario, Field field, Draws draws, Func<int, Point> uniform)
    {
        var clusters = scenario.Get(Keys.Clusters);
        var terrain = scenario.Terrain;
        var area = terrain?.OpenArea ?? (field.Width * field.Height);
        var spread = scenario.Get(Keys.ClusterSpread) ?? (Math.Sqrt(area / clusters) / 4);
        return sensor =>
        {
            var centre = Anywhere(field, terrain, draws[0][sensor % clusters]);
            var own = draws[1][sensor];
            if (terrain is not null)
            {
                return Near(centre, own, terrain) ?? uniform(sensor);
            }

            return new Point(Along(centre.X, field.Width, own[0]) ?? uniform(sensor).X, Along(centre.Y, field.Height, own[1]) ?? uniform(sensor).Y);
        };

        Point? Near(Point centre, Draws own, Terrain site)
        {
            for (var attempt = 0; attempt < MostTries; attempt++)
            {
                var place = centre.Shifted(new Point(own[0][attempt].Normal(), own[1][attempt].Normal()), spread);
                if (field.Bounds.Contains(place) && site.Contains(place))
                {
                    return place;
                }
            }

            return null;
        }

        double? Along(double centre, double length, Draws own)
        {
            for (var attempt = 0; attempt < MostTries; attempt++)
            {
                var place = centre + (spread * own[attempt].Normal());
                if (place >= 0 && place <= length)
                {
                    return place;
                }
            }

            return null;
        }
    }
}
