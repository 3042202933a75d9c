// A little-endian pcap capture with a seeded mix of TCP, UDP, IPv4, IPv6, VLAN tags and ARP.
import { randomIntegers } from "./numbers.js";

export const FILE_HEADER = Buffer.from("d4c3b2a1020004000000000000000000ffff000001000000", "hex");
export const BLOCK_PACKETS = 10_000;

function frame(next, payloadSize) {
  const noise = (size) => Buffer.alloc(size).map(() => next(8));
  const u16 = (value) => Buffer.of(value >> 8, value & 255);
  const [isTcp, isIpv6, isTagged, isArp] = [next(2) > 0, next(2) === 0, next(3) === 0, next(5) === 0];
  const protocol = isTcp ? 6 : 17;

  const transport = noise(isTcp ? 20 : 8);
  const length = transport.length + payloadSize;
  if (isTcp) transport[12] = 0x50;
  else transport.writeUInt16BE(length, 4);

  const ip = noise(isIpv6 ? 40 : 20);
  if (isIpv6) ip.set([0x60, 0, 0, 0, ...u16(length), protocol]);
  else ip.set([0x45, 0, ...u16(20 + length), 0, 0, 0x40, 0, 64, protocol]);

  const tag = isTagged ? [u16(0x8100), u16(next(12))] : [];
  const network = isArp ? [u16(0x0806), noise(28)] : [u16(isIpv6 ? 0x86dd : 0x0800), ip, transport];
  return Buffer.concat([noise(12), ...tag, ...network, Buffer.alloc(payloadSize)]);
}

/** `BLOCK_PACKETS` records, to repeat after the file header. */
export function captureBlock(payloadSize) {
  const next = randomIntegers();
  const records = Array.from({ length: BLOCK_PACKETS }, (_, i) => {
    const bytes = frame(next, payloadSize);
    const header = Buffer.alloc(16);
    [1_700_000_000, i, bytes.length, bytes.length].forEach((value, field) =>
      header.writeUInt32LE(value, field * 4),
    );
    return [header, bytes];
  });
  return Buffer.concat(records.flat());
}

/** One million short packets in memory. */
export function capture() {
  const block = captureBlock(16);
  const fileOf = (blocks) => ({ bytes: Buffer.concat([FILE_HEADER, ...Array(blocks).fill(block)]) });
  return { count: 100 * BLOCK_PACKETS, input: fileOf(100), shortInput: fileOf(1) };
}
