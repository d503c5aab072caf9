using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using WsnActors.Model;
using WsnActors.Results;

namespace WsnActors.Viewer;

/// <summary>Serves the debugger's embedded page and its read-only routes, on loopback. It opens no file but the results.</summary>
internal sealed class ViewerServer(RunPlace first, RunPair? pair) : IAsyncDisposable
{
    /// <summary>Fixed where possible, so that an address copied from the page works for a colleague.</summary>
    public const int UsualPort = 5870;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) } };

    private static readonly Dictionary<string, string> ContentTypes = new() { [".html"] = "text/html", [".css"] = "text/css", [".js"] = "text/javascript" };

    private static readonly Dictionary<string, Func<ViewRequest, object>> Routes = new()
    {
        ["/api/run"] = RunRoute.Describe,
        ["/api/frame"] = FrameRoute.At,
        ["/api/events"] = EventRoutes.Around,
        ["/api/find"] = EventRoutes.Find,
        ["/api/moment"] = EventRoutes.AtMoment,
        ["/api/radio"] = RadioRoute.Timeline,
        ["/api/sensor"] = SensorRoute.Inspect,
    };

    private readonly ConcurrentDictionary<string, ViewedField> fields = new();
    private WebApplication app = null!;

    public string Url => $"{app.Urls.Single()}/{(pair is null ? $"?run={first.Run}" : "pair.html")}";

    /// <param name="port">Null for the usual one, or any if that is taken.</param>
    /// <param name="pair">To show the run beside another.</param>
    public static async Task<ViewerServer> StartAsync(RunPlace run, int? port, RunPair? pair = null)
    {
        var server = new ViewerServer(run, pair);

        // A damaged or empty trace is better reported in the terminal than in a browser.
        server.Answer(RunRoute.Describe, QueryCollection.Empty);
        return await server.TryListenAsync(port ?? UsualPort) || (port is null && await server.TryListenAsync(0))
            ? server
            : throw new SimulationException($"Port {port} is in use or not allowed. Choose another with --port, or leave --port out.");
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task<bool> TryListenAsync(int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        app = builder.Build();
        app.Run(HandleAsync);
        try
        {
            await app.StartAsync();
            return true;
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            await app.DisposeAsync();
            return false;
        }
    }

    private async Task HandleAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src data:; frame-ancestors 'self'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        var path = request.Path.Value is null or "/" ? "/index.html" : request.Path.Value;

        // A foreign site can point its own name at 127.0.0.1, but its requests still carry that name.
        if (request.Host.Host is not ("127.0.0.1" or "localhost" or "[::1]"))
        {
            await Refuse(StatusCodes.Status403Forbidden, "Open the debugger as 127.0.0.1 or localhost.");
        }
        else if (!HttpMethods.IsGet(request.Method))
        {
            await Refuse(StatusCodes.Status405MethodNotAllowed, "The debugger only reads.");
        }
        else if (path == "/api/pair" && pair is not null)
        {
            await response.WriteAsJsonAsync(pair, Json);
        }
        else if (Routes.TryGetValue(path, out var route))
        {
            try
            {
                var answer = Answer(route, request.Query);
                response.ContentType = "application/json";
                await response.Body.WriteAsync(answer);
            }
            catch (Exception e) when (e is InputException or SimulationException)
            {
                await Refuse(StatusCodes.Status400BadRequest, e.Message);
            }
        }
        else if (typeof(ViewerServer).Assembly.GetManifestResourceStream("page" + path) is { } file)
        {
            response.ContentType = $"{ContentTypes[Path.GetExtension(path)]}; charset=utf-8";
            await file.CopyToAsync(response.Body);
        }
        else
        {
            await Refuse(StatusCodes.Status404NotFound, "There is nothing at this address.");
        }

        Task Refuse(int status, string error)
        {
            response.StatusCode = status;
            return response.WriteAsJsonAsync(new { error }, Json);
        }
    }

    // The file is opened for each request, so that an open page holds no lock against a sweep or a replay.
    // Mapping it makes up for starting with an empty cache.
    private byte[] Answer(Func<ViewRequest, object> route, IQueryCollection query)
    {
        var (location, usualRun) = pair is not null && query["side"] == "right" ? pair.Runs[1] : first;
        using var results = ResultsReader.Open(location);
        results.Database.Execute($"PRAGMA mmap_size = {int.MaxValue}");
        var trace = new Trace(results, (int)(ViewRequest.NumberIn(query, "run") ?? usualRun));
        var identity = $"{location} {trace.RunNumber} {trace.Count} {trace.LimitedTo} {trace.Fingerprint ?? trace.Failure + results.ScenarioText(trace.Run.Int("combination"))}";
        var viewed = fields.GetOrAdd(identity, _ => new ViewedField(trace.BuildNetwork()));
        return JsonSerializer.SerializeToUtf8Bytes(route(new ViewRequest(trace, viewed, query)), Json);
    }

    /// <summary>The command handles Ctrl-C itself.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
