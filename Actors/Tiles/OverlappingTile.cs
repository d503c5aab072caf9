using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>
/// An independent tile under a localized protocol. It takes a core and a margin around it to the core's end, and tells its run
/// each round what the core did and what it heard. Where it must keep step, it waits for the field between phases and rounds.
/// </summary>
internal sealed class OverlappingTile(SimulateCore request, Workbench workbench, Brake brake, IActorRef listener) : TileActor(workbench, brake, listener)
{
    private const int SensorsWorthCollecting = 60_000;

    private WindowSynchronizer synchronizer = null!;
    private Border border = null!;
    private CoreAccounts accounts = null!;
    private bool hasFinished;

    /// <summary>What follows once the run has said how the field stands.</summary>
    private Action<Meeting>? afterMeeting;

    private Attendance Attendance => synchronizer.Attendance;

    protected override void OnStart()
    {
        if (hasFinished)
        {
            Finish();
            return;
        }

        // Left to itself, the collector finds the last tile's sensors only when this one's are there too.
        if (!request.Overlap.AreAllAtOnce && request.Sensors.Sensors.Length > SensorsWorthCollecting)
        {
            GC.Collect();
        }

        var patch = new Patch(new RunRules(request.Plan, Workbench.Protocols), request);
        border = new Border(patch, request, Workbench.Wire);
        var scheduler = Populate(patch, new TileLayout(patch, Tiling.Single, tile: 0) { Border = border });
        synchronizer = new WindowSynchronizer(patch, tiles: 1, command =>
        {
            if (command is BeginRound begin)
            {
                border.StartRound(Attendance);
                accounts.StartRound(begin.Round);
            }

            scheduler.Begin(command);
        });
        accounts = new CoreAccounts(patch, Attendance, mayEndAnyRound: request.Overlap.AreAllAtOnce);
        scheduler.OnReport = accounts.Add;
        StartRoundOrFinish();
    }

    protected override void OnOrder(IToTile order) => afterMeeting!((Meeting)order);

    protected override void OnState(TileState state)
    {
        var isPastEndOfRound = state.Next is not null;
        if (state.Fault is not null || isPastEndOfRound)
        {
            End(new OverlapFailed(OverlapFlaw.Fault));
        }
        else if (border.HasUncopyablePacket)
        {
            End(new OverlapFailed(OverlapFlaw.UncopyablePacket));
        }
        else if (state.Account is null)
        {
            EndPhase(state);
        }
        else
        {
            synchronizer.Accept(state);
            var account = accounts.Pack(state.Account);
            PutOffProgress();
            Say(new CoreRound(request.Core, request.Overlap.Margin, synchronizer.Round, border.Claim(), account, Attendance.ShareDone()));
            StartRoundOrFinish();
        }
    }

    // Sensors at the margin's far side lack neighbours, and may go on for longer than the field does. Only the cores' times are true.
    private void EndPhase(TileState state)
    {
        var lastEvent = request.Overlap.KeepsStep ? border.LastEvent : state.Now;
        Meet(new Meeting(request.Tile, lastEvent, IsAnyoneLeft: true, HasSeenDeath: false), field =>
        {
            border.EndPhase(field.LastEvent);
            synchronizer.Accept(state with { Now = field.LastEvent });
        });
    }

    private void StartRoundOrFinish() => Meet(new Meeting(request.Tile, LastEvent: 0, Attendance.IsAnyoneLeft, Attendance.HasSeenDeath), field =>
    {
        hasFinished = !synchronizer.TryStartRound(field.IsAnyoneLeft, field.HasSeenDeath);
        if (hasFinished && request.Overlap.AreAllAtOnce)
        {
            Finish();
        }
        else if (hasFinished)
        {
            // Its sensors must be gone before the run hands out the next core.
            StartAfresh();
        }
    });

    private void Finish() => End(new CoreFinished(request.Core, request.Overlap.Margin));

    /// <summary>A tile that runs alone takes the field to stand as it does itself.</summary>
    private void Meet(Meeting own, Action<Meeting> goOn)
    {
        if (request.Overlap.KeepsStep)
        {
            afterMeeting = goOn;
            Say(own);
        }
        else
        {
            goOn(own);
        }
    }
}
