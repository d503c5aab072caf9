using System.Runtime.CompilerServices;

namespace WsnActors.Model;

/// <summary>A battery that stops at zero. Each method returns what it really drew. A round's harvest is used first, and its surplus is stored.</summary>
internal sealed class Battery(double initialJ)
{
    private double tx;
    private double rx;
    private double listen;
    private double compute;
    private double active;
    private double sleep;
    private double harvested;

    /// <summary>What is left of this round's harvest.</summary>
    private double freshJ;

    public double RemainingJ { get; private set; } = initialJ;

    public Ledger Ledger => new(RemainingJ, tx, rx, compute, active, sleep) { ListenJ = listen, HarvestedJ = harvested };

    /// <param name="joules">Infinite for mains power.</param>
    public void Offer(double joules) => freshJ = joules;

    /// <summary>Ends a round.</summary>
    public void StoreSurplus(double efficiency, double capacityJ)
    {
        var charged = Math.Min(capacityJ, RemainingJ + (efficiency * freshJ));
        harvested += charged - RemainingJ;
        RemainingJ = charged;
        freshJ = 0;
    }

    public double Transmit(double joules) => Draw(joules, ref tx);

    public double Receive(double joules) => Draw(joules, ref rx);

    public double Listen(double joules) => Draw(joules, ref listen);

    public double Compute(double joules) => Draw(joules, ref compute);

    public double Sense(double joules) => Draw(joules, ref active);

    public double Sleep(double joules) => Draw(joules, ref sleep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Draw(double joules, ref double account)
    {
        var drawn = freshJ > 0 ? DrawHarvestFirst(joules) : DrawCharge(joules);
        account += drawn;
        return drawn;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DrawCharge(double joules)
    {
        var drawn = joules < RemainingJ ? joules : RemainingJ;
        RemainingJ -= drawn;
        return drawn;
    }

    private double DrawHarvestFirst(double joules)
    {
        var used = Math.Min(joules, freshJ);
        freshJ -= used;
        harvested += used;
        return used + DrawCharge(joules - used);
    }
}
