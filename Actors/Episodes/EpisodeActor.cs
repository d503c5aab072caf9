using Akka.Actor;
using WsnActors.Engine;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Actors;

/// <summary>Starts an episode, in place of any that is under way.</summary>
internal sealed record BeginEpisode(Episode Episode, TaskCompletionSource Done);

internal sealed record PlayRound(TaskCompletionSource Done);

/// <summary>The parent of an episode's tiles. They are cut as a run's are, and so give the same results.</summary>
internal sealed class EpisodeActor(Workbench workbench) : UntypedActor
{
    private Episode episode = null!;
    private List<IActorRef> tiles = [];
    private PatchRound?[] played = [];
    private TaskCompletionSource? done;
    private bool hasBegun;
    private int unanswered;

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.StopAndReport(Fail);

    protected override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case BeginEpisode begin:
                    done = begin.Done;
                    Begin(begin.Episode);
                    break;
                case PlayRound play:
                    done = play.Done;
                    Play();
                    break;
                case PatchPlayed news when news.Patch < tiles.Count && Sender.Equals(tiles[news.Patch]):
                    Note(news);
                    break;
                case ProtocolFailed failed when tiles.Contains(Sender):
                    Fail(failed.Fault.ToException(episode.Network));
                    break;
                case Failed failed when tiles.Contains(Sender):
                    Fail(failed.ToException());
                    break;
            }
        }
        catch (Exception e)
        {
            Fail(e);
        }
    }

    private void Begin(Episode next)
    {
        episode = next;
        hasBegun = false;
        var patches = PatchesOf(next.Network).ToList();
        if (patches.Count == tiles.Count)
        {
            for (var number = 0; number < tiles.Count; number++)
            {
                tiles[number].Tell(new NextPatch(number, patches[number]));
            }
        }
        else
        {
            StopTiles();
            tiles = [.. patches.Select(NewTile)];
        }

        played = new PatchRound?[tiles.Count];
        unanswered = tiles.Count;
    }

    private IActorRef NewTile(Patch patch, int number)
    {
        var self = Self;
        return Context.ActorOf(Dispatchers.PropsOf(() => new SteppedTile(number, patch, workbench, self)));
    }

    // The episode applies the rules for stopping, since no patch sees the whole field.
    private IEnumerable<Patch> PatchesOf(Network network)
    {
        var plan = new PassPlan(network.Scenario.Without(Keys.StopWhen), LastRound: null, KeepsDetail: false, Trace: null);
        var rules = new RunRules(plan, workbench.Protocols);
        if (rules.CouplesField)
        {
            return [new Patch(rules, network)];
        }

        var failures = PlannedFailure.BySubregion(network);
        return Enumerable.Range(0, network.Field.Subregions)
            .Where(subregion => network.MembersOf(subregion).Count > 0)
            .Select(subregion => new Patch(rules, Islands.Of(network, subregion, failures, isTraced: false)));
    }

    private void Play()
    {
        Array.Clear(played);
        for (var patch = 0; patch < tiles.Count; patch++)
        {
            if (episode.GoesOn(patch))
            {
                unanswered++;
                tiles[patch].Tell(new ContinueTile(patch, Subregion: 0, Round: 0));
            }
        }
    }

    private void Note(PatchPlayed news)
    {
        played[news.Patch] = news.Round;
        if (--unanswered > 0)
        {
            return;
        }

        if (hasBegun)
        {
            episode.AddRound(played);
        }
        else
        {
            episode.Begin(played!);
            hasBegun = true;
        }

        done!.SetResult();
    }

    private void Fail(Exception cause)
    {
        StopTiles();
        done?.TrySetException(cause);
    }

    private void StopTiles()
    {
        tiles.ForEach(Context.Stop);
        tiles = [];
    }
}
