namespace WsnActors.Model;

/// <summary>How a network's file was read, and what is doubtful about it whatever the protocol.</summary>
internal static class NetworkRemarks
{
    /// <summary>
    /// A sink this many diagonals from the field, and a kilometre at least, was probably given in other coordinates.
    /// </summary>
    private const int FarDiagonals = 20;

    /// <summary>For a network without a protocol.</summary>
    public static IEnumerable<Remark> Of(NetworkOutline network) =>
        [.. OfInput(network, deliversReports: false), .. OfShortfall(network)];

    /// <summary>For a caller that names the points out of reach itself.</summary>
    public static IEnumerable<Remark> OfPlacing(NetworkOutline network) =>
        Shortfall.IsTooSparse(network) ? Of(network) : OfInput(network, deliversReports: false);

    /// <summary>All but a <see cref="Shortfall"/>.</summary>
    /// <param name="deliversReports">The protocol is about reports, not about who sleeps.</param>
    public static IEnumerable<Remark> OfInput(NetworkOutline network, bool deliversReports) =>
    [
        .. Reading(network).Concat(TargetReading(network)).Concat(AssumedVoltage(network)).Select(Remark.Note),
        .. SiteRemarks.Of(network),
        .. HarvestRemarks.Of(network),
        .. (network.File?.Reading?.Warnings ?? []).Concat(network.Targets?.Stated.Reading?.Warnings ?? []).Select(Remark.Warning),
        .. FieldDoubts(network).Concat(SinkDoubts(network)).Concat(EnergyDoubts.Of(network, deliversReports)).Select(Remark.Warning),
    ];

    /// <summary>Such as "The field of lab.csv is 40 × 30 m".</summary>
    public static string TheField(NetworkOutline network)
    {
        var ofFile = network.Scenario.Get(Keys.DeploymentFile) is { } path ? $" of {path}" : "";
        if (network.Scenario.Terrain is { } terrain)
        {
            return $"The site has {terrain.OpenArea:N0} m² to cover";
        }

        return $"The field{ofFile} is {Wording.Size(network.Field.Width, network.Field.Height)}";
    }

    /// <summary>Even if no two disks overlapped, they would leave half of the field uncovered.</summary>
    public static bool IsSparse(Scenario scenario, Field field, int sensors) => MostCovered(scenario, field, sensors) < RunResult.HalfCoverage;

    public static double MostCovered(Scenario scenario, Field field, int sensors)
    {
        var range = scenario.SensingReach;
        if (scenario.Terrain is { } terrain)
        {
            return sensors * Math.PI * range * range / terrain.OpenArea;
        }

        var byArea = Math.PI * range * range / (field.Width * field.Height);
        var byLength = 2 * range / Math.Max(field.Width, field.Height);
        return sensors * Math.Min(byArea, byLength);
    }

    private static IEnumerable<string> Reading(NetworkOutline network)
    {
        if (network.File?.Reading is not { } reading)
        {
            return [];
        }

        var (scenario, field) = (network.Scenario, network.Field);
        if (network.Site?.Boundary is not null)
        {
            return [reading.Statement, .. reading.Notes];
        }

        ScenarioKey[] stated = [.. new ScenarioKey[] { Keys.FieldWidth, Keys.FieldHeight, Keys.FieldOrigin }.Where(scenario.Changes)];
        var from = stated.Length == 0 ? "the sensors' bounding box" : $"by {string.Join(", ", stated.Select(key => key.Name))}";
        return [$"{reading.Statement}\n  The field is {Wording.Size(field.Width, field.Height)} from ({field.Origin.X:0.###}, {field.Origin.Y:0.###}), {from}.", .. reading.Notes];
    }

    private static IEnumerable<string> AssumedVoltage(NetworkOutline network)
    {
        if (network.NeedsVoltage && !network.Scenario.States(Keys.BatteryVoltage))
        {
            yield return $"To turn their charge into joules, the batteries are taken to have {Keys.BatteryVoltage.Default} V."
                + Advice.Line("for another voltage, such as a lithium-ion cell's", (Keys.BatteryVoltage, 3.7));
        }
    }

    private static IEnumerable<string> TargetReading(NetworkOutline network) => network.Targets?.Stated.Reading is { } reading ? [reading.Statement, .. reading.Notes] : [];

    private static IEnumerable<Remark> OfShortfall(NetworkOutline network) =>
        Shortfall.Of(network, CoverageAims.None with { UsesRadio = false }, JointCoverage.OfArea) is { } shortfall
            ? [Remark.Warning(shortfall.Describe())]
            : [];

    private static IEnumerable<string> FieldDoubts(NetworkOutline network)
    {
        var (scenario, field, range) = (network.Scenario, network.Field, network.Scenario.SensingRange);
        var theField = TheField(network);
        if (field.Width == 0 || field.Height == 0)
        {
            var around = new Rect(field.Origin, field.Origin.Shifted(field.Bounds.Max, 1)).WidenedBy(range);
            yield return $"{theField}, so coverage is that of a {(field.Width == field.Height ? "point" : "line")}, not of an area. "
                + $"Check which columns were read, or set {Keys.FieldWidth.Name} and {Keys.FieldHeight.Name}."
                + FieldAdvice.Around(scenario, around, "for one sensing range around the sensors");
        }
        else if (field.Bounds.Max.IsWithin(range, default))
        {
            yield return $"{theField}, so at a {Keys.SensingRange.Name} of {range} m any one sensor covers all of it. Check the units.";
        }

        if (scenario.RadioRange < 2 * range)
        {
            yield return $"radio.range ({scenario.RadioRange} m) is less than twice sensing.range ({range} m), so full coverage does not imply connectivity.";
        }
    }

    private static IEnumerable<string> SinkDoubts(NetworkOutline network)
    {
        var field = network.Field;
        var centre = new Point(field.Width / 2, field.Height / 2);
        var far = Math.Max(1000, FarDiagonals * Math.Sqrt(field.Bounds.Max.SquaredDistanceTo(default)));
        if (network.Sink is { } sink && !sink.IsWithin(far, centre))
        {
            yield return $"The sink is {Math.Sqrt(sink.SquaredDistanceTo(centre)) / 1000:#,0.#} km from the field, "
                + $"which starts at ({field.Origin.X:0.###}, {field.Origin.Y:0.###}). "
                + $"Give {SinkKeys.Position.Name} in the sensors' coordinates."
                + Advice.Line("for a sink in the middle of the field", (SinkKeys.Position, "centre"));
        }
    }
}
