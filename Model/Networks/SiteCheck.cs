namespace WsnActors.Model;

/// <summary>Refuses a site that does not fit its sensors, its field or its grid.</summary>
/// <param name="site">Null where there is nothing but the hull.</param>
internal sealed class SiteCheck(Scenario scenario, Terrain terrain, StatedSite? site, Field field, UserCoordinates coordinates)
{
    private const string SameCoordinates = "Check that both have the same coordinate system and unit, and x or the longitude first.";

    /// <returns>Null without a boundary and obstacles.</returns>
    public static SiteCheck? Of(Scenario scenario, StatedSite? site, Field field, Projection? projection) =>
        scenario.Terrain is { } terrain ? new SiteCheck(scenario, terrain, site, field, new UserCoordinates(field.Origin, projection)) : null;

    /// <param name="positions">Relative to the field's origin.</param>
    public void RefuseMisfit(Deployment sensors, Point[] positions)
    {
        RefuseDistantObstacles();
        if (site?.Boundary is not { } boundary)
        {
            return;
        }

        var path = scenario.Get(Keys.DeploymentFile);
        var box = Rect.Around(Shape.CornersOf(terrain.Boundary));
        var where = $"{boundary.Name} runs {coordinates.NameOf(box)}";
        if (!Array.Exists(positions, position => box.Contains(position, scenario.SensingReach)))
        {
            throw new InputException(
                $"No sensor of {path} is on the site. They stand {coordinates.NameOf(Rect.Around(positions))}, and {where}. {SameCoordinates}");
        }

        // The field would have to grow to hold it.
        var far = Math.Max(scenario.SensingReach, Math.Max(box.Width, box.Height));
        if (Array.FindIndex(positions, position => !box.Contains(position, far)) is >= 0 and var stray)
        {
            throw new InputException(
                $"{path}, {sensors.Reading!.PlaceOf(stray)}: sensor {Wording.Quote(sensors.IdOf(stray))} at {coordinates.NameOf(positions[stray])} "
                + $"is {terrain.MetresFromSite(positions[stray]):N0} m outside the site; {where}. Correct its position, or remove it.");
        }
    }

    public void RefuseLackOfRoom()
    {
        RefuseDistantObstacles();
        var share = terrain.OpenArea / (field.Width * field.Height);
        if (share is > 0 and < Limits.OpenShareOfField)
        {
            throw new InputException(
                $"The site fills only {share:0.######%} of its field of {Wording.Size(field.Width, field.Height)}, and random sensors need at least "
                + $"{Limits.OpenShareOfField:0.##%}. Keep only the polygons that belong together.{site!.Boundary?.PickingAdvice}");
        }

        RefuseNoGround();
    }

    public void RefuseEmptyGrid()
    {
        RefuseNoGround();
        if (!new AreaGrid(field.Bounds, scenario.GridStep).Points().Any(terrain.Contains))
        {
            throw new InputException(
                $"No point of the area grid lies on the site, since {Keys.GridStep.Name} is {scenario.GridStep:G6} m. Lower it."
                + Advice.Line("for about 1,000 points", (Keys.GridStep, FieldAdvice.Rounded(Math.Sqrt(terrain.OpenArea / 1000)))));
        }
    }

    private void RefuseNoGround()
    {
        if (terrain.OpenArea == 0)
        {
            throw new InputException(field.Width * field.Height == 0
                ? $"The field is {Wording.Size(field.Width, field.Height)}, which leaves no ground between the obstacles. Give field.boundary too."
                : $"{site!.Obstacles!.Name} covers the whole site, so nothing is left to watch. Check that it does not hold the boundary too."
                    + site.Obstacles.PickingAdvice);
        }
    }

    private void RefuseDistantObstacles()
    {
        if (site?.Obstacles is not { } obstacles)
        {
            return;
        }

        var box = Rect.Around(Shape.CornersOf(terrain.Obstacles));
        if (!Polygons.EnvelopeOf(box).Intersects(Polygons.EnvelopeOf(field.Bounds.WidenedBy(scenario.SensingReach))))
        {
            throw new InputException(
                $"No obstacle is near the field. {obstacles.Name} runs {coordinates.NameOf(box)}, and the field {coordinates.NameOf(field.Bounds)}. "
                + SameCoordinates
                + (site.Boundary is null ? FieldAdvice.Around(scenario, site.ObstacleBox, "for a field around the obstacles") : ""));
        }
    }
}
