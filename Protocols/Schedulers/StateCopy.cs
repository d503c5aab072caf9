using System.Collections.Concurrent;
using System.Reflection;

namespace WsnActors.Actors;

/// <summary>
/// Copies a scheduler's state with all that it refers to. After a loss a subregion can have two leaders,
/// and neither may see what the other changes.
/// </summary>
internal sealed class StateCopy
{
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Func<object, object> ShallowCopy =
        typeof(object).GetMethod(nameof(MemberwiseClone), OwnFields)!.CreateDelegate<Func<object, object>>();

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> ReferringFields = new();

    private readonly Dictionary<object, object> copies = new(ReferenceEqualityComparer.Instance);

    /// <summary>Copies that still refer to the originals. A queue, since recursion would overflow on a long chain.</summary>
    private readonly Queue<object> unfinished = new();

    public static object? Of(object? state)
    {
        var copying = new StateCopy();
        var copy = copying.CopyOf(state);
        while (copying.unfinished.TryDequeue(out var next))
        {
            copying.ReplaceParts(next);
        }

        return copy;
    }

    /// <summary>A shallow copy of such a value is a whole one.</summary>
    private static bool IsPlain(Type type) =>
        type.IsPrimitive || type.IsEnum || type.IsPointer || type == typeof(string) || (type.IsValueType && FieldsOf(type).Length == 0);

    private static FieldInfo[] FieldsOf(Type type) => ReferringFields.GetOrAdd(type, static type =>
    {
        var inherited = type.BaseType is { } parent ? FieldsOf(parent) : [];
        return [.. inherited, .. type.GetFields(OwnFields).Where(field => !IsPlain(field.FieldType))];
    });

    /// <summary>What never changes is shared. Comparers must be, since collections know theirs by identity.</summary>
    private static bool IsShared(object value) =>
        value is Delegate or MemberInfo or Model.Scenario or System.Collections.IEqualityComparer or IEqualityComparer<string>;

    private object? CopyOf(object? original)
    {
        if (original is null || IsPlain(original.GetType()) || IsShared(original))
        {
            return original;
        }

        if (copies.TryGetValue(original, out var copy))
        {
            return copy;
        }

        CheckKeys(original);
        copy = ShallowCopy(original);
        if (original.GetType().IsValueType)
        {
            // It is stored by value, so it must be finished first.
            ReplaceParts(copy);
        }
        else
        {
            copies[original] = copy;
            unfinished.Enqueue(copy);
        }

        return copy;
    }

    // A copied key would have another hash code, and never be found again.
    private static void CheckKeys(object value)
    {
        var type = value.GetType();
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        if (definition != typeof(Dictionary<,>) && definition != typeof(HashSet<>))
        {
            return;
        }

        var key = type.GenericTypeArguments[0];
        if (key.GetMethod(nameof(GetHashCode), [])?.DeclaringType == typeof(object))
        {
            throw new Model.InputException(
                $"The state has a set or dictionary whose keys are of type {key.Name}, and such keys cannot be copied to the next leader. "
                + "Use numbers, text, ids or records as keys.");
        }
    }

    private void ReplaceParts(object copy)
    {
        if (copy is Array array)
        {
            ReplaceItems(array);
            return;
        }

        foreach (var field in FieldsOf(copy.GetType()))
        {
            field.SetValue(copy, CopyOf(field.GetValue(copy)));
        }
    }

    private void ReplaceItems(Array array)
    {
        if (IsPlain(array.GetType().GetElementType()!))
        {
            return;
        }

        var indices = new int[array.Rank];
        for (var item = 0; item < array.Length; item++)
        {
            var rest = item;
            for (var dimension = array.Rank - 1; dimension >= 0; dimension--)
            {
                (rest, indices[dimension]) = Math.DivRem(rest, array.GetLength(dimension));
            }

            array.SetValue(CopyOf(array.GetValue(indices)), indices);
        }
    }
}
