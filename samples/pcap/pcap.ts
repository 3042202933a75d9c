// The classic pcap file format. The file's magic number shows its byte order.
import type { List, NoCopy, Sized, i32, u16, u32 } from "nocopy";
import type { Ethernet } from "./ethernet.js";

export const MICROSECOND_MAGIC = 0xa1b2c3d4;
export const NANOSECOND_MAGIC = 0xa1b23c4d;

/** `Frame` is the link layer, or `Bytes` to leave the packets unread. */
export interface PcapFile<Frame = Ethernet> extends NoCopy<"dynamic"> {
  header: FileHeader;
  records: List<PacketRecord<Frame>>;
}

export interface FileHeader extends NoCopy<"dynamic"> {
  magic: u32;
  majorVersion: u16;
  minorVersion: u16;
  timeZone: i32;
  accuracy: u32;
  snapLength: u32;
  /** The low 16 bits. The rest say whether frames end in a checksum. */
  linkType: u32;
}

export interface RecordHeader extends NoCopy<"dynamic"> {
  seconds: u32;
  /** Microseconds or nanoseconds, as the file's magic number says. */
  fraction: u32;
  capturedLength: u32;
  originalLength: u32;
}

export interface PacketRecord<Frame = Ethernet> extends RecordHeader {
  frame: Sized<Frame, "capturedLength">;
}
