// The headers of a classic pcap file.
import { view, type NoCopy, type i32, type u16, type u32 } from "nocopy";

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

const MICROSECOND_MAGIC = 0xa1b2c3d4;

export function endianOf(file: Uint8Array): "big" | "little" {
  return view<u32>(file, 0, "little") === MICROSECOND_MAGIC ? "little" : "big";
}
