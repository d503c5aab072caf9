using MessagePack;

namespace WsnActors.Messages;

/// <summary>What a job, a run and a tile say to each other. Between machines it travels in envelopes.</summary>
[Union(0, typeof(SimulateRun))]
[Union(1, typeof(RunProgress))]
[Union(2, typeof(StillDeciding))]
[Union(3, typeof(RoundTraced))]
[Union(4, typeof(TraceStored))]
[Union(5, typeof(WorkerDied))]
[Union(6, typeof(RunFinished))]
[Union(7, typeof(Failed))]
[Union(8, typeof(SimulateIslands))]
[Union(9, typeof(RoundFinished))]
[Union(10, typeof(ContinueTile))]
[Union(11, typeof(ProtocolFailed))]
[Union(12, typeof(TileFinished))]
[Union(13, typeof(SimulatePart))]
[Union(14, typeof(TileReady))]
[Union(15, typeof(BeginRound))]
[Union(16, typeof(Advance))]
[Union(17, typeof(BeginDecision))]
[Union(18, typeof(BeginSensing))]
[Union(19, typeof(CloseRound))]
[Union(20, typeof(TileState))]
[Union(21, typeof(EndRound))]
[Union(22, typeof(RoundUnderWay))]
[Union(23, typeof(SimulateCore))]
[Union(24, typeof(Meeting))]
[Union(25, typeof(CoreRound))]
[Union(26, typeof(CoreFinished))]
[Union(27, typeof(OverlapFailed))]
[Union(28, typeof(KeepNews))]
[Union(29, typeof(AskForKept))]
[Union(30, typeof(KeptNews))]
[Union(31, typeof(CutShort))]
[Union(32, typeof(RunNote))]
internal interface IPayload;

/// <summary>After this, a run or a tile says nothing more.</summary>
internal interface ILastWord : IPayload;
