using System.Text.Json.Serialization;

namespace WsnActors.Messages;

/// <summary>
/// A radio packet. Derive an immutable record for each kind that a protocol sends; its properties appear in traces.
/// One that crosses to another machine is copied field by field, so it must hold plain data.
/// </summary>
/// <param name="Type">The name under which the traffic is counted, such as INFO.</param>
/// <param name="Bits">The size that the radio charges for.</param>
#pragma warning disable MsgPack005 // PacketFormatter takes the place of a union.
public abstract record Packet([property: JsonIgnore] string Type, [property: JsonIgnore] int Bits);
#pragma warning restore MsgPack005
