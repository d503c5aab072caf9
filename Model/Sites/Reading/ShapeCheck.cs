using NetTopologySuite.Operation.Valid;

namespace WsnActors.Model;

/// <summary>Refuses a polygon whose inside is not clear, and names the place.</summary>
internal static class ShapeCheck
{
    public static Shape Checked(OutlineSource source, DrawnShape drawn)
    {
        var shape = new Shape(Array.ConvertAll(drawn.Rings, ring => ring is [var first, _, .., var last] && first == last ? ring[..^1] : ring));
        var name = drawn.Names is [var own, ..] ? $"the polygon {Wording.Quote(own)}" : "the polygon";
        if (ProblemOf(shape) is { } problem)
        {
            throw source.Problem(drawn.Place, $"{name} {problem}");
        }

        return shape;
    }

    private static string? ProblemOf(Shape shape)
    {
        if (Array.Exists(shape.Corners, ring => ring.Distinct().Count() < 3))
        {
            return "has a ring with fewer than 3 corners. Give at least 3.";
        }

        var allowed = default(Rect).WidenedBy(Keys.MostMetres);
        if (Shape.CornersOf([shape]).Where(corner => !allowed.Contains(corner)).ToList() is [var far, ..])
        {
            return $"has a corner at ({far.X}, {far.Y}), beyond the limit of {Keys.MostMetres:N0}. Check the value and its unit.";
        }

        if (Polygons.HullOf(shape.Corners[0]) is [])
        {
            return "has all its corners on one line, and so no area. Give a wall its thickness.";
        }

        // A ring that touches itself to form a hole is how some GIS programs write one.
        var check = new IsValidOp(Polygons.Of(shape)) { SelfTouchingRingFormingHoleValid = true };
        if (check.ValidationError is not { } error)
        {
            return null;
        }

        var place = $"({error.Coordinate.X:0.#######}, {error.Coordinate.Y:0.#######})";
        return error.ErrorType switch
        {
            TopologyValidationErrors.HoleOutsideShell => $"has a hole outside its outer ring, at {place}. Make that ring a polygon of its own.",
            TopologyValidationErrors.NestedHoles => $"has a hole inside another hole, at {place}. Make that ring a polygon of its own.",
            TopologyValidationErrors.DisconnectedInteriors => null,
            _ => $"crosses itself at {place}. List each ring's corners in the order in which you would walk around it, and keep holes off the edges.",
        };
    }
}
