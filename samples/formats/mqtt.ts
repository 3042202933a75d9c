// MQTT's control packets, after the OASIS standard "MQTT Version 3.1.1", chapters 2 and 3.
import { layout } from "nocopy";
import type { Bits, Bytes, Const, Enum, Flag, If, Layout, List, NoCopy } from "nocopy";
import type { Sized, Str, Switch, u8, u16, Varint } from "nocopy";

export interface MqttPacket extends NoCopy<"big"> {
  type: Enum<PacketType, Bits<4>>;
  /** These three are PUBLISH's. Other packets have zeroes, but `qos` is 1 in PUBREL, SUBSCRIBE and UNSUBSCRIBE. */
  isDuplicate: Flag;
  qos: Enum<Qos, Bits<2>>;
  retain: Flag;
  body: Sized<Switch<"type", Bodies>, Varint<Bits<28>>>;
}

export enum PacketType {
  Connect = 1,
  ConnAck,
  Publish,
  PubAck,
  PubRec,
  PubRel,
  PubComp,
  Subscribe,
  SubAck,
  Unsubscribe,
  UnsubAck,
  PingReq,
  PingResp,
  Disconnect,
}

export interface Bodies {
  [PacketType.Connect]: Connect;
  [PacketType.ConnAck]: ConnAck;
  [PacketType.Publish]: Publish;
  [PacketType.PubAck]: Ack;
  [PacketType.PubRec]: Ack;
  [PacketType.PubRel]: Ack;
  [PacketType.PubComp]: Ack;
  [PacketType.Subscribe]: Subscribe;
  [PacketType.SubAck]: SubAck;
  [PacketType.Unsubscribe]: Unsubscribe;
  [PacketType.UnsubAck]: Ack;
  [PacketType.PingReq]: Bytes<0>;
  [PacketType.PingResp]: Bytes<0>;
  [PacketType.Disconnect]: Bytes<0>;
}

export type Qos = 0 | 1 | 2;
type Text = Str<u16>;

export interface Connect extends NoCopy<"big"> {
  protocol: Const<"MQTT", Text>;
  level: Const<4, u8>;
  hasUserName: Flag;
  hasPassword: Flag;
  willRetain: Flag;
  willQos: Enum<Qos, Bits<2>>;
  hasWill: Flag;
  cleanSession: Flag;
  reserved: Const<0, Bits<1>>;
  keepAliveSeconds: u16;
  clientId: Text;
  will?: If<"hasWill", Will>;
  userName?: If<"hasUserName", Text>;
  password?: If<"hasPassword", Bytes<u16>>;
}

export interface Will extends NoCopy<"big"> {
  topic: Text;
  message: Bytes<u16>;
}

export enum ReturnCode {
  Accepted,
  WrongVersion,
  IdentifierRejected,
  ServerUnavailable,
  BadUserNameOrPassword,
  NotAuthorized,
}

export interface ConnAck extends NoCopy<"big"> {
  reserved: Const<0, Bits<7>>;
  sessionPresent: Flag;
  returnCode: Enum<ReturnCode, u8>;
}

export interface Publish extends NoCopy<"big"> {
  topic: Text;
  packetId?: If<"$parent.qos > 0", u16>;
  payload: Bytes;
}

export interface Ack extends NoCopy<"big"> {
  packetId: u16;
}

export interface Subscribe extends NoCopy<"big"> {
  packetId: u16;
  subscriptions: List<Subscription>;
}

export interface Subscription extends NoCopy<"big"> {
  filter: Text;
  qos: Enum<Qos, u8>;
}

export interface SubAck extends NoCopy<"big"> {
  packetId: u16;
  /** 0x80 is a refusal. */
  granted: List<Enum<Qos | 0x80, u8>>;
}

export interface Unsubscribe extends NoCopy<"big"> {
  packetId: u16;
  filters: List<Text>;
}

export const mqttPacket: Layout<MqttPacket> = layout<MqttPacket>();
