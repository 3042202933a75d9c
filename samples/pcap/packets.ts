// Cuts a stream into packets. Only the chunk at hand is in memory, so a capture may be of any size.
import { layout, view, type Bytes, type u32 } from "nocopy";
import { Reader, type ChunkSource } from "nocopy/io";
import { CaptureError, cutInside, type Batches } from "./capture.js";
import { MICROSECOND_MAGIC, NANOSECOND_MAGIC } from "./pcap.js";
import { BlockType } from "./pcapng.js";
import { openPcap } from "./read-pcap.js";
import { openPcapng } from "./read-pcapng.js";

const OTHER_FORMATS = new Map([
  [0x1f8b0800, "compressed with gzip; unpack it first"],
  [0x1f8b0808, "compressed with gzip; unpack it first"],
  [0x28b52ffd, "compressed with zstd; unpack it first"],
]);

/** The limit keeps a damaged length from filling the memory. It leaves room for a packet's options in pcapng. */
export function captureReader(source: ChunkSource): Reader {
  return new Reader(source, { maxRecordSize: 2 ** 20 });
}

/** Tells the format, and checks the file's header. */
export async function openCapture(reader: Reader): Promise<Batches> {
  const start = await reader.peek(layout<Bytes<4>>()).catch(cutInside("its 24-byte header"));
  if (!start) throw new CaptureError("the file is empty");
  for (const endian of ["little", "big"] as const) {
    const magic = view<u32>(start, 0, endian);
    if (magic === MICROSECOND_MAGIC || magic === NANOSECOND_MAGIC) return openPcap(reader, endian);
  }
  const magic: BlockType = view<u32>(start, 0, "big");
  if (magic === BlockType.SectionHeader) return openPcapng(reader);
  const cause =
    OTHER_FORMATS.get(magic) ?? `not a pcap capture: it starts with 0x${magic.toString(16).padStart(8, "0")}`;
  throw new CaptureError(`the file is ${cause}`);
}
