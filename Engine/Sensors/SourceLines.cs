using System.Diagnostics;
using System.Reflection;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace WsnActors.Engine;

/// <summary>Finds where in its own source a protocol was when an exception struck.</summary>
internal static class SourceLines
{
    /// <param name="callback">The protocol's method that was called, if it is known.</param>
    /// <returns>Words to follow a verb, with a space before them; empty if nothing is known.</returns>
    public static string Of(Exception? cause, Assembly own, MethodBase? callback)
    {
        var frames = cause is null ? [] : new StackTrace(cause, fNeedFileInfo: true).GetFrames();
        var frame = Array.Find(frames, each => each.GetMethod()?.Module.Assembly == own);
        if (frame?.GetFileName() is { } file)
        {
            return $" at {file}, line {frame.GetFileLineNumber()}";
        }

        // Optimized code leaves no frame of a method that ends in the call that threw.
        if ((frame?.GetMethod() ?? callback) is not { } method)
        {
            return "";
        }

        var symbols = $"{method.Module.Assembly.GetName().Name}.pdb";
        return SpanOf(method) ?? $" in {method.DeclaringType?.Name}.{method.Name} (with {symbols} beside the plugin, this names the file and line)";
    }

    private static string? SpanOf(MethodBase method)
    {
        var path = method.Module.Assembly.Location;
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            if (!image.TryOpenAssociatedPortablePdb(path, name => File.Exists(name) ? File.OpenRead(name) : null, out var symbols, out _))
            {
                return null;
            }

            using (symbols)
            {
                var reader = symbols!.GetMetadataReader();
                var debugging = reader.GetMethodDebugInformation(MetadataTokens.MethodDefinitionHandle(method.MetadataToken));
                var points = debugging.GetSequencePoints().Where(point => !point.IsHidden).ToList();
                if (points.Count == 0)
                {
                    return null;
                }

                var (first, last) = (points.Min(point => point.StartLine), points.Max(point => point.EndLine));
                var lines = first == last ? $"line {first}" : $"in a last call of lines {first} to {last}";
                return $" at {reader.GetString(reader.GetDocument(points[0].Document).Name)}, {lines}";
            }
        }
        catch (Exception e) when (e is IOException or BadImageFormatException or ArgumentException)
        {
            return null;
        }
    }
}
