// PNG, after the W3C's "Portable Network Graphics Specification (Third Edition)", sections 5 and 11.
import { layout } from "nocopy";
import type { bool, Bytes, Const, CStr, Enum, Layout, List, NoCopy } from "nocopy";
import type { Sized, Str, Switch, u8, u16, u32, Until } from "nocopy";

export interface Png extends NoCopy<"big"> {
  signature: Const<"\x89PNG\r\n\x1a\n", Str<8, "latin1">>;
  /** Apart from the other chunks, so that their formulas can read it. */
  header: HeaderChunk;
  chunks: List<Chunk, Until<"$item.type == 'IEND'">>;
}

export interface HeaderChunk extends NoCopy<"big"> {
  length: Const<13, u32>;
  type: Const<"IHDR", Str<4>>;
  data: ImageHeader;
  crc: u32;
}

export interface Chunk extends NoCopy<"big"> {
  length: u32;
  type: Str<4, "ascii">;
  data: Sized<Switch<"type", ChunkData>, "length">;
  /** Of `type` and `data`. It is neither checked nor filled in. */
  crc: u32;
}

export interface ChunkData {
  PLTE: List<Rgb<u8>>;
  IDAT: Bytes;
  IEND: Bytes<0>;
  tRNS: ByColorType<{ 0: u16; 2: Rgb<u16>; 3: List<u8> }>;
  cHRM: Chromaticities;
  /** Times 100,000. */
  gAMA: u32;
  iCCP: Compressed;
  /** The rendering intent. */
  sRGB: Enum<0 | 1 | 2 | 3, u8>;
  tEXt: Text;
  zTXt: Compressed;
  iTXt: InternationalText;
  bKGD: ByColorType<{ 0: u16; 2: Rgb<u16>; 3: u8; 4: u16; 6: Rgb<u16> }>;
  pHYs: PixelDimensions;
  tIME: Time;
  default: Bytes;
}

type ByColorType<Cases> = Switch<"$root.header.data.colorType", Cases>;

export enum ColorType {
  Gray = 0,
  Rgb = 2,
  Indexed = 3,
  GrayAlpha = 4,
  Rgba = 6,
}

export interface ImageHeader extends NoCopy<"big"> {
  width: u32;
  height: u32;
  bitDepth: Enum<1 | 2 | 4 | 8 | 16, u8>;
  colorType: Enum<ColorType, u8>;
  compressionMethod: Const<0, u8>;
  filterMethod: Const<0, u8>;
  isInterlaced: bool;
}

export interface Rgb<Sample> extends NoCopy<"big"> {
  red: Sample;
  green: Sample;
  blue: Sample;
}

/** Each is x and y, times 100,000. */
export interface Chromaticities extends NoCopy<"big"> {
  white: [u32, u32];
  red: [u32, u32];
  green: [u32, u32];
  blue: [u32, u32];
}

export interface Text extends NoCopy<"big"> {
  keyword: CStr<"latin1">;
  text: Str<undefined, "latin1">;
}

export interface Compressed extends NoCopy<"big"> {
  keyword: CStr<"latin1">;
  compressionMethod: Const<0, u8>;
  zlib: Bytes;
}

export interface InternationalText extends NoCopy<"big"> {
  keyword: CStr<"latin1">;
  isCompressed: bool;
  compressionMethod: u8;
  language: CStr<"ascii">;
  translatedKeyword: CStr;
  text: Switch<"isCompressed", { false: Str; true: Bytes }>;
}

export interface PixelDimensions extends NoCopy<"big"> {
  x: u32;
  y: u32;
  /** Otherwise they give only the aspect ratio. */
  isPerMeter: bool;
}

export interface Time extends NoCopy<"big"> {
  year: u16;
  month: u8;
  day: u8;
  hour: u8;
  minute: u8;
  second: u8;
}

export const png: Layout<Png> = layout<Png>();
