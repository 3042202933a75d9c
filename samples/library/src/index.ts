import { layout, restOf, type Layout, type NoCopy, type Source, type u16 } from "nocopy";

// Consumers need not depend on nocopy, so pass on what they will want from it.
export { NoCopyError, toPlain } from "nocopy";

/** The header of a UDP datagram (RFC 768). */
export interface UdpHeader extends NoCopy<"big"> {
  sport: u16;
  dport: u16;
  /** In bytes, with the header. */
  length: u16;
  checksum: u16;
}

/**
 * Reads and writes UDP headers, with no plugin.
 *
 * @example
 * Udp.view(bytes).dport = 53;
 */
export const Udp: Layout<UdpHeader> = layout<UdpHeader>();

/**
 * A datagram's data, over the same memory.
 *
 * @example
 * new TextDecoder().decode(payloadOf(datagram));
 */
export function payloadOf(datagram: Source): Uint8Array {
  const header = Udp.view(datagram);
  return restOf(header).subarray(0, Math.max(0, header.length - Udp.size));
}
