// MP4, after ISO/IEC 14496-12, "ISO base media file format", sections 4.2, 8 and 12.
import { layout } from "nocopy";
import type { Bytes, i16, i32, i64, If, Layout, List, NoCopy, Pad } from "nocopy";
import type { Sized, Str, Switch, u8, u16, u24, u32, u64 } from "nocopy";

export interface Mp4 extends NoCopy<"big"> {
  boxes: List<Box>;
}

/** It has one of the three bodies. With one field for all, `encode` could not solve for `size`. */
export interface Box extends NoCopy<"big"> {
  size: u32;
  type: FourCc;
  body?: If<"size > 1", Sized<Body, "size - $offset">>;
  largeSize?: If<"size == 1", u64>;
  largeBody?: If<"size == 1", Sized<Body, "largeSize - $offset">>;
  lastBody?: If<"size == 0", Sized<Body, "$rest">>;
}

type FourCc = Str<4, "latin1">;
export type Body = Switch<"type", Bodies>;

export interface Bodies {
  ftyp: FileType;
  mdat: Bytes;
  moov: List<Box>;
  mvhd: MovieHeader;
  trak: List<Box>;
  tkhd: TrackHeader;
  edts: List<Box>;
  elst: EditList;
  mdia: List<Box>;
  mdhd: MediaHeader;
  hdlr: Handler;
  minf: List<Box>;
  dinf: List<Box>;
  dref: Table<Box>;
  stbl: List<Box>;
  stsd: Table<Box>;
  avc1: VisualSampleEntry;
  hvc1: VisualSampleEntry;
  hev1: VisualSampleEntry;
  mp4v: VisualSampleEntry;
  mp4a: AudioSampleEntry;
  stts: Table<[sampleCount: u32, sampleDelta: u32]>;
  ctts: Table<[sampleCount: u32, sampleOffset: i32]>;
  stss: Table<u32>;
  stsc: Table<[firstChunk: u32, samplesPerChunk: u32, descriptionIndex: u32]>;
  stsz: SampleSizes;
  stco: Table<u32>;
  co64: Table<u64>;
  udta: List<Box>;
  mvex: List<Box>;
  moof: List<Box>;
  traf: List<Box>;
  trun: TrackRun;
  mfra: List<Box>;
  default: Bytes;
}

export interface FileType extends NoCopy<"big"> {
  majorBrand: FourCc;
  minorVersion: u32;
  compatibleBrands: List<FourCc>;
}

export interface FullBox extends NoCopy<"big"> {
  version: u8;
  flags: u24;
}

export interface Table<Entry> extends FullBox {
  entries: List<Entry, u32>;
}

type Time = Switch<"version", { 0: u32; 1: u64 }>;

export interface MovieHeader extends FullBox {
  created: Time;
  modified: Time;
  timescale: u32;
  duration: Time;
  /** Fixed point: 16.16 bits here, and 8.8 in `volume`. */
  rate: i32;
  volume: i16;
  reserved: Pad<10>;
  matrix: List<i32, 9>;
  /** QuickTime has its preview and selection times here. */
  predefined: Bytes<24>;
  nextTrackId: u32;
}

export interface TrackHeader extends FullBox {
  created: Time;
  modified: Time;
  trackId: u32;
  reserved1: Pad<4>;
  duration: Time;
  reserved2: Pad<8>;
  layer: i16;
  alternateGroup: i16;
  volume: i16;
  reserved3: Pad<2>;
  matrix: List<i32, 9>;
  /** Fixed point, 16.16 bits, as is `height`. */
  width: u32;
  height: u32;
}

export interface EditList extends FullBox {
  entries: Switch<"version", { 0: List<Edit<u32, i32>, u32>; 1: List<Edit<u64, i64>, u32> }>;
}

export interface Edit<Unsigned, Signed> extends NoCopy<"big"> {
  duration: Unsigned;
  mediaTime: Signed;
  rate: i32;
}

export interface MediaHeader extends FullBox {
  created: Time;
  modified: Time;
  timescale: u32;
  duration: Time;
  /** Three letters of five bits each, where 1 is "a". */
  language: u16;
  predefined: u16;
}

export interface Handler extends FullBox {
  predefined: u32;
  handlerType: FourCc;
  reserved: Bytes<12>;
  /** Bytes, since MP4 ends it with a NUL and QuickTime starts it with a length. */
  name: Bytes;
}

export interface SampleEntry extends NoCopy<"big"> {
  reserved: Pad<6>;
  dataReferenceIndex: u16;
}

export interface VisualSampleEntry extends SampleEntry {
  predefined1: Bytes<16>;
  width: u16;
  height: u16;
  resolution: [horizontal: u32, vertical: u32];
  reserved1: Pad<4>;
  frameCount: u16;
  compressorName: Sized<Str<u8, "latin1">, 32>;
  depth: u16;
  predefined2: i16;
  boxes: List<Box>;
}

export interface AudioSampleEntry extends SampleEntry {
  /** Always 0 in MP4. QuickTime's later versions add fields. */
  version: u16;
  reserved1: Bytes<6>;
  channels: u16;
  sampleSize: u16;
  reserved2: Bytes<4>;
  /** Fixed point, 16.16 bits. */
  sampleRate: u32;
  quickTimeFields: Bytes<"version == 2 ? 36 : version == 1 ? 16 : 0">;
  boxes: List<Box>;
}

export interface SampleSizes extends FullBox {
  /** The size of every sample, or 0 if they differ. */
  sampleSize: u32;
  count: u32;
  sizes?: If<"sampleSize == 0", List<u32, "count">>;
}

export interface TrackRun extends FullBox {
  count: u32;
  dataOffset?: If<"flags & 0x1", i32>;
  firstSampleFlags?: If<"flags & 0x4", u32>;
  /** Without any of these flags the samples take no bytes. */
  samples?: If<"flags & 0xf00", List<RunSample, "count">>;
}

export interface RunSample extends NoCopy<"big"> {
  duration?: If<"$parent.flags & 0x100", u32>;
  size?: If<"$parent.flags & 0x200", u32>;
  flags?: If<"$parent.flags & 0x400", u32>;
  compositionOffset?: If<"$parent.flags & 0x800", i32>;
}

export const mp4: Layout<Mp4> = layout<Mp4>();
