namespace WsnActors.Model;

/// <summary>Heinzelman's first-order radio: what a packet costs, and how long it takes.</summary>
public sealed class RadioModel(Scenario scenario)
{
    private readonly double electronics = scenario.Get(Keys.Electronics);
    private readonly double freeSpace = scenario.Get(Keys.FreeSpace);
    private readonly double multipath = scenario.Get(Keys.Multipath);
    private readonly double squaredCrossover = scenario.Get(Keys.Crossover) * scenario.Get(Keys.Crossover);
    private readonly double nanosecondsPerBit = 1e9 / scenario.Get(Keys.BitRate);

    public double SendJoules(int bits, double squaredDistance) => bits * (electronics
        + (squaredDistance < squaredCrossover ? freeSpace * squaredDistance : multipath * squaredDistance * squaredDistance));

    public double ReceiveJoules(int bits) => bits * electronics;

    internal long AirtimeNanoseconds(int bits) => Math.Max(1, (long)Math.Round(bits * nanosecondsPerBit));
}
