// One set of declarations for all four kinds of ELF file: `Word` is the class, and the byte order is dynamic.
import type { Const, Enum, NoCopy, Pad, u8, u16, u32, u64 } from "nocopy";

/** "\x7fELF" */
export const MAGIC = 0x7f454c46;

export type AnyWord = u32 | u64;

/** The start of every file, which says how to read the rest. */
export interface Identity extends NoCopy<"big"> {
  magic: Const<typeof MAGIC, u32>;
  /** 1 for 32-bit words, 2 for 64-bit ones. */
  class: Enum<1 | 2, u8>;
  /** 1 for little-endian, 2 for big-endian. */
  encoding: Enum<1 | 2, u8>;
  version: u8;
  abi: u8;
  abiVersion: u8;
  padding: Pad<7>;
}

export interface FileHeader<Word extends AnyWord> extends NoCopy<"dynamic"> {
  identity: Identity;
  type: u16;
  machine: u16;
  version: u32;
  entry: Word;
  segmentsOffset: Word;
  sectionsOffset: Word;
  flags: u32;
  headerSize: u16;
  segmentSize: u16;
  segmentCount: u16;
  sectionSize: u16;
  sectionCount: u16;
  namesIndex: u16;
}

export interface SectionHeader<Word extends AnyWord> extends NoCopy<"dynamic"> {
  /** An offset into the section that holds the names. */
  name: u32;
  type: u32;
  flags: Word;
  address: Word;
  offset: Word;
  size: Word;
  link: u32;
  info: u32;
  alignment: Word;
  entrySize: Word;
}
