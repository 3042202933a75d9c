// Streams the packets of a pcapng file: cuts it into blocks, and hands each to its section.
import { layout, NoCopyError, view, type Bytes, type Pad, type u32 } from "nocopy";
import type { Reader } from "nocopy/io";
import { CaptureError, cutInside, type Batches, type Endian, type Packet } from "./capture.js";
import { BlockType, BYTE_ORDER_MAGIC, type Block, type BlockHeader } from "./pcapng.js";
import { BlockFault, Section } from "./section.js";

/** As long as the smallest block. In a section header, that is enough to tell the byte order. */
interface BlockStart extends BlockHeader {
  byteOrderMagic: u32;
}

/**
 * A batch has one byte order, so it must end before the next section, which may have the other.
 * Batches end before a record that has no valid size, and this gives none to a section header.
 */
interface BlockInSection extends Block<Bytes> {
  notSectionHeader: Pad<"type == 0x0a0d0d0a ? -1 : 0">;
}

const SMALLEST_BLOCK = 12;

export async function openPcapng(reader: Reader): Promise<Batches> {
  const section = await readSectionHeader(reader).catch((error: unknown) => explain(error, 0));
  return readPackets(reader, section);
}

async function* readPackets(reader: Reader, section: Section): Batches {
  let count = 0;
  for (;;) {
    let { position } = reader;
    const packets: Packet[] = [];
    try {
      const start = await peekStart(reader, section.endian);
      if (!start) return;
      if (start.type === BlockType.SectionHeader) section = await readSectionHeader(reader);
      else if (start.totalLength > reader.maxRecordSize && !(start.type in BlockType))
        await skipBlock(reader, start, section.endian);
      else {
        checkLength(start, reader.maxRecordSize);
        const cut = cutIn(reader, start);
        const blocks = await reader.readBatch(layout<BlockInSection>(), section.endian).catch(cut);
        for (const block of blocks!) {
          checkLengths(block);
          const packet = section.read(block, count + packets.length + 1);
          if (packet) packets.push(packet);
          position += block.totalLength;
        }
      }
    } catch (error) {
      if (packets.length > 0) yield packets;
      explain(error, position);
    }
    count += packets.length;
    if (packets.length > 0) yield packets;
  }
}

function peekStart(reader: Reader, endian: Endian): Promise<BlockStart | undefined> {
  return reader.peek(layout<BlockStart>(), endian).catch(cutInside(`the block at byte ${reader.position}`));
}

async function readSectionHeader(reader: Reader): Promise<Section> {
  for (const endian of ["little", "big"] as const) {
    const start = (await peekStart(reader, endian))!;
    if (start.byteOrderMagic !== BYTE_ORDER_MAGIC) continue;
    checkLength(start, reader.maxRecordSize);
    const cut = cutIn(reader, start);
    const block = view<Block<Bytes>>(await reader.readBytes(start.totalLength).catch(cut), 0, endian);
    checkLengths(block);
    const section = new Section(endian);
    section.read(block, 0);
    return section;
  }
  throw new BlockFault("it is a section header with no byte-order magic");
}

/** Steps over a block that is of no interest, and too large to hold. */
async function skipBlock(reader: Reader, start: BlockStart, endian: Endian): Promise<void> {
  const [{ totalLength }, cut] = [start, cutIn(reader, start)];
  await reader.skip(totalLength - 4).catch(cut);
  const trailingLength = view<u32>(await reader.readBytes(4).catch(cut), 0, endian);
  checkLengths({ totalLength, trailingLength });
}

function checkLength({ totalLength }: { totalLength: number }, limit = Infinity): void {
  if (totalLength > limit) throw new BlockFault(`it claims ${totalLength} bytes; the limit is ${limit}`);
  if (totalLength < SMALLEST_BLOCK || totalLength % 4 !== 0)
    throw new BlockFault(
      `it claims ${totalLength} bytes, but needs a multiple of 4 from ${SMALLEST_BLOCK} up`,
    );
}

function checkLengths(block: { totalLength: number; trailingLength: number }): void {
  checkLength(block);
  if (block.trailingLength !== block.totalLength)
    throw new BlockFault(
      `its length is ${block.totalLength} at its start, but ${block.trailingLength} at its end`,
    );
}

function cutIn({ position }: Reader, { totalLength }: BlockStart): (error: unknown) => never {
  return cutInside(`the block at byte ${position}, which claims ${totalLength} bytes`);
}

/** Adds the place to a fault in a block. */
function explain(error: unknown, position: number): never {
  if (!(error instanceof BlockFault || error instanceof NoCopyError)) throw error;
  // A NoCopyError's offset counts from the start of a batch, which would mean nothing to the user.
  const cause = error instanceof NoCopyError ? "its contents do not fit its length" : error.message;
  throw new CaptureError(`the file is damaged in the block at byte ${position}: ${cause}`);
}
