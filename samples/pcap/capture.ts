// The classic pcap file format: one file header, then a record header before each packet.
import { view, type Bytes, type NoCopy, type i32, type u16, type u32 } from "nocopy";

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

export interface PacketRecord extends RecordHeader {
  frame: Bytes<"capturedLength">;
}

/** What the file header says about the records. */
export interface Format {
  readonly endian: "big" | "little";
  readonly nanosecondsPerTick: 1 | 1000;
}

export interface Packet {
  /** Counted from 1. */
  readonly number: number;
  readonly seconds: number;
  readonly nanoseconds: number;
  /** On the wire; `frame` may hold only the start. */
  readonly length: number;
  readonly frame: DataView;
  readonly record: PacketRecord;
}

/** A file that is cut, damaged or of another format. */
export class CaptureError extends Error {}

export const MICROSECOND_MAGIC = 0xa1b2c3d4;
const NANOSECOND_MAGIC = 0xa1b23c4d;
export const ETHERNET = 1;
/** The most that capture tools write or read. */
export const LARGEST_PACKET = 262_144;

const OTHER_FORMATS = new Map([
  [0x0a0d0d0a, 'a pcapng file, not classic pcap; convert it with "editcap -F pcap"'],
  [0x1f8b0800, "compressed with gzip; unpack it first"],
  [0x1f8b0808, "compressed with gzip; unpack it first"],
  [0x28b52ffd, "compressed with zstd; unpack it first"],
]);

const LINK_TYPES = new Map([
  [0, "BSD loopback"],
  [6, "Token Ring"],
  [9, "PPP"],
  [10, "FDDI"],
  [12, "raw IP"],
  [101, "raw IP"],
  [104, "Cisco HDLC"],
  [105, "IEEE 802.11"],
  [108, "OpenBSD loopback"],
  [113, "Linux cooked capture"],
  [127, "IEEE 802.11 with radiotap"],
  [189, "Linux USB"],
  [201, "Bluetooth HCI"],
  [220, "Linux USB"],
  [227, "SocketCAN"],
  [228, "raw IPv4"],
  [229, "raw IPv6"],
  [276, "Linux cooked capture v2"],
]);

/** `start` is the file's first four bytes, or more. */
export function formatOf(start: Uint8Array): Format {
  for (const endian of ["little", "big"] as const) {
    const magic = view<u32>(start, 0, endian);
    if (magic === MICROSECOND_MAGIC) return { endian, nanosecondsPerTick: 1000 };
    if (magic === NANOSECOND_MAGIC) return { endian, nanosecondsPerTick: 1 };
  }
  const magic = view<u32>(start, 0, "big");
  const cause =
    OTHER_FORMATS.get(magic) ?? `not a pcap capture: it starts with 0x${magic.toString(16).padStart(8, "0")}`;
  throw new CaptureError(`the file is ${cause}`);
}

export function checkHeader({ majorVersion, minorVersion, linkType }: FileHeader): void {
  if (majorVersion !== 2)
    throw new CaptureError(`the file is pcap version ${majorVersion}.${minorVersion}, not 2`);
  const link = linkType & 0xffff;
  if (link !== ETHERNET) {
    const name = LINK_TYPES.get(link) ?? "unknown";
    throw new CaptureError(`the link type is ${link} (${name}), and only Ethernet is supported`);
  }
}

export function packetOf(format: Format, record: PacketRecord, number: number): Packet {
  // Some writers let the fraction reach a whole second or more.
  const nanoseconds = record.fraction * format.nanosecondsPerTick;
  const { buffer, byteOffset, length } = record.frame;
  return {
    number,
    seconds: record.seconds + Math.floor(nanoseconds / 1e9),
    nanoseconds: nanoseconds % 1e9,
    length: record.originalLength,
    frame: new DataView(buffer, byteOffset, length),
    record,
  };
}
