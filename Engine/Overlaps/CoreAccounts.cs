using MessagePack;
using WsnActors.Messages;

namespace WsnActors.Engine;

/// <summary>Takes a core's part out of its tile's account of a round, and packs it.</summary>
/// <param name="mayEndAnyRound">The run may be cut short, so each report needs its whole ledger.</param>
internal sealed class CoreAccounts(Patch patch, Attendance attendance, bool mayEndAnyRound)
{
    private static readonly MessagePackSerializerOptions Compressed = ReportTape.Options.WithCompression(MessagePackCompression.Lz4BlockArray);

    private readonly ReportTape.Writer tape = new(patch);
    private bool mayBeLastRound;

    public static CoreAccount Unpack(byte[] packed) =>
        MessagePackSerializer.Deserialize<CoreAccount>(packed, Compressed.WithSecurity(Wire.SecurityFor(packed.Length)));

    public void StartRound(int round)
    {
        tape.Clear();
        mayBeLastRound = mayEndAnyRound || round == patch.Rules.Plan.LastRound;
    }

    public void Add(SensorReport report)
    {
        attendance.Note(report);
        if (!patch.IsInMargin(report.Sensor))
        {
            tape.Add(report, hasWholeLedger: mayBeLastRound || !attendance.CanTakePart(report.Sensor));
        }
    }

    /// <param name="account">The rest of the round.</param>
    public byte[] Pack(RoundAccount account)
    {
        var ofCore = new CoreAccount(tape.InDeploymentOrder(), tape.Tallies, LossesOf(account), account.Delays, attendance.IsAnyoneLeft);
        return MessagePackSerializer.Serialize(ofCore, Compressed);
    }

    private LossTally[] LossesOf(RoundAccount account)
    {
        var losses = account.Losses.Where(loss => !patch.IsInMargin(loss.Sensor)).Select(InDeployment);
        if (patch.Rules.Plan.KeepsDetail)
        {
            return [.. losses];
        }

        // A summary does not say who missed a packet.
        return [.. losses.GroupBy(loss => loss.Type).Select(Merged)];

        static LossTally Merged(IEnumerable<LossTally> same)
        {
            var earliest = same.MinBy(loss => (loss.FirstAt, loss.First));
            return earliest with { Count = same.Sum(loss => loss.Count) };
        }
    }

    private LossTally InDeployment(LossTally loss) => loss with
    {
        Sensor = (PatchIndex)patch.IdOf(loss.Sensor).Index,
        First = loss.First with { Sender = (PatchIndex)patch.IdOf(loss.First.Sender).Index },
    };
}
