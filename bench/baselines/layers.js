// The twin of nocopy/layers.ts: shifts at literal offsets, and one length check for all three layers.

export function peel({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    if (bytes.length < 60) throw new RangeError("short packet");
    if (bytes[6] !== 17 || ((bytes[42] << 8) | bytes[43]) !== 5004) continue;
    sum = (sum + bytes[7] + (bytes[49] & 0x7f) + ((bytes[50] << 8) | bytes[51])) | 0;
  }
  return sum;
}
