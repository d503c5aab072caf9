using System.Buffers;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using WsnActors.Messages;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// A core's reports of one round, in deployment order. The run must add up all the field's in that order, so they wait for the last tile.
/// A tape leaves out what follows from the round before, and names each tally of traffic by a number, since most are alike.
/// </summary>
internal static class ReportTape
{
    public static MessagePackSerializerOptions Options { get; } = StandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    private static class Format<T>
    {
        private static readonly IMessagePackFormatter<T> Formatter = Options.Resolver.GetFormatterWithVerify<T>();

        public static void Write(ref MessagePackWriter writer, T value) => Formatter.Serialize(ref writer, value, Options);

        public static T Read(ref MessagePackReader reader) => Formatter.Deserialize(ref reader, Options);
    }

    /// <summary>Takes the reports in any order.</summary>
    internal sealed class Writer(Patch patch)
    {
        private readonly ArrayBufferWriter<byte> buffer = new();
        private readonly ArrayBufferWriter<byte> ordered = new();
        private readonly PatchArray<(int Start, int Length)> places = new(patch.Size);
        private readonly OrderedDictionary<TrafficTally, bool> tallies = [];

        public TrafficTally[] Tallies => [.. tallies.Keys];

        public void Clear()
        {
            buffer.ResetWrittenCount();
            Array.Clear(places.Items);
            tallies.Clear();
        }

        /// <param name="hasWholeLedger">Otherwise only the charge is written, which is all that a round's sums need unless sensors harvest.</param>
        public void Add(SensorReport report, bool hasWholeLedger)
        {
            var start = buffer.WrittenCount;
            var writer = new MessagePackWriter(buffer);
            var entry = report.Entry;
            writer.Write((byte)entry.State);
            writer.Write(entry.Mode);
            writer.Write(entry.Leader ?? -1);
            writer.Write(report.Led);
            writer.Write(report.DecidedAt ?? -1);
            if (hasWholeLedger)
            {
                Format<Ledger>.Write(ref writer, report.Ledger);
            }
            else
            {
                writer.Write(report.Ledger.RemainingJ);
            }

            Format<SolverTally?>.Write(ref writer, report.Solver.Decisions == 0 ? null : report.Solver);
            Format<RadioTime?>.Write(ref writer, report.Radio);
            Format<RecordedValue[]?>.Write(ref writer, report.Recorded);
            writer.Write(report.Traffic.Length);
            foreach (var tally in report.Traffic)
            {
                tallies.TryAdd(tally, true, out var number);
                writer.Write(number);
            }

            writer.Flush();
            places[report.Sensor] = (start, buffer.WrittenCount - start);
        }

        /// <summary>Valid until the next call.</summary>
        public ReadOnlyMemory<byte> InDeploymentOrder()
        {
            ordered.ResetWrittenCount();
            var writer = new MessagePackWriter(ordered);
            var latestSensor = 0;
            foreach (var sensor in patch.Sensors.Where(sensor => places[sensor].Length > 0))
            {
                writer.Write(patch.IdOf(sensor).Index - latestSensor);
                writer.WriteRaw(buffer.WrittenSpan.Slice(places[sensor].Start, places[sensor].Length));
                latestSensor = patch.IdOf(sensor).Index;
            }

            writer.Flush();
            return ordered.WrittenMemory;
        }
    }

    internal sealed class Reader
    {
        private readonly TrafficTally[] tallies;
        private ReadOnlyMemory<byte> rest;

        public Reader(CoreAccount account)
        {
            tallies = account.Tallies;
            rest = account.Reports;
            var reader = new MessagePackReader(rest);
            GoToNext(ref reader);
        }

        /// <summary>Whose report comes next; -1 at the end.</summary>
        public int NextSensor { get; private set; }

        /// <param name="startJ">What the sensor had left after its last report.</param>
        public SensorReport Read(double startJ)
        {
            var reader = new MessagePackReader(rest);
            var state = (SensorState)reader.ReadByte();
            var mode = reader.ReadByte();
            var leader = reader.ReadInt32();
            var led = reader.ReadBoolean();
            var decidedAt = reader.ReadInt64();
            var hasWholeLedger = reader.NextMessagePackType == MessagePackType.Array;
            var ledger = hasWholeLedger ? Format<Ledger>.Read(ref reader) : default(Ledger) with { RemainingJ = reader.ReadDouble() };
            var solver = Format<SolverTally?>.Read(ref reader) ?? default;
            var radio = Format<RadioTime?>.Read(ref reader);
            var recorded = Format<RecordedValue[]?>.Read(ref reader);
            var traffic = ReadTraffic(ref reader);
            var entry = new ScheduleEntry(NextSensor, state, leader < 0 ? null : leader, startJ) { Mode = mode };
            var report = new SensorReport((PatchIndex)NextSensor, entry, led, decidedAt < 0 ? null : decidedAt, ledger, solver, traffic, radio)
            {
                Recorded = recorded,
            };
            GoToNext(ref reader);
            return report;
        }

        private TrafficTally[] ReadTraffic(ref MessagePackReader reader)
        {
            var count = reader.ReadInt32();
            if (count > rest.Length)
            {
                throw new MessagePackSerializationException("A report is longer than its tape.");
            }

            var traffic = new TrafficTally[count];
            for (var place = 0; place < count; place++)
            {
                traffic[place] = tallies[reader.ReadInt32()];
            }

            return traffic;
        }

        private void GoToNext(ref MessagePackReader reader)
        {
            NextSensor = reader.End ? -1 : NextSensor + reader.ReadInt32();
            rest = rest[(int)reader.Consumed..];
        }
    }
}
