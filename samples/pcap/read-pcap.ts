// Streams the packets of a classic pcap file.
import { bytesOf, layout, type Bytes } from "nocopy";
import type { Reader } from "nocopy/io";
import { CaptureError, checkLinkType, cutInside, isBoundsError, LARGEST_PACKET } from "./capture.js";
import type { Batches, Endian, Packet } from "./capture.js";
import { NANOSECOND_MAGIC, type FileHeader, type PacketRecord, type RecordHeader } from "./pcap.js";

export async function openPcap(reader: Reader, endian: Endian): Promise<Batches> {
  const header = await reader.read(layout<FileHeader>(), endian).catch(cutInside("its 24-byte header"));
  const { magic, majorVersion, minorVersion, linkType } = header!;
  if (majorVersion !== 2)
    throw new CaptureError(`the file is pcap version ${majorVersion}.${minorVersion}, not 2`);
  checkLinkType(linkType & 0xffff, "the link type");
  return readPackets(reader, endian, magic === NANOSECOND_MAGIC ? 1 : 1000);
}

async function* readPackets(reader: Reader, endian: Endian, nanosecondsPerTick: number): Batches {
  let count = 0;
  let { position } = reader;
  const place = (): string => `packet ${count + 1} at byte ${position}`;
  try {
    for await (const records of reader.batches(layout<PacketRecord<Bytes>>(), endian)) {
      const packets: Packet[] = [];
      for (const record of records) {
        if (record.capturedLength > LARGEST_PACKET) {
          if (packets.length > 0) yield packets;
          throw faultIn(place(), record);
        }
        packets.push(packetOf(record, ++count, nanosecondsPerTick));
        position += bytesOf(record).length;
      }
      yield packets;
    }
  } catch (error) {
    if (!isBoundsError(error)) throw error;
    const header = await reader
      .peek(layout<RecordHeader>(), endian)
      .catch(cutInside(`the header of ${place()}`));
    throw faultIn(place(), header!);
  }
}

function packetOf(record: PacketRecord<Bytes>, number: number, nanosecondsPerTick: number): Packet {
  // Some writers let the fraction reach a whole second or more.
  const nanoseconds = record.fraction * nanosecondsPerTick;
  const time = { seconds: record.seconds + Math.floor(nanoseconds / 1e9), nanoseconds: nanoseconds % 1e9 };
  return { number, time, length: record.originalLength, frame: record.frame };
}

/** Says why a record could not be read. */
function faultIn(place: string, { capturedLength }: RecordHeader): CaptureError {
  const claim = `${place}, which claims ${capturedLength} bytes`;
  return capturedLength > LARGEST_PACKET
    ? new CaptureError(`the file is damaged in ${claim}; the limit is ${LARGEST_PACKET}`)
    : new CaptureError(`the file is cut short, inside ${claim}`);
}
