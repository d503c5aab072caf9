using System.Runtime.InteropServices;

namespace WsnActors.Hosting;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into cancellation. A second signal, or work that does not heed the first, ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly PosixSignal[] Heeded = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private static readonly TimeSpan SilentWait = TimeSpan.FromSeconds(1);
    private static string? longWork;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations = [.. Heeded.Select(signal => PosixSignalRegistration.Create(signal, Handle))];

    /// <summary>How long a command may take to wind down.</summary>
    public static TimeSpan Grace { get; set; } = TimeSpan.FromSeconds(3);

    public static PosixSignal? Signal { get; private set; }

    public CancellationToken Token => source.Token;

    /// <summary>The command winds down with work that can take a minute, and says so if the user has to wait for it.</summary>
    public static void AllowTimeFor(string work)
    {
        Grace = TimeSpan.FromMinutes(2);
        longWork = work;
    }

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;

        // A closing terminal sends SIGHUP, and so does its shell: that is no impatience.
        var wait = Signal is null || context.Signal == PosixSignal.SIGHUP ? Grace : TimeSpan.Zero;
        Signal = context.Signal;
        _ = source.CancelAsync();

        // Results are safe at any instant, so there is no harm in leaving mid-way.
        new Thread(() =>
        {
            if (longWork is not null && wait > TimeSpan.Zero)
            {
                Thread.Sleep(SilentWait);
                Log.Line($"{longWork} Press Ctrl-C again to leave at once.");
            }

            Thread.Sleep(wait);
            Environment.Exit(ExitCode.Interrupted);
        })
        { IsBackground = true }.Start();
    }
}
