using Akka.Actor;

namespace WsnActors.Actors;

internal static class Supervision
{
    /// <summary>Stops a child that has crashed, and passes on why. A restart would have lost its state.</summary>
    public static SupervisorStrategy StopAndReport(Action<Exception> report) => new OneForOneStrategy(0, -1, cause =>
    {
        report(cause is ActorInitializationException { InnerException: { } inner } ? inner : cause);
        return Directive.Stop;
    }, loggingEnabled: false);
}
