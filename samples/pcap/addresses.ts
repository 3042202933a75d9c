// Addresses as text.
import type { List, u16 } from "nocopy";

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function macAddress(bytes: Uint8Array): string {
  return `${HEX[bytes[0]]}:${HEX[bytes[1]]}:${HEX[bytes[2]]}:${HEX[bytes[3]]}:${HEX[bytes[4]]}:${HEX[bytes[5]]}`;
}

export function ipv4Address(bytes: ArrayLike<number>): string {
  return `${bytes[0]}.${bytes[1]}.${bytes[2]}.${bytes[3]}`;
}

/** The first of the longest runs of zeroes. */
function longestZeroes(groups: readonly number[]): { start: number; length: number } {
  const longest = { start: 0, length: 0 };
  let length = 0;
  groups.forEach((group, i) => {
    length = group === 0 ? length + 1 : 0;
    if (length > longest.length) Object.assign(longest, { start: i + 1 - length, length });
  });
  return longest;
}

/** As RFC 5952 and `inet_ntop` write it. */
export function ipv6Address(address: List<u16, 8>): string {
  const groups = address.toArray();
  const { start, length } = longestZeroes(groups);
  const isMapped = length === 5 && groups[5] === 0xffff;
  if (start === 0 && (isMapped || length === 6)) {
    const [high, low] = groups.slice(6);
    return (isMapped ? "::ffff:" : "::") + ipv4Address([high >> 8, high & 255, low >> 8, low & 255]);
  }
  const texts = groups.map((group) => group.toString(16));
  return length < 2
    ? texts.join(":")
    : `${texts.slice(0, start).join(":")}::${texts.slice(start + length).join(":")}`;
}
