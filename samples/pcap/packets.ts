// Cuts a stream into packets. Only the chunk at hand is in memory, so a capture may be of any size.
import { layout, NoCopyError, sizeOf, type Bytes } from "nocopy";
import { Reader, type ChunkSource } from "nocopy/io";
import { CaptureError, checkHeader, formatOf, LARGEST_PACKET, packetOf } from "./capture.js";
import type { FileHeader, Format, Packet, PacketRecord, RecordHeader } from "./capture.js";

/** The limit keeps a damaged length from filling the memory. */
export function captureReader(source: ChunkSource): Reader {
  return new Reader(source, { maxRecordSize: sizeOf<RecordHeader>() + LARGEST_PACKET });
}

function isBoundsError(error: unknown): boolean {
  return error instanceof NoCopyError && error.code === "bounds";
}

/** Gives a handler that turns running out of bytes into a message about the file. */
function cutInside(part: string): (error: unknown) => never {
  return (error) => {
    throw isBoundsError(error) ? new CaptureError(`the file is cut short, inside ${part}`) : error;
  };
}

/** Reads and checks the file header. */
export async function readFormat(reader: Reader): Promise<Format> {
  const cut = cutInside(`its ${sizeOf<FileHeader>()}-byte header`);
  const magic = await reader.peek(layout<Bytes<4>>()).catch(cut);
  if (!magic) throw new CaptureError("the file is empty");
  const format = formatOf(magic);
  checkHeader((await reader.read(layout<FileHeader>(), format.endian).catch(cut))!);
  return format;
}

/** Says why the next record could not be read. */
async function diagnose(reader: Reader, { endian }: Format, number: number): Promise<CaptureError> {
  const packet = `packet ${number} at byte ${reader.position}`;
  const header = await reader
    .peek(layout<RecordHeader>(), endian)
    .catch(cutInside(`the header of ${packet}`));
  const claim = `${packet}, which claims ${header!.capturedLength} bytes`;
  return header!.capturedLength > LARGEST_PACKET
    ? new CaptureError(`the file is damaged in ${claim}; the limit is ${LARGEST_PACKET}`)
    : new CaptureError(`the file is cut short, inside ${claim}`);
}

/** The packets after the file header, a chunk's worth at a time. A bad record throws after the whole ones. */
export async function* readPackets(reader: Reader, format: Format): AsyncGenerator<Packet[]> {
  let count = 0;
  try {
    for await (const records of reader.batches(layout<PacketRecord>(), format.endian)) {
      yield Array.from(records, (record) => packetOf(format, record, ++count));
    }
  } catch (error) {
    throw isBoundsError(error) ? await diagnose(reader, format, count + 1) : error;
  }
}
