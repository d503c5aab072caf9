using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace WsnActors.Actors;

/// <summary>A sensor gets one step at a time, on its tile's thread. Akka's own queue would take over a kilobyte of each.</summary>
internal sealed class SensorMailbox(Settings settings, Config config) : MailboxType(settings, config), IProducesMessageQueue<SensorMailbox.OneMessage>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new OneMessage();

    internal sealed class OneMessage : IMessageQueue
    {
        private Envelope waiting;

        public bool HasMessages => waiting.Message is not null;

        public int Count => HasMessages ? 1 : 0;

        public void Enqueue(IActorRef receiver, Envelope envelope) =>
            waiting = HasMessages ? throw new InvalidOperationException("A sensor got a step before it had taken the last.") : envelope;

        public bool TryDequeue(out Envelope envelope)
        {
            envelope = waiting;
            waiting = default;
            return envelope.Message is not null;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters) => waiting = default;
    }
}
