using System.Runtime.CompilerServices;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// Looks for a plan that meets a goal in each of a fixed number of rounds. Sensor after sensor moves one turn to the
/// round where it is worth most, with noise that cools off, while rounds that fall short grow in weight.
/// </summary>
internal sealed class PlanSearch
{
    // Noise is in shares of a sensing disk.
    private const double FirstNoise = 0.055;
    private const double LastNoise = 0.01;
    private const double WeightStep = 0.02;
    private const double LeastWeight = 0.02;
    private const int FirstSweeps = 20;

    private readonly double diskSize;
    private readonly (double Turns, int Rounds)[] allowances;
    private readonly RoundCover[] rounds;
    private readonly (double First, double Second)[] weights;

    /// <summary>By sensor, and within that by round: the number of its mode, or 0 for sleep.</summary>
    private readonly byte[] modes;

    /// <summary>By sensor. A round at a dearer level takes more than one.</summary>
    private readonly double[] turnsTaken;
    private readonly WeightedArea? weighted;

    /// <summary>All rounds have the same disks.</summary>
    private readonly bool sharesArea;

    /// <summary>Turns that are needed to connect a round, and that <see cref="CheapestTurn"/> and a sweep leave where they are.</summary>
    private readonly HashSet<(int Sensor, int Round)> pinned = [];

    /// <param name="rounds">With nobody active yet.</param>
    /// <param name="allowances">By sensor to be planned: it can be active that many times, within the first so many rounds.</param>
    /// <param name="start">Turns that do not fit are dropped, the latest first. Sensors beyond the allowances are others', and keep theirs.</param>
    public PlanSearch(RoundCover[] rounds, (double Turns, int Rounds)[] allowances, IReadOnlyList<Rota> start)
    {
        this.rounds = rounds;
        this.allowances = allowances;
        weighted = rounds.FirstOrDefault()?.Area.Weighted;
        sharesArea = Array.TrueForAll(rounds, round => round.Area == rounds[0].Area);
        diskSize = rounds.Length == 0 ? 0 : rounds[0].Area.MeanSize / (weighted?.HeadingCount ?? 1);
        weights = [.. rounds.Select(_ => (1.0, 0.5))];
        modes = new byte[start.Count * rounds.Length];
        turnsTaken = new double[start.Count];
        for (var sensor = 0; sensor < start.Count; sensor++)
        {
            foreach (var round in start[sensor].Turns)
            {
                var mode = start[sensor].ModeIn(round);
                if (sensor >= Sensors ? round < Horizon : round < allowances[sensor].Rounds && CanPay(sensor, TurnsOf(mode)))
                {
                    Set(sensor, round, mode);
                }
            }
        }
    }

    /// <summary>By round, the limits of its two weights, which are a half on average. Null for almost none.</summary>
    public (double Least, double Most)[]? WeightLimits { get; init; }

    /// <summary>Those that are being planned.</summary>
    public int Sensors => allowances.Length;

    /// <summary>The rounds before the first that falls short.</summary>
    public int GoodRounds => Array.FindIndex(rounds, round => !round.IsGood) is >= 0 and var first ? first : rounds.Length;

    public IReadOnlyList<RoundCover> Rounds => rounds;

    public int Horizon => rounds.Length;

    /// <summary>Weights and modes make a sensor's step so much more work.</summary>
    public long StepsInSweep => (long)Sensors * (weighted is null ? 1 : 2 + weighted.Modes.Length);

    public int ModeOf(int sensor, int round) => modes[(sensor * rounds.Length) + round];

    public bool IsActive(int sensor, int round) => ModeOf(sensor, round) != 0;

    public bool CanLastUntil(int sensor, int round) => round < allowances[sensor].Rounds;

    public Rota[] Rotas() => Arrays.Of(Sensors, sensor => weighted is null
        ? Rota.Of(Enumerable.Range(0, Horizon).Where(round => IsActive(sensor, round)))
        : Rota.OfModes(Enumerable.Range(0, Horizon).Select(round => ModeOf(sensor, round))));

    public bool HasSpareTurn(int sensor) => CanPay(sensor, turns: 1);

    /// <summary>The points that would be lost without the sensor if it is active, or that it would add if it is not.</summary>
    public (int First, int Second) Worth(int sensor, int round) => IsActive(sensor, round)
        ? rounds[round].Worth(sensor, ModeOf(sensor, round), isActive: true)
        : rounds[round].Worth(sensor, rounds[round].ModeToJoin(sensor), isActive: false);

    public int WorthOf(int sensor, int round) => Worth(sensor, round) is var worth ? worth.First + worth.Second : 0;

    /// <summary>The sensor is active in that round, and the round meets the level without it.</summary>
    public bool CanBeSpared(int sensor, int round) =>
        IsActive(sensor, round) && Worth(sensor, round) is var worth
        && worth.First <= rounds[round].Margin.First && worth.Second <= rounds[round].Margin.Second;

    /// <summary>The turn that the plan would miss least; null if the sensor has none to give up.</summary>
    public (int Worth, int Round)? CheapestTurn(int sensor, int firstRound) => Enumerable.Range(firstRound, Horizon - firstRound)
        .Where(round => IsActive(sensor, round) && !IsPinned(sensor, round))
        .Select(round => ((int, int)?)(WorthOf(sensor, round), round))
        .Min();

    public void Pin(int sensor, int round) => pinned.Add((sensor, round));

    public void Unpin() => pinned.Clear();

    public void Toggle(int sensor, int round) => Set(sensor, round, IsActive(sensor, round) ? 0 : rounds[round].ModeToJoin(sensor));

    /// <param name="mode">Its number, or 0 for sleep.</param>
    public void Set(int sensor, int round, int mode)
    {
        var held = ModeOf(sensor, round);
        if (held != mode && held != 0)
        {
            rounds[round].Toggle(sensor, held, wasActive: true);
            turnsTaken[sensor] -= TurnsOf(held);
        }

        if (held != mode && mode != 0)
        {
            rounds[round].Toggle(sensor, mode, wasActive: false);
            turnsTaken[sensor] += TurnsOf(mode);
        }

        modes[(sensor * rounds.Length) + round] = (byte)mode;
    }

    /// <summary>Cools again and again, each time more slowly, until all rounds are good or the steps are used up.</summary>
    public bool TryToSatisfy(ref long steps, Draws draws, CancellationToken cancellation)
    {
        for (long sweeps = FirstSweeps; GoodRounds < Horizon && steps > 0; sweeps *= 4)
        {
            // A slow cooling is worth more than several fast ones, so the last takes all that is left.
            sweeps = steps / StepsInSweep < 3 * sweeps ? (steps / StepsInSweep) + 1 : sweeps;
            for (var sweep = 0; sweep < sweeps && GoodRounds < Horizon; sweep++, steps -= StepsInSweep)
            {
                cancellation.ThrowIfCancellationRequested();
                var progress = (double)sweep / sweeps;
                var noise = progress > 0.97 ? 0 : diskSize * (FirstNoise + ((LastNoise - FirstNoise) * progress));
                if (weighted is null)
                {
                    Sweep(noise, draws[steps]);
                }
                else
                {
                    SweepModes(weighted, noise, draws[steps]);
                }

                Reweigh();
            }
        }

        return GoodRounds == Horizon;
    }

    private bool IsPinned(int sensor, int round) => pinned.Count > 0 && pinned.Contains((sensor, round));

    private double TurnsOf(int mode) => weighted?.TurnsOfMode[mode] ?? 1;

    private bool CanPay(int sensor, double turns) => turnsTaken[sensor] + turns <= allowances[sensor].Turns;

    private void SweepModes(WeightedArea area, double noise, Draws draws)
    {
        var sweep = new ModeSweep(this, area);
        for (var sensor = 0; sensor < Sensors; sensor++)
        {
            sweep.Replan(sensor, allowances[sensor], weights, noise, draws[sensor]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(double noise, Draws draws)
    {
        var worths = new double[Horizon];
        for (var sensor = 0; sensor < Sensors; sensor++)
        {
            var own = draws[sensor];
            var (weakest, least, strongest, most) = (-1, double.MaxValue, -1, double.MinValue);
            var ownModes = modes.AsSpan(sensor * rounds.Length, allowances[sensor].Rounds);
            Weigh(sensor, ownModes, worths);
            for (var round = 0; round < ownModes.Length; round++)
            {
                var isActive = ownModes[round] != 0;
                var worth = worths[round];

                // Most rounds cannot be chosen whatever their luck, so it is not drawn for them.
                var isOutOfReach = isActive ? worth >= least : worth + noise <= most;
                if (isOutOfReach || (isActive && IsPinned(sensor, round)))
                {
                    continue;
                }

                var luck = own[round].Unit;
                var value = worth + (noise * luck * luck * luck);
                if (isActive && value < least)
                {
                    (weakest, least) = (round, value);
                }
                else if (!isActive && value > most)
                {
                    (strongest, most) = (round, value);
                }
            }

            if (strongest >= 0 && (HasSpareTurn(sensor) || (weakest >= 0 && most > least)))
            {
                if (!HasSpareTurn(sensor))
                {
                    Toggle(sensor, weakest);
                }

                Toggle(sensor, strongest);
            }
        }
    }

    // By itself, this innermost loop keeps all that it needs in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Weigh(int sensor, ReadOnlySpan<byte> ownModes, Span<double> worths)
    {
        var onFirst = rounds[0].Area.OnFirstGrid(sensor);
        var onSecond = rounds[0].Area.OnSecondGrid(sensor);
        for (var round = 0; round < ownModes.Length; round++)
        {
            var cover = rounds[round];
            var isActive = ownModes[round] != 0;
            var (first, second) = sharesArea ? (cover.Worth(onFirst, isActive), cover.Worth(onSecond, isActive)) : cover.Worth(sensor, isActive);
            worths[round] = (weights[round].First * first) + (weights[round].Second * second);
        }
    }

    // Weights keep a mean of one, so that only their ratios, and not the noise, change.
    private void Reweigh()
    {
        var marginSum = 0L;
        foreach (var cover in rounds)
        {
            marginSum += cover.Margin.First + cover.Margin.Second;
        }

        var (meanMargin, total) = ((double)marginSum / rounds.Length / 2, 0.0);
        for (var round = 0; round < rounds.Length; round++)
        {
            var (margin, weight) = (rounds[round].Margin, weights[round]);
            var (least, most) = WeightLimits?[round] ?? (LeastWeight, double.MaxValue);
            weights[round] = (Math.Clamp(Adjusted(weight.First, margin.First), least, most), Math.Clamp(Adjusted(weight.Second, margin.Second), least, most));
            total += weights[round].First + weights[round].Second;
        }

        for (var round = 0; round < rounds.Length; round++)
        {
            weights[round] = (weights[round].First * rounds.Length / total, weights[round].Second * rounds.Length / total);
        }

        double Adjusted(double weight, int margin) => weight * (1 + (WeightStep * Math.Clamp((meanMargin - margin) / 8, -1, 1)));
    }
}
