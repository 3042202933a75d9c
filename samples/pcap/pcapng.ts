// The pcapng file format: blocks, in sections. Each section's header shows its byte order.
import type { Bits, Bytes, Const, Flag, If, List, NoCopy, Open, Pad, Sized, Switch } from "nocopy";
import type { i64, u16, u32, Until } from "nocopy";
import type { Ethernet } from "./ethernet.js";

export enum BlockType {
  /** The same in both byte orders. */
  SectionHeader = 0x0a0d0d0a,
  InterfaceDescription = 1,
  ObsoletePacket = 2,
  SimplePacket = 3,
  EnhancedPacket = 6,
}

export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

/** A file whose sections share one byte order. `Frame` is the link layer, or `Bytes` to leave the packets unread. */
export interface PcapngFile<Frame = Ethernet> extends NoCopy<"dynamic"> {
  blocks: List<Block<Frame>>;
}

export interface BlockHeader extends NoCopy<"dynamic"> {
  type: Open<BlockType, u32>;
  totalLength: u32;
}

export interface Block<Frame = Ethernet> extends BlockHeader {
  body: Sized<
    Switch<
      "type",
      {
        [BlockType.SectionHeader]: SectionHeader;
        [BlockType.InterfaceDescription]: InterfaceDescription;
        [BlockType.EnhancedPacket]: EnhancedPacket<Frame>;
        [BlockType.SimplePacket]: SimplePacket<Frame>;
        [BlockType.ObsoletePacket]: ObsoletePacket<Frame>;
        default: Bytes;
      }
    >,
    "totalLength - 12"
  >;
  /** `totalLength` again, so that a file can be read backwards. */
  trailingLength: u32;
}

export interface SectionHeader extends NoCopy<"dynamic"> {
  byteOrderMagic: Const<typeof BYTE_ORDER_MAGIC, u32>;
  majorVersion: u16;
  minorVersion: u16;
  /** -1 if it is not known. */
  sectionLength: i64;
  options?: Options;
}

/** A section's interfaces are numbered from 0, in the order of these blocks. */
export interface InterfaceDescription extends NoCopy<"dynamic"> {
  linkType: u16;
  reserved: u16;
  /** Zero for no limit. */
  snapLength: u32;
  options?: Options<InterfaceOptionValue>;
}

export interface EnhancedPacket<Frame> extends NoCopy<"dynamic"> {
  interfaceId: u32;
  packet: TimedPacket<Frame>;
}

export interface ObsoletePacket<Frame> extends NoCopy<"dynamic"> {
  interfaceId: u16;
  drops: u16;
  packet: TimedPacket<Frame>;
}

export interface TimedPacket<Frame> extends NoCopy<"dynamic"> {
  /** Ticks of the interface's clock. The high half comes first in both byte orders. */
  timeHigh: u32;
  timeLow: u32;
  capturedLength: u32;
  originalLength: u32;
  frame: Sized<Frame, "capturedLength">;
  padding: Pad<"-capturedLength % 4">;
  options?: Options;
}

/** From interface 0. If that cut the packet, `frame` includes the padding: its `snapLength` tells them apart. */
export interface SimplePacket<Frame> extends NoCopy<"dynamic"> {
  originalLength: u32;
  frame: Sized<Frame, "min(originalLength, $rest)">;
  padding: Pad<"-$offset % 4">;
}

export enum OptionCode {
  /** `if_tsresol` */
  TimeResolution = 9,
  /** `if_tsoffset`, in seconds. */
  TimeOffset = 14,
}

/** They end with the block, or before that at an option of code 0. */
export type Options<Value = Bytes> = If<
  "$rest > 0",
  List<BlockOption<Value>, Until<"$item.code == 0 || $rest == 0">>
>;

export interface BlockOption<Value> extends NoCopy<"dynamic"> {
  code: u16;
  length: u16;
  value: Sized<Value, "length">;
  padding: Pad<"-length % 4">;
}

export type InterfaceOptionValue = Switch<
  "code",
  { [OptionCode.TimeResolution]: TimeResolution; [OptionCode.TimeOffset]: i64; default: Bytes }
>;

/** A tick is 10, or else 2, to the power of minus `exponent` seconds. */
export interface TimeResolution extends NoCopy<"big"> {
  isBinary: Flag;
  exponent: Bits<7>;
}
