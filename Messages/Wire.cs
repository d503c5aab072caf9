using System.Buffers;
using System.Reflection;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using WsnActors.Model;

namespace WsnActors.Messages;

/// <summary>The wire format: MessagePack arrays without names, and LZ4 over the payloads, which travel in parts.</summary>
/// <param name="defaults">Knows the keys of this process's protocols.</param>
/// <param name="protocolAssemblies">Where their packets are declared.</param>
internal sealed class Wire(Scenario defaults, IEnumerable<Assembly> protocolAssemblies)
{
    /// <summary>Small enough that a heartbeat never waits long behind one, and that its copies stay out of .NET's heap of large objects.</summary>
    public const int PartBytes = 80_000;

    private const int MostExpansionOfLz4 = 256;

    private static readonly MessagePackSerializerOptions Plain = StandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    private readonly MessagePackSerializerOptions payloads = StandardResolverAllowPrivate.Options
        .WithCompression(MessagePackCompression.Lz4BlockArray)
        .WithResolver(CompositeResolver.Create([new ScenarioFormatter(defaults), new PacketFormatter(protocolAssemblies)], [StandardResolverAllowPrivate.Instance]));

    /// <summary>Trusts nothing in so many packed bytes. MessagePack's own limit on their unpacked size would refuse a large run's rows.</summary>
    public static MessagePackSecurity SecurityFor(int packedBytes)
    {
        var usual = MessagePackSecurity.UntrustedData;
        var mostBytes = (int)Math.Min(int.MaxValue, (long)packedBytes * MostExpansionOfLz4);
        return mostBytes <= usual.MaximumDecompressedSize ? usual : usual.WithMaximumDecompressedSize(mostBytes);
    }

    public static byte[] Encode(IWireMessage message) => MessagePackSerializer.Serialize(message, Plain);

    public static IWireMessage Decode(byte[] bytes) => MessagePackSerializer.Deserialize<IWireMessage>(bytes, Plain);

    /// <exception cref="SimulationException">It holds a packet that cannot be copied.</exception>
    public byte[] PackWhole(IPayload payload) => Explained(() => MessagePackSerializer.Serialize(payload, payloads));

    /// <exception cref="SimulationException">It is damaged, or holds a scenario or a packet that this process cannot make.</exception>
    public IPayload UnpackWhole(ReadOnlyMemory<byte> whole) =>
        Explained(() => MessagePackSerializer.Deserialize<IPayload>(whole, payloads.WithSecurity(SecurityFor(whole.Length))))
        ?? throw new SimulationException("It is a kind of message that this version does not know.");

    /// <summary>Writes all of a packet's content, as it would cross to another machine.</summary>
    /// <exception cref="SimulationException">It cannot be copied.</exception>
    public void Write(Packet packet, IBufferWriter<byte> target)
    {
        var writer = new MessagePackWriter(target);
        payloads.Resolver.GetFormatterWithVerify<Packet?>().Serialize(ref writer, packet, payloads);
        writer.Flush();
    }

    /// <exception cref="SimulationException">It holds a packet that cannot be copied.</exception>
    public byte[][] Pack(IPayload payload)
    {
        var whole = PackWhole(payload);
        return whole.Length <= PartBytes ? [whole] : [.. whole.Chunk(PartBytes)];
    }

    public IPayload Unpack(List<byte[]> parts)
    {
        var length = parts.Sum(part => part.Length);
        var buffer = ArrayPool<byte>.Shared.Rent(length);
        try
        {
            using var whole = new MemoryStream(buffer);
            parts.ForEach(part => whole.Write(part));
            return UnpackWhole(buffer.AsMemory(0, length));
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static T Explained<T>(Func<T> convert)
    {
        try
        {
            return convert();
        }
        catch (MessagePackSerializationException e)
        {
            throw new SimulationException(e.GetBaseException().Message);
        }
    }

    /// <summary>A scenario travels as the TOML of its stated keys. A run's tiles share one, so the last is remembered.</summary>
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
