using MessagePack;
using WsnActors.Model;

namespace WsnActors.Messages;

// Between a run and its tiles, which may be on different machines.

/// <summary>What all tiles of one pass through a run have in common.</summary>
/// <param name="LastRound">Null to go on until no sensor can take part.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PassPlan(
    [property: Key(0)] Scenario Scenario,
    [property: Key(1)] int? LastRound,
    [property: Key(2)] bool KeepsDetail,
    [property: Key(3)] TraceRequest? Trace)
{
    /// <summary>Each subregion keeps a <see cref="SensorHistory"/>.</summary>
    [Key(4)]
    public bool KeepsHistory { get; init; }

    /// <summary>The scenario travels as its keys alone.</summary>
    [Key(5)]
    public Surroundings Surroundings { get; set; } = Scenario.Surroundings;

    public bool Traces(int round) => Trace is not null && Trace.Rounds?.Contains(round) != false;
}

/// <param name="Rounds">Null for all.</param>
/// <param name="Sensors">Indices in the deployment; null for all.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record TraceRequest([property: Key(0)] NumberRanges? Rounds, [property: Key(1)] int[]? Sensors);

/// <summary>Starts a tile, or tells it how to go on.</summary>
internal interface IToTile : IPayload
{
    int Tile { get; }
}

/// <summary>A subregion that no packet leaves.</summary>
/// <param name="Subregion">From 0.</param>
/// <param name="Sensors">Indices in the deployment, ascending.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Island(
    [property: Key(0)] int Subregion,
    [property: Key(1)] Rect Bounds,
    [property: Key(2)] int[] Sensors,
    [property: Key(3)] Point[] Positions,
    [property: Key(4)] double[] EnergiesJ,
    [property: Key(5)] PlannedFailure[] Failures,
    [property: Key(6)] bool IsTraced,
    [property: Key(7)] Rect Field)
{
    /// <summary>Null where all sensors have the scenario's.</summary>
    [Key(8)]
    public double[]? Ranges { get; init; }

    [Key(9)]
    public Targets? Targets { get; init; }

    /// <summary>Null unless each sensor has its own.</summary>
    [Key(10)]
    public double[]? Headings { get; init; }
}

/// <summary>Starts an independent tile, which takes these subregions to their ends, one after another.</summary>
/// <param name="ReportsRounds">Send <see cref="RoundFinished"/> after each round, traced or not.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SimulateIslands(
    [property: Key(0)] int Tile,
    [property: Key(1)] PassPlan Plan,
    [property: Key(2)] Island[] Islands,
    [property: Key(3)] bool ReportsRounds) : IToTile;

/// <summary>Starts a coupled tile, which says that it is ready and then obeys each <see cref="ITileCommand"/>.</summary>
/// <param name="Files">The contents of the scenario's files, by path.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SimulatePart(
    [property: Key(0)] int Tile,
    [property: Key(1)] PassPlan Plan,
    [property: Key(2)] Tiling Tiling,
    [property: Key(3)] Dictionary<string, byte[]>? Files) : IToTile
{
    /// <summary>Saves a tile in the run's own process from placing the sensors again.</summary>
    [IgnoreMember]
    public Network? Network { get; init; }
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record TileReady([property: Key(0)] int Tile) : IPayload;

/// <summary>The tile then waits for <see cref="ContinueTile"/>, so that traces cannot pile up.</summary>
/// <param name="ShareDone">How far the subregion has come, from 0 to 1.</param>
/// <param name="Trace">A <see cref="TraceBlock"/>, if the round is traced.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RoundFinished(
    [property: Key(0)] int Tile,
    [property: Key(1)] int Subregion,
    [property: Key(2)] int Round,
    [property: Key(3)] double ShareDone,
    [property: Key(4)] byte[]? Trace) : IPayload;

[MessagePackObject(AllowPrivate = true)]
internal sealed record ContinueTile([property: Key(0)] int Tile, [property: Key(1)] int Subregion, [property: Key(2)] int Round) : IToTile;

/// <param name="Activity">The pages of an <see cref="ActivityLog"/> of the subregion's members.</param>
/// <param name="Rounds">In summary detail, those of all subregions that keep one clock come added up, with the first of them.</param>
/// <param name="Energy">The sum of their ledgers.</param>
/// <param name="StoppedEarly">It ended at its last round, with sensors that could have gone on.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SubregionFinished(
    [property: Key(0)] int Subregion,
    [property: Key(1)] ulong Fingerprint,
    [property: Key(2)] List<RoundTally> Rounds,
    [property: Key(3)] IReadOnlyList<ulong[]> Activity,
    [property: Key(4)] Ledger Energy,
    [property: Key(5)] SubregionDetail? Detail,
    [property: Key(6)] bool StoppedEarly)
{
    /// <summary>Those of all subregions that keep one clock come with the first of them.</summary>
    [Key(7)]
    public DelayCount[] Delays { get; set; } = [];

    /// <summary>As <see cref="Activity"/>, for the rounds in which a sensor's report reached the sink.</summary>
    [Key(8)]
    public IReadOnlyList<ulong[]> Delivered { get; set; } = [];

    /// <summary>What the radios of its sensors within radio range of the sink have drawn.</summary>
    [Key(9)]
    public double RadioNearSinkJ { get; init; }

    /// <summary>It had at least one round.</summary>
    [Key(10)]
    public bool HasRun { get; init; }

    [Key(11)]
    public SensorHistory? History { get; init; }

    /// <summary>As <see cref="Activity"/>, with an entry for each mode of each member. Empty where there is only one mode.</summary>
    [Key(12)]
    public IReadOnlyList<ulong[]> Modes { get; set; } = [];
}

/// <param name="Finished">The tile's subregions that have ended since it last said so.</param>
/// <param name="Trace">The failed round up to the fault, if it is traced.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ProtocolFailed(
    [property: Key(0)] ProtocolFault Fault,
    [property: Key(1)] SubregionFinished[] Finished,
    [property: Key(2)] byte[]? Trace) : IPayload;

[MessagePackObject(AllowPrivate = true)]
internal sealed record TileFinished([property: Key(0)] SubregionFinished[] Finished) : ILastWord;

/// <summary>A coupled tile went with its worker, and so the whole pass must start again. It never leaves the run's process.</summary>
internal sealed record TileLost;
