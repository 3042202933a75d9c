// gzip, after RFC 1952, section 2.3.
import { layout } from "nocopy";
import type { Bits, Bytes, Const, CStr, Flag, If, Layout, List, NoCopy, Open } from "nocopy";
import type { Sized, Str, u8, u16, u32 } from "nocopy";

/**
 * Only inflating finds where a member's data ends. So in a file of several members, `deflated` runs on through
 * the later ones, and the trailer is that of the last.
 */
export interface Gzip extends NoCopy<"little"> {
  magic: Const<0x8b1f, u16>;
  method: Const<8, u8>;
  isText: Flag;
  hasHeaderCrc: Flag;
  hasExtra: Flag;
  hasName: Flag;
  hasComment: Flag;
  reserved: Const<0, Bits<3>>;
  /** Seconds since 1970, or 0 for none. */
  modified: u32;
  effort: Open<Effort, u8>;
  system: Open<System, u8>;
  extra?: If<"hasExtra", Sized<List<Subfield>, u16>>;
  name?: If<"hasName", CStr<"latin1">>;
  comment?: If<"hasComment", CStr<"latin1">>;
  /** The low half of the CRC-32 of the bytes before it. */
  headerCrc?: If<"hasHeaderCrc", u16>;
  deflated: Bytes<"$rest - 8">;
  /** This and `size` are of the inflated data. */
  crc: u32;
  /** Modulo 2^32. */
  size: u32;
}

export interface Subfield extends NoCopy<"little"> {
  id: Str<2, "latin1">;
  data: Bytes<u16>;
}

export enum Effort {
  Smallest = 2,
  Fastest = 4,
}

export enum System {
  Fat = 0,
  Unix = 3,
  Macintosh = 7,
  Ntfs = 11,
  Unknown = 255,
}

export const gzip: Layout<Gzip> = layout<Gzip>();
