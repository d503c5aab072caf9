using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;
using MessagePack;
using MessagePack.Formatters;
using WsnActors.Model;

namespace WsnActors.Messages;

/// <summary>
/// Copies a packet to another machine field by field, so that a protocol's records need no attributes and no special constructor.
/// MessagePack's own contractless mode goes by properties and constructors, and drops without a word what those do not show.
/// </summary>
/// <param name="protocolAssemblies">Beside plain data, only their types are made from what arrives.</param>
[ExcludeFormatterFromSourceGeneratedResolver]
internal sealed class PacketFormatter(IEnumerable<Assembly> protocolAssemblies) : IMessagePackFormatter<Packet?>
{
    private const int DeepestNesting = 64;

    private static readonly MessagePackSerializerOptions Untrusted = MessagePackSerializerOptions.Standard.WithSecurity(MessagePackSecurity.UntrustedData);
    private static readonly Type[] Collections = [typeof(List<>), typeof(HashSet<>), typeof(Dictionary<,>)];
    private static readonly Type[] Wrappers = [typeof(KeyValuePair<,>), typeof(ImmutableArray<>)];

    private readonly HashSet<Assembly> trusted = [.. protocolAssemblies, typeof(Point).Assembly];
    private readonly ConcurrentDictionary<Type, FieldInfo[]> fieldsByType = new();
    private readonly ConcurrentDictionary<string, Type> typesByName = new();

    public void Serialize(ref MessagePackWriter writer, Packet? value, MessagePackSerializerOptions options)
    {
        try
        {
            Write(ref writer, value, typeof(Packet), depth: 0);
        }
        catch (NotSupportedException e)
        {
            throw new SimulationException(
                $"{value!.Type} cannot cross to another worker: {e.Message} Use numbers, text, arrays, lists, sets, dictionaries and the plugin's own records, or pass --tiles 1.");
        }
    }

    public Packet Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) => (Packet)Read(ref reader, typeof(Packet), depth: 0)!;

    private static bool IsPlain(Type type) => type.IsPrimitive || type.IsEnum || type == typeof(string) || type == typeof(decimal) || type == typeof(TimeSpan);

    private static bool IsOneOf(Type[] definitions, Type type) => type.IsGenericType && definitions.Contains(type.GetGenericTypeDefinition());

    private static Type? ItemTypeOf(Type type) => type.IsSZArray ? type.GetElementType()
        : IsOneOf(Collections, type) ? type.GetInterface("ICollection`1")!.GenericTypeArguments[0]
        : null;

    private static void CheckDepth(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw new NotSupportedException($"it refers to itself, or is nested more than {DeepestNesting} deep.");
        }
    }

    // Each item takes at least a byte, so a false count cannot claim much memory.
    private static int ReadCount(ref MessagePackReader reader)
    {
        var count = reader.ReadInt32();
        return count <= reader.Sequence.Length - reader.Consumed ? count : throw new NotSupportedException("A packet has fewer items than it says.");
    }

    private void Write(ref MessagePackWriter writer, object? value, Type declared, int depth)
    {
        CheckDepth(depth);
        if (value is null)
        {
            writer.WriteNil();
            return;
        }

        var type = value.GetType();
        writer.Write(type == (Nullable.GetUnderlyingType(declared) ?? declared) ? "" : type.AssemblyQualifiedName);
        if (IsPlain(type))
        {
            MessagePackSerializer.Serialize(type, ref writer, value);
        }
        else if (ItemTypeOf(type) is { } itemType)
        {
            var items = ((IEnumerable)value).Cast<object?>().ToList();
            writer.Write(items.Count);
            foreach (var item in items)
            {
                Write(ref writer, item, itemType, depth + 1);
            }
        }
        else
        {
            foreach (var field in FieldsOf(type))
            {
                Write(ref writer, field.GetValue(value), field.FieldType, depth + 1);
            }
        }
    }

    private object? Read(ref MessagePackReader reader, Type declared, int depth)
    {
        CheckDepth(depth);
        if (reader.ReadString() is not { } name)
        {
            return null;
        }

        var type = name == "" ? Nullable.GetUnderlyingType(declared) ?? declared : typesByName.GetOrAdd(name, Find);
        if (!type.IsAssignableTo(Nullable.GetUnderlyingType(declared) ?? declared))
        {
            throw new NotSupportedException($"A packet holds a {type.Name} in place of a {declared.Name}.");
        }

        if (IsPlain(type))
        {
            return MessagePackSerializer.Deserialize(type, ref reader, Untrusted);
        }

        if (ItemTypeOf(type) is { } itemType)
        {
            var items = Array.CreateInstance(itemType, ReadCount(ref reader));
            for (var i = 0; i < items.Length; i++)
            {
                items.SetValue(Read(ref reader, itemType, depth + 1), i);
            }

            return type.IsArray ? items : Activator.CreateInstance(type, [items]);
        }

        var fields = FieldsOf(type);
        var value = RuntimeHelpers.GetUninitializedObject(type);
        foreach (var field in fields)
        {
            field.SetValue(value, Read(ref reader, field.FieldType, depth + 1));
        }

        return value;
    }

    // A plugin is loaded from its path, so its name alone would not find it.
    private Type Find(string name) => Type.GetType(
        name, wanted => AppDomain.CurrentDomain.GetAssemblies().FirstOrDefault(loaded => loaded.GetName().Name == wanted.Name), typeResolver: null, throwOnError: true)!;

    private FieldInfo[] FieldsOf(Type type) => fieldsByType.GetOrAdd(type, _ =>
    {
        var isTuple = type.IsValueType && type.IsAssignableTo(typeof(ITuple));
        var isAllowed = trusted.Contains(type.Assembly) || isTuple || IsOneOf(Wrappers, type);
        if (!isAllowed || type.IsArray || type.IsSubclassOf(typeof(Delegate)))
        {
            throw new NotSupportedException($"it holds a {type.Name}.");
        }

        var fields = new List<FieldInfo>();
        for (var level = type; level is not null; level = level.BaseType)
        {
            const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
            fields.AddRange(level.GetFields(Own).OrderBy(field => field.MetadataToken));
        }

        return [.. fields];
    });
}
