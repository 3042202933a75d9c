// ZIP and ZIP64, after PKWARE's APPNOTE.TXT 6.3, sections 4.3 to 4.5. The archive must be one file, and its offsets
// must count from the start of the source.
import { layout } from "nocopy";
import type { At, Bits, Bytes, Const, Flag, If, Layout, List, NoCopy, Open, Pad } from "nocopy";
import type { Sized, Str, Switch, u16, u32, u64, Until } from "nocopy";

export interface Zip extends NoCopy<"little"> {
  /** A comment of up to 65,535 bytes may follow the end record, so that is sought backwards from the end. */
  search: List<
    Probe,
    Until<"$item.signature == 0x06054b50 && $item.commentLength <= $index || $index == 0xffff || $rest == 21">
  >;
  /** The search has taken one byte more than follows this record's 22. */
  end: At<EndRecord, "$rest - 21">;
  /** The four bytes where a ZIP64 locator would start. */
  marker: At<u32, "max($rest - 41, 0)">;
  locator?: If<"marker == 0x07064b50", At<Locator, "$rest - 41">>;
  entries: At<
    List<Entry, "marker == 0x07064b50 ? locator.end.count : end.count">,
    "marker == 0x07064b50 ? locator.end.directoryOffset : end.directoryOffset"
  >;
}

/** Each takes one byte from the front, so `$rest` counts down, and the next looks one byte further back. */
export interface Probe extends NoCopy<"little"> {
  step: Pad<1>;
  signature: At<u32, "$rest - 21">;
  commentLength?: If<"signature == 0x06054b50", At<u16, "$rest - 1">>;
}

export interface EndRecord extends NoCopy<"little"> {
  signature: Const<0x06054b50, u32>;
  disk: u16;
  directoryDisk: u16;
  countOnDisk: u16;
  count: u16;
  directorySize: u32;
  directoryOffset: u32;
  comment: Str<u16, "latin1">;
}

export interface Locator extends NoCopy<"little"> {
  signature: Const<0x07064b50, u32>;
  endDisk: u32;
  endOffset: u64;
  disks: u32;
  end: At<EndRecord64, "endOffset">;
}

export interface EndRecord64 extends NoCopy<"little"> {
  signature: Const<0x06064b50, u32>;
  size: u64;
  versionMadeBy: u16;
  versionNeeded: u16;
  disk: u32;
  directoryDisk: u32;
  countOnDisk: u64;
  count: u64;
  directorySize: u64;
  directoryOffset: u64;
  extensibleData: Bytes<"size - 44">;
}

/** A file's header in the central directory. */
export interface Entry extends NoCopy<"little"> {
  signature: Const<0x02014b50, u32>;
  versionMadeBy: u16;
  info: FileInfo;
  commentLength: u16;
  disk: u16;
  internalAttributes: u16;
  externalAttributes: u32;
  localOffset: u32;
  name: Text<"info.nameLength">;
  extra: Sized<List<ExtraField>, "info.extraLength">;
  comment: Text<"commentLength">;
  zip64?: If<
    "max(info.size, info.compressedSize, localOffset) == 0xffffffff",
    At<Zip64Field, "46 + info.nameLength", "struct">
  >;
  local: At<LocalFile, "localOffset == 0xffffffff ? zip64.localOffset : localOffset">;
}

export interface LocalFile extends NoCopy<"little"> {
  signature: Const<0x04034b50, u32>;
  info: FileInfo;
  name: Text<"info.nameLength">;
  /** Bytes, since tools that align the data pad this with zeroes. */
  extra: Bytes<"info.extraLength">;
  /** The directory has the size, which a streamed file's own header lacks. */
  data: Bytes<"$parent.info.compressedSize == 0xffffffff ? $parent.zip64.compressedSize : $parent.info.compressedSize">;
  descriptor?: If<"info.hasDescriptor", Descriptor>;
}

/** What the local and the central header share. */
export interface FileInfo extends NoCopy<"little"> {
  versionNeeded: u16;
  isEncrypted: Flag;
  methodOptions: Bits<2>;
  hasDescriptor: Flag;
  flags4To10: Bits<7>;
  isUtf8: Flag;
  flags12To15: Bits<4>;
  method: Open<Method, u16>;
  modified: DosTime;
  crc: u32;
  compressedSize: u32;
  size: u32;
  nameLength: u16;
  extraLength: u16;
}

export enum Method {
  Stored = 0,
  Deflated = 8,
  Bzip2 = 12,
  Lzma = 14,
  Zstandard = 93,
}

export interface DosTime extends NoCopy<"little"> {
  twoSeconds: Bits<5>;
  minute: Bits<6>;
  hour: Bits<5>;
  day: Bits<5>;
  month: Bits<4>;
  yearsSince1980: Bits<7>;
}

/** Without the flag it is code page 437, which agrees with Latin-1 only in ASCII. */
type Text<Length extends string> = Switch<"info.isUtf8", { true: Str<Length>; false: Str<Length, "latin1"> }>;

export interface ExtraField extends NoCopy<"little"> {
  id: u16;
  data: Bytes<u16>;
}

/** Extra field 1, which has the values that are too large for the header. */
export interface Zip64Field extends NoCopy<"little"> {
  search: List<SkippedField, Until<"$item.id == 1">>;
  size?: If<"$parent.info.size == 0xffffffff", u64>;
  compressedSize?: If<"$parent.info.compressedSize == 0xffffffff", u64>;
  localOffset?: If<"$parent.localOffset == 0xffffffff", u64>;
}

export interface SkippedField extends NoCopy<"little"> {
  id: u16;
  length: u16;
  data: Pad<"id == 1 ? 0 : length">;
}

export interface Descriptor extends NoCopy<"little"> {
  first: At<u32, "0", "struct">;
  signature?: If<"first == 0x08074b50", u32>;
  crc: u32;
  /** The compressed size, then the full one. A local header with a ZIP64 field has all ones for its own. */
  sizes: Switch<"$parent.info.size == 0xffffffff", { false: [u32, u32]; true: [u64, u64] }>;
}

export const zip: Layout<Zip> = layout<Zip>();
