// One section of a pcapng file. It remembers its interfaces, which give meaning to its packet blocks.
import type { Bytes } from "nocopy";
import { CaptureError, checkLinkType, LARGEST_PACKET, type Endian, type Packet } from "./capture.js";
import { interfaceOf, timeOn, type Interface } from "./interfaces.js";
import { BlockType, type Block } from "./pcapng.js";

/** What is wrong with a block. Whoever knows where the block lies makes a `CaptureError` of it. */
export class BlockFault extends Error {}

/** Each is kept to the end of its section, so a hostile file could otherwise fill the memory. */
const MOST_INTERFACES = 65_536;

export class Section {
  private readonly interfaces: Interface[] = [];

  constructor(readonly endian: Endian) {}

  /** Takes the section's next block. If that holds a packet, gives it, with this number. */
  read({ body }: Block<Bytes>, number: number): Packet | undefined {
    switch (body.case) {
      case BlockType.SectionHeader: {
        const { majorVersion, minorVersion } = body.value;
        if (majorVersion === 1) return undefined;
        throw new CaptureError(`the file is pcapng version ${majorVersion}.${minorVersion}, not 1`);
      }
      case BlockType.InterfaceDescription:
        if (this.interfaces.push(interfaceOf(body.value)) <= MOST_INTERFACES) return undefined;
        throw new CaptureError(`the file has more than ${MOST_INTERFACES} interfaces in one section`);
      case BlockType.EnhancedPacket:
      case BlockType.ObsoletePacket: {
        const { timeHigh, timeLow, originalLength, frame } = body.value.packet;
        const time = timeOn(this.sourceOf(number, body.value.interfaceId), timeHigh, timeLow);
        return { number, time, length: originalLength, frame: checked(frame) };
      }
      case BlockType.SimplePacket: {
        const { originalLength, frame } = body.value;
        const captured = Math.min(originalLength, this.sourceOf(number, 0).snapLength);
        if (frame.length < captured) throw new BlockFault("its contents do not fit its length");
        return {
          number,
          time: undefined,
          length: originalLength,
          frame: checked(frame.subarray(0, captured)),
        };
      }
      default:
        return undefined;
    }
  }

  /** An interface that is not Ethernet does no harm until a packet comes from it. */
  private sourceOf(number: number, id: number): Interface {
    const source = this.interfaces.at(id);
    if (!source)
      throw new BlockFault(`its packet is from interface ${id}, which the section has not described`);
    checkLinkType(source.linkType, `packet ${number} is from interface ${id}, whose link type`);
    return source;
  }
}

function checked(frame: Uint8Array): Uint8Array {
  if (frame.length <= LARGEST_PACKET) return frame;
  throw new BlockFault(`its packet has ${frame.length} bytes; the limit is ${LARGEST_PACKET}`);
}
