namespace WsnActors.Model;

/// <summary>One way for an active sensor to spend a round: a level of range, and a heading.</summary>
public sealed class SensingMode
{
    internal SensingMode(int number, double rangeShare, double turn, double energyJ, double cheapestJ)
    {
        Turns = energyJ == cheapestJ ? 1 : energyJ / cheapestJ;
        Number = number;
        RangeShare = rangeShare;
        Turn = turn;
        EnergyJ = energyJ;
    }

    /// <summary>From 1, as the schedule stores it. Mode 1 has the longest range, and the first heading.</summary>
    public int Number { get; }

    /// <summary>Its range, as a share of the sensor's longest.</summary>
    public double RangeShare { get; }

    /// <summary>In degrees clockwise from the sensor's own heading.</summary>
    public double Turn { get; }

    /// <summary>The cost of a round.</summary>
    public double EnergyJ { get; }

    /// <summary>Its cost, in rounds of the cheapest level.</summary>
    internal double Turns { get; }
}
