using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>What a worker's outposts know of it.</summary>
/// <param name="Process">Tells this process from an earlier one at the same address.</param>
/// <param name="Offers">Its version, and all its protocols and their builds.</param>
/// <param name="PatienceBeats">How long an owner may be silent.</param>
internal sealed record WorkerIdentity(string Address, long Process, Needs Offers, Wire Wire, int PatienceBeats);

/// <summary>An entity's end of its talk with the <see cref="Courier"/> that owns it. It knows no actors and no clock.</summary>
/// <param name="entity">Tells it from any other that was started under the same ticket; never 0.</param>
/// <param name="deliver">Gets the request, and then whatever else the owner says.</param>
internal sealed class Outpost(WorkerIdentity worker, long entity, Action<IFromEntity> reply, Action<IPayload> deliver)
{
    private readonly Channel channel = new(worker.Wire);
    private int silentBeats;
    private bool wasAsked;
    private bool hasSaidLastWord;

    /// <summary>The parcel that started it; null until then.</summary>
    public Parcel? First { get; private set; }

    /// <summary>The entity should stop.</summary>
    public bool HasEnded { get; private set; }

    public void Hear(IToEntity message)
    {
        silentBeats = 0;
        if (message is not Parcel parcel)
        {
            HasEnded = true;
        }
        else if ((parcel.Entity != 0 && parcel.Entity != entity) || (First is null && parcel.Opening is null))
        {
            Leave(parcel.Ticket, Absence.Unknown);
        }
        else if (First is null && (parcel.Opening!.Worker != worker.Address || parcel.Opening.Needs.UnmetBy(worker.Offers) is not null))
        {
            Leave(parcel.Ticket, Absence.Refused);
        }
        else
        {
            First ??= parcel;
            Take(parcel);
        }
    }

    public void Say(IPayload news)
    {
        if (HasEnded || hasSaidLastWord)
        {
            return;
        }

        try
        {
            channel.Post(news);
            hasSaidLastWord = news is ILastWord;
            SendWhatIsDue();
        }
        catch (SimulationException e)
        {
            Say(Failed.By(e));
        }
    }

    public void Beat() => HasEnded |= ++silentBeats > worker.PatienceBeats;

    /// <summary>Its shard is moving, or its worker is leaving. The owner need not wait, or suspect a crash.</summary>
    public void HandOver()
    {
        if (!HasEnded && First is not null)
        {
            Leave(First.Ticket, Absence.HandedOver);
        }
    }

    private void Take(Parcel parcel)
    {
        try
        {
            channel.Receive(parcel.Received, parcel.Piece).ForEach(deliver);
        }
        catch (SimulationException e)
        {
            Say(new Failed($"Worker {worker.Address} cannot read its work: {e.Message}", IsBadInput: false));
        }

        if (parcel.Asks)
        {
            wasAsked = true;
            foreach (var piece in channel.Unacknowledged)
            {
                Send(piece);
            }
        }

        SendWhatIsDue();
        if (parcel.Asks || channel.OwesAcknowledgement)
        {
            Send(null);
        }
    }

    // Short work is cheaper to replay on the rare loss of its result than to acknowledge every time.
    private void SendWhatIsDue()
    {
        while (channel.TakeSendable() is { } piece)
        {
            Send(piece);
        }

        HasEnded |= hasSaidLastWord && channel.HasSentAll && !wasAsked;
    }

    private void Send(Piece? piece) => reply(new Reply(First!.Ticket, worker.Address, entity, channel.TellReceived(), piece));

    private void Leave(Ticket ticket, Absence why)
    {
        reply(new NoEntity(ticket, worker.Address, why));
        HasEnded = true;
    }
}
