// What the readers of both file formats share.
import { NoCopyError } from "nocopy";

export type Endian = "big" | "little";

/** Since 1970. The nanoseconds count forwards, even from a second before then. */
export interface Time {
  readonly seconds: number;
  readonly nanoseconds: number;
}

export interface Packet {
  /** Counted from 1. */
  readonly number: number;
  /** A simple packet block of pcapng has none. */
  readonly time: Time | undefined;
  /** On the wire; `frame` may hold only the start. */
  readonly length: number;
  readonly frame: Uint8Array;
}

/** A file's packets, a chunk's worth at a time. A fault in the file is thrown after the packets before it. */
export type Batches = AsyncGenerator<Packet[]>;

/** A file that is cut, damaged or of another format. */
export class CaptureError extends Error {}

export const ETHERNET = 1;
/** The most that capture tools write or read. */
export const LARGEST_PACKET = 262_144;

const LINK_TYPES = new Map([
  [0, "BSD loopback"],
  [6, "Token Ring"],
  [9, "PPP"],
  [10, "FDDI"],
  [12, "raw IP"],
  [101, "raw IP"],
  [104, "Cisco HDLC"],
  [105, "IEEE 802.11"],
  [108, "OpenBSD loopback"],
  [113, "Linux cooked capture"],
  [127, "IEEE 802.11 with radiotap"],
  [189, "Linux USB"],
  [201, "Bluetooth HCI"],
  [220, "Linux USB"],
  [227, "SocketCAN"],
  [228, "raw IPv4"],
  [229, "raw IPv6"],
  [276, "Linux cooked capture v2"],
]);

/** `subject` names the link type in the message. */
export function checkLinkType(link: number, subject: string): void {
  if (link === ETHERNET) return;
  const name = LINK_TYPES.get(link) ?? "unknown";
  throw new CaptureError(`${subject} is ${link} (${name}), and only Ethernet is supported`);
}

export function isBoundsError(error: unknown): boolean {
  return error instanceof NoCopyError && error.code === "bounds";
}

/** Gives a handler that turns running out of bytes into a message about the file. */
export function cutInside(part: string): (error: unknown) => never {
  return (error) => {
    throw isBoundsError(error) ? new CaptureError(`the file is cut short, inside ${part}`) : error;
  };
}
