using MessagePack;

namespace WsnActors.Model;

/// <summary>A run's rows, made where it ran, so that the process that stores them has only to bind their cells.</summary>
/// <param name="Tables">For each table, the cells of its rows in blocks.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PackedRun([property: Key(0)] List<List<byte[]>> Tables);
