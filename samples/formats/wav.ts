// WAVE, after IBM and Microsoft's "Multimedia Programming Interface and Data Specifications 1.0", chapters 2 and 3,
// and Microsoft's WAVEFORMATEXTENSIBLE. A file that was written to a pipe has made-up sizes, and is refused.
import { layout } from "nocopy";
import type { Bytes, Const, If, Layout, List, NoCopy, Open, Pad } from "nocopy";
import type { Sized, Str, Switch, u16, u32 } from "nocopy";

export interface Wav extends NoCopy<"little"> {
  id: Const<"RIFF", Str<4>>;
  size: u32;
  form: Const<"WAVE", Str<4>>;
  chunks: Sized<List<Chunk>, "size - 4">;
}

export interface Chunk extends NoCopy<"little"> {
  id: Str<4, "ascii">;
  size: u32;
  body: Sized<Switch<"id", ChunkBody>, "size">;
  /** Some writers, such as Python's, leave it off the last chunk. */
  padding: Pad<"min(size % 2, $rest)">;
}

export interface ChunkBody {
  "fmt ": Format;
  fact: Fact;
  data: Bytes;
  "cue ": List<CuePoint, u32>;
  LIST: ChunkList;
  labl: Label;
  note: Label;
  IART: InfoText;
  ICMT: InfoText;
  ICOP: InfoText;
  ICRD: InfoText;
  IGNR: InfoText;
  INAM: InfoText;
  ISFT: InfoText;
  default: Bytes;
}

/** With its closing NUL, as writers differ in how many they add. */
type InfoText = Str<undefined, "latin1">;

export interface ChunkList extends NoCopy<"little"> {
  type: Open<"INFO" | "adtl" | "wavl", Str<4, "ascii">>;
  chunks: List<Chunk>;
}

export enum FormatTag {
  Pcm = 1,
  Float = 3,
  ALaw = 6,
  MuLaw = 7,
  Extensible = 0xfffe,
}

export interface Format extends NoCopy<"little"> {
  tag: Open<FormatTag, u16>;
  channels: u16;
  samplesPerSecond: u32;
  bytesPerSecond: u32;
  blockAlign: u16;
  bitsPerSample: u16;
  extension?: If<
    "$rest > 0",
    Sized<Switch<"tag", { [FormatTag.Extensible]: Extensible; default: Bytes }>, u16>
  >;
}

export interface Extensible extends NoCopy<"little"> {
  validBitsPerSample: u16;
  channelMask: u32;
  /** A GUID. Those of the older formats start with their tag. */
  subFormat: Bytes<16>;
}

export interface Fact extends NoCopy<"little"> {
  samplesPerChannel: u32;
  more: Bytes;
}

export interface CuePoint extends NoCopy<"little"> {
  id: u32;
  position: u32;
  chunkId: Str<4, "ascii">;
  chunkStart: u32;
  blockStart: u32;
  sampleOffset: u32;
}

export interface Label extends NoCopy<"little"> {
  cuePointId: u32;
  text: InfoText;
}

export const wav: Layout<Wav> = layout<Wav>();
