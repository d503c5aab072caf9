namespace WsnActors.Messages;

/// <summary>
/// A sensor's number in its patch, from 0, in deployment order. The sink comes after the sensors.
/// It is an enum, so that it costs no more than an integer and cannot be taken for another kind of index.
/// </summary>
internal enum PatchIndex
{
    None = -1,
}
