// An Ethernet frame, and through its payload everything in it.
//
// A `Sized` is not looked into until it is read. So a packet reads as far as it is sound, and the access that
// reaches a cut or malformed header throws. Every byte belongs to a field, so a decoded frame encodes back exactly.
import type { Bits, Bytes, Flag, If, NoCopy, Open, Sized, Switch, u16, u24 } from "nocopy";
import type { Ip, Ipv6 } from "./ip.js";

export enum EtherType {
  /** Stands for every `type` up to 1500, which is then a length. */
  Ieee8023 = 0,
  Ipv4 = 0x0800,
  Arp = 0x0806,
  Vlan = 0x8100,
  Ipv6 = 0x86dd,
  /** IEEE 802.1ad: the tag that a provider puts outside the customer's. */
  ServiceVlan = 0x88a8,
  OldServiceVlan = 0x9100,
}

/** A smaller `type` is a length, or means nothing. */
export function isEtherType(type: number): boolean {
  return type >= 0x0600;
}

/** What follows a field named `type`. */
export type EtherPayload = Sized<
  Switch<
    "type <= 1500 ? 0 : type",
    {
      [EtherType.Ieee8023]: Ieee8023;
      /** Wireshark goes by the packet's own version here, and so do we. */
      [EtherType.Ipv4]: Ip;
      [EtherType.Ipv6]: Ipv6;
      [EtherType.Vlan]: Vlan;
      [EtherType.ServiceVlan]: Vlan;
      [EtherType.OldServiceVlan]: Vlan;
      default: Bytes;
    }
  >,
  "$rest"
>;

export interface Ethernet extends NoCopy<"big"> {
  destination: Bytes<6>;
  source: Bytes<6>;
  type: Open<EtherType, u16>;
  payload: EtherPayload;
}

/** IEEE 802.1Q. */
export interface Vlan extends NoCopy<"big"> {
  priority: Bits<3>;
  dropEligible: Flag;
  id: Bits<12>;
  type: Open<EtherType, u16>;
  payload: EtherPayload;
}

export interface Ieee8023 extends NoCopy<"big"> {
  data: Sized<Switch<"$rest >= 8", { true: Snap; false: Bytes }>, "min($parent.type, $rest)">;
  padding: Bytes;
}

/** IEEE 802.2 LLC with a SNAP extension. Its `type` is Ethernet's for the organizations of RFC 1042 and 802.1H. */
export interface Snap extends NoCopy<"big"> {
  llc: u24;
  organization: u24;
  type: Open<EtherType, u16>;
  payload?: If<"llc == 0xaaaa03 && (organization == 0 || organization == 0xf8)", EtherPayload>;
  otherData: Bytes;
}
