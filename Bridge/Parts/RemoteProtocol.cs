using System.Text.Json;
using WsnActors.Actors;
using WsnActors.Engine;
using WsnActors.Model;

namespace WsnActors.Bridge;

/// <summary>A whole protocol in another process. Each tile borrows a process, which holds the state of its sensors.</summary>
internal sealed class RemoteProtocol(RemotePlugin plugin, JsonElement declared) : Protocol, IRemoteProtocol
{
    private readonly int shortestPacketBits = declared.Optional("shortest_packet_bits")?.AsWhole("shortest_packet_bits") ?? 1;
    private readonly double slotSeconds = declared.OptionalNumber("slot_seconds") ?? 0;

    public override string Name { get; } = Declarations.NameOf(declared);

    public override string Description { get; } = Declarations.DescriptionOf(declared) ?? "";

    public override bool IsLocalized { get; } = declared.Flag("localized");

    public override bool CrossesBorders { get; } = declared.Flag("crosses_borders");

    public override bool IsCentralized { get; } = declared.Flag("centralized");

    public override bool ActsWhileComputing { get; } = declared.Flag("acts_while_computing");

    public override bool ActsWhileSensing { get; } = declared.Flag("acts_while_sensing");

    public override bool DeliversReports { get; } = declared.Flag("delivers_reports");

    public override CoverageGoals DecidesFor { get; } = Declarations.GoalsOf(declared);

    public override IReadOnlyList<ScenarioKey> Keys { get; } = Declarations.KeysOf(declared);

    public IRemotePlugin Plugin => plugin;

    /// <summary>The callbacks that it has. Others need not cross the pipe.</summary>
    public HashSet<string> Callbacks { get; } = [.. declared.Texts("callbacks")];

    public override int ShortestPacketBits(Scenario scenario) => shortestPacketBits;

    public override double SlotSeconds(Scenario scenario) => slotSeconds;

    public override SensorLogic CreateLogic(ISensor sensor) => throw new NotSupportedException("Its tile makes the logic.");

    public IRemoteSensors OpenTile(CancellationToken cancellation) => new RemoteTile(this, plugin, cancellation);
}
