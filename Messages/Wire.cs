using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using WsnActors.Model;

namespace WsnActors.Messages;

/// <summary>The wire format: MessagePack arrays without names, and LZ4 over the payloads, which travel in parts.</summary>
/// <param name="defaults">Knows the keys of this process's protocols.</param>
internal sealed class Wire(Scenario defaults)
{
    /// <summary>Small enough that a heartbeat never waits long behind one.</summary>
    public const int PartBytes = 100_000;

    private static readonly MessagePackSerializerOptions Plain = StandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    private readonly MessagePackSerializerOptions payloads = StandardResolverAllowPrivate.Options
        .WithCompression(MessagePackCompression.Lz4BlockArray)
        .WithResolver(CompositeResolver.Create([new ScenarioFormatter(defaults)], [StandardResolverAllowPrivate.Instance]));

    public static byte[] Encode(IWireMessage message) => MessagePackSerializer.Serialize(message, Plain);

    public static IWireMessage Decode(byte[] bytes) => MessagePackSerializer.Deserialize<IWireMessage>(bytes, Plain);

    public byte[][] Pack<T>(T payload) => [.. MessagePackSerializer.Serialize(payload, payloads).Chunk(PartBytes)];

    public T Unpack<T>(List<byte[]> parts)
    {
        using var whole = new MemoryStream(parts.Sum(part => part.Length));
        parts.ForEach(part => whole.Write(part));
        return MessagePackSerializer.Deserialize<T>(whole.GetBuffer(), payloads);
    }

    /// <summary>A scenario travels as the TOML of its stated keys. A run's subregions share one, so the last is remembered.</summary>
    [ExcludeFormatterFromSourceGeneratedResolver]
    internal sealed class ScenarioFormatter(Scenario defaults) : IMessagePackFormatter<Scenario?>
    {
        private Tuple<string, Scenario>? last;

        public void Serialize(ref MessagePackWriter writer, Scenario? value, MessagePackSerializerOptions options) =>
            writer.Write((last = last is { } known && known.Item2 == value ? known : Tuple.Create(value!.StatedKeys(), value)).Item1);

        public Scenario Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            var (toml, known) = (reader.ReadString()!, last);
            return known?.Item1 == toml ? known.Item2 : (last = Tuple.Create(toml, defaults.WithStored(toml))).Item2;
        }
    }
}
