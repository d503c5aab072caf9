namespace WsnActors.Model;

/// <summary>What checks and warnings need to know of a network, which is far less than its sensors.</summary>
/// <param name="File">Null for random sensors.</param>
internal sealed record NetworkOutline(Scenario Scenario, Field Field, int Count, int FullestSubregion, double MostEnergyJ, Deployment? File)
{
    public PlacedTargets? Targets { get; init; }

    /// <summary>Relative to the field's origin. Null for a huge random network, whose sensors are not kept.</summary>
    public Point[]? Positions { get; init; }

    /// <summary>Relative to the field's origin; null if there is none.</summary>
    public Point? Sink { get; init; }

    /// <summary>Null unless corners are given for a boundary or for obstacles.</summary>
    public StatedSite? Site { get; init; }

    public UserCoordinates Coordinates { get; init; } = new(Field.Origin, Projection: null);

    public int SensorsNearSink { get; init; }

    /// <summary>The most that a battery can ever hold.</summary>
    public double FullestJ => Scenario.Harvests ? Harvest.CapacityJ(Scenario, MostEnergyJ) : MostEnergyJ;

    public bool HasBatteryToSpend => FullestJ >= Scenario.Get(Keys.Threshold);

    public bool HasParticipants => HasBatteryToSpend || Scenario.HasMains;

    /// <summary>Its batteries are given in mAh or Ah.</summary>
    public bool NeedsVoltage =>
        (File?.EnergiesJ is null ? Scenario.Get(Keys.InitialEnergy).NeedsVoltage : File.Reading!.NeedsVoltage)
        || Scenario.Get(HarvestKeys.Capacity)?.NeedsVoltage == true;

    public bool HasFullDetail => KeepsDetail(Scenario, Count);

    public static bool KeepsDetail(Scenario scenario, int sensors) => scenario.Get(Keys.Detail) switch
    {
        "full" => true,
        "auto" => sensors <= Limits.SensorsInFullDetailByDefault,
        _ => false,
    };

    /// <summary>Of a random network's first draw, without keeping its sensors.</summary>
    public static NetworkOutline OfRandom(Scenario scenario, Field field)
    {
        var sizes = new int[field.Subregions];
        var (position, energyJ) = (NetworkBuilder.RandomPositions(scenario, field, attempt: 0), NetworkBuilder.RandomEnergies(scenario));
        var mostEnergyJ = 0.0;
        for (var sensor = 0; sensor < scenario.RandomSensors; sensor++)
        {
            sizes[field.SubregionOf(field.ToLocal(position(sensor)))]++;
            mostEnergyJ = Math.Max(mostEnergyJ, energyJ(sensor));
        }

        return new NetworkOutline(scenario, field, scenario.RandomSensors, sizes.Max(), mostEnergyJ, File: null);
    }
}
