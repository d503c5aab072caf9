using System.Text.Json;
using WsnActors.Bridge;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>Writes the members of a call's result.</summary>
internal delegate void Answer(Utf8JsonWriter json);

/// <summary>Answers another program's calls, one after another. When that program closes the pipe, the call under way is cancelled.</summary>
/// <param name="simulations">Is made during a call, so that a plugin which cannot be loaded gives an answer like any other error.</param>
internal sealed class Server(LineChannel channel, Lazy<SimulationCalls> simulations)
{
    /// <summary>For a cancelled sweep to store its finished runs.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly EpisodeCalls episodes = new();
    private Task latest = Task.CompletedTask;

    public async Task RunAsync(CancellationToken interruption)
    {
        Log.Listener = text => channel.Write(json => json.WriteString("log", text));
        ProgressDisplay.Listener = ShowProgress;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        var cancellation = ending.Token;
        var reading = Task.Factory.StartNew(
            () => ReadCalls(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await Task.WhenAny(reading, Task.Delay(Timeout.Infinite, interruption));
        await ending.CancelAsync();
        await Task.WhenAny(latest, Task.Delay(Grace, CancellationToken.None));
        interruption.ThrowIfCancellationRequested();
        await reading;
    }

    private static void WriteError(Exception problem, Utf8JsonWriter json)
    {
        var (kind, text) = problem switch
        {
            BadMessage => ("input", problem.Message),
            InputException => ("input", Problems.Describe(problem)),
            OperationCanceledException => ("cancelled", "The call was cancelled, since its caller has closed the pipe."),
            _ => ("failure", Problems.Describe(problem)),
        };
        json.WriteString("error", text);
        json.WriteString("kind", kind);
    }

    private void ReadCalls(CancellationToken cancellation)
    {
        try
        {
            while (channel.TryReadLine(out var line))
            {
                if (!line.IsEmpty)
                {
                    var call = LineChannel.Parse(line);
                    latest.Wait(CancellationToken.None);
                    latest = AnswerAsync(call, cancellation);
                }
            }
        }
        catch (BadMessage problem)
        {
            throw new InputException(problem.Message);
        }
    }

    private async Task AnswerAsync(JsonElement? call, CancellationToken cancellation)
    {
        try
        {
            var answer = await DispatchAsync(call ?? throw new BadMessage("A call must be a JSON object on one line."), cancellation);
            TryWrite(json =>
            {
                json.WriteStartObject("result");
                answer(json);
                json.WriteEndObject();
            });
        }
        catch (Exception problem)
        {
            TryWrite(json => WriteError(problem, json));
        }
    }

    // Long calls leave this thread free to notice that the pipe has closed.
    private Task<Answer> DispatchAsync(JsonElement call, CancellationToken cancellation) => call.Text("call") switch
    {
        "step" => episodes.StepAsync(call),
        "reset" => episodes.ResetAsync(call),
        "site" => Task.FromResult(episodes.Site(call)),
        "environment" => Task.Run(() => episodes.Prepare(call)),
        "hello" => Task.Run(() => simulations.Value.Hello(call)),
        "run" => Task.Run(() => simulations.Value.RunAsync(call, cancellation)),
        "sweep" => Task.Run(() => simulations.Value.SweepAsync(call, cancellation)),
        "covers" => Task.Run(() => simulations.Value.CoversAsync(call, cancellation)),
        "table" => Task.Run(() => ResultCalls.Table(call)),
        "geojson" => Task.Run(() => ResultCalls.GeoJson(call)),
        "summary" => Task.Run(() => ResultCalls.Summary(call)),
        "report" => Task.Run(() => ResultCalls.WriteReport(call)),
        _ => throw JsonReading.Unexpected(call.Required("call"), "call", "one of those that the line protocol lists"),
    };

    private void ShowProgress(double? share, string text) => TryWrite(json =>
    {
        json.WriteString("progress", text);
        json.WritePropertyName("share");
        json.WriteValue(share);
    });

    private void TryWrite(Action<Utf8JsonWriter> writeMembers)
    {
        try
        {
            channel.Write(writeMembers);
        }
        catch (IOException)
        {
            // The caller is gone, and the reading thread is about to notice.
        }
    }
}
