using System.Text.Json;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Writes events as text, JSON Lines, a Perfetto trace or a ShiViz log.</summary>
/// <param name="roundSeconds">Turns a time in its round into a time in the run.</param>
internal sealed class TraceFormats(int run, double roundSeconds, IEnumerable<StoredEvent> events, Stream output)
{
    /// <summary>Written by <see cref="Pcap"/>.</summary>
    public const string PcapName = "pcap";

    public static readonly string[] Names = ["text", "jsonl", "perfetto", "shiviz", PcapName];

    /// <summary>Events take no simulated time, but Perfetto ties arrows to slices, so a sensor's simultaneous events are laid end to end.</summary>
    private const decimal SliceMicroseconds = 0.1m;

    private static readonly JsonSerializerOptions Json = new() { Encoder = TableFormats.JsonOptions.Encoder };

    public void Write(string format)
    {
        if (format == "jsonl")
        {
            WriteJsonLines();
            return;
        }

        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        foreach (var line in format switch { "perfetto" => Perfetto(), "shiviz" => ShiViz(), _ => Text() })
        {
            text.WriteLine(line);
        }
    }

    private decimal Seconds(StoredEvent e) => ((e.Round - 1) * (decimal)roundSeconds) + (e.TimeNs / 1e9m);

    private IEnumerable<string> Text() => events.Select(e => Wording.Printable(
        $"#{e.Number,-7} {Seconds(e),12:0.000000} s  round {e.Round}  subregion {e.Subregion}  sensor {e.Sensor} {e.Text}{(e.Cause is null ? "" : $"  (cause #{e.Cause})")}"));

    private void WriteJsonLines() => TableFormats.WriteJsonLines(
        new Rows(
            ["run", "event", "round", "time_s", "subregion", "phase", "kind", "sensor", "peer", "type", "origin", "hops", "bits", "energy_j", "battery_j", "cause", "detail"],
            events.Select(e => (IReadOnlyList<object?>)[
                run, e.Number, e.Round, (double)Seconds(e), e.Subregion, StoredEvent.NameOf(e.Phase), StoredEvent.NameOf(e.Kind),
                e.Sensor, e.Peer, e.Type, e.Origin, e.Hops, e.Bits, e.EnergyJ, e.BatteryJ, e.Cause, e.Detail])),
        output);

    /// <summary>Chrome's trace event format: a process for each subregion, a thread for each sensor, a flow for each reception and loss.</summary>
    private IEnumerable<string> Perfetto()
    {
        var threads = new Dictionary<string, (int Tid, decimal FreeFrom)>();
        var sends = new Dictionary<long, (int Tid, decimal Start)>();
        var (subregions, round) = (new HashSet<int>(), 0);
        yield return $$$"""{"displayTimeUnit":"ns","traceEvents":[{"ph":"M","name":"process_name","pid":0,"args":{"name":"run {{{run}}}"}}""";
        foreach (var e in events)
        {
            var pid = e.Subregion;
            if (subregions.Add(pid))
            {
                yield return Entry(new { ph = "M", name = "process_name", pid, args = new { name = $"subregion {pid}" } });
            }

            if (!threads.TryGetValue(e.Sensor, out var thread))
            {
                // Above the process ids, since a thread that shares its process's id counts as its main one.
                thread = (Limits.Subregions + 1 + threads.Count, 0);
                yield return Entry(new { ph = "M", name = "thread_name", pid, tid = thread.Tid, args = new { name = $"sensor {e.Sensor}" } });
            }

            var (tid, ts) = (thread.Tid, Math.Max(Seconds(e) * 1e6m, thread.FreeFrom));
            threads[e.Sensor] = (tid, ts + SliceMicroseconds);
            var kind = StoredEvent.NameOf(e.Kind);
            yield return Entry(new
            {
                ph = "X",
                name = $"{kind} {e.Type}".TrimEnd(),
                cat = kind,
                pid,
                tid,
                ts,
                dur = SliceMicroseconds,
                args = new { @event = e.Number, round = e.Round, text = e.Text, battery_j = e.BatteryJ },
            });

            if (round != e.Round)
            {
                (round, sends) = (e.Round, []);
            }

            if (e.Kind == EventKind.Send)
            {
                sends[e.Number] = (tid, ts);
            }
            else if (e.Kind is EventKind.Receive or EventKind.Loss && sends.TryGetValue(e.Cause ?? 0, out var send))
            {
                yield return Entry(new { ph = "s", id = e.Number, name = e.Type, cat = "packet", pid, tid = send.Tid, ts = send.Start + (SliceMicroseconds / 2) });
                yield return Entry(new { ph = "f", bp = "e", id = e.Number, name = e.Type, cat = "packet", pid, tid, ts = ts + (SliceMicroseconds / 2) });
            }
        }

        yield return "]}";

        static string Entry(object entry) => "," + JsonSerializer.Serialize(entry, Json);
    }

    /// <summary>Clocks count the events that are written, since ShiViz wants each host's own count to rise by exactly one.</summary>
    private IEnumerable<string> ShiViz()
    {
        var clocks = new Dictionary<string, Dictionary<string, long>>();
        var (sends, round) = (new Dictionary<long, KeyValuePair<string, long>[]>(), 0);
        yield return @"(?<host>\S+) (?<clock>\{[^}]*\}) (?<event>.*)";
        yield return "";
        foreach (var e in events)
        {
            if (round != e.Round)
            {
                (round, sends) = (e.Round, []);
            }

            var host = Uri.EscapeDataString(e.Sensor);
            var clock = clocks.TryGetValue(host, out var known) ? known : clocks[host] = [];
            foreach (var (other, count) in e.Kind == EventKind.Receive ? sends.GetValueOrDefault(e.Cause ?? 0, []) : [])
            {
                clock[other] = Math.Max(clock.GetValueOrDefault(other), count);
            }

            clock[host] = clock.GetValueOrDefault(host) + 1;
            if (e.Kind == EventKind.Send)
            {
                sends[e.Number] = [.. clock];
            }

            yield return $"{host} {JsonSerializer.Serialize(clock)} {Wording.Printable($"#{e.Number} round {e.Round}: {e.Text}")}";
        }
    }
}
