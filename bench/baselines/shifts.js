// Shifts on the packet's own bytes, after one length check: the quickest way to read a packet by hand on V8.

function weigh(bytes) {
  if (bytes.length < 20) throw new RangeError("short packet");
  return (
    ((bytes[4] << 8) | bytes[5]) -
    ((bytes[6] << 8) | bytes[7]) +
    bytes[9] +
    ((bytes[10] << 8) | bytes[11]) +
    (((bytes[12] << 24) | (bytes[13] << 16) | (bytes[14] << 8) | bytes[15]) >>> 0)
  );
}

export function local({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    if (bytes.length < 20) throw new RangeError("short packet");
    sum =
      (sum +
        ((bytes[4] << 8) | bytes[5]) -
        ((bytes[6] << 8) | bytes[7]) +
        bytes[9] +
        ((bytes[10] << 8) | bytes[11]) +
        (((bytes[12] << 24) | (bytes[13] << 16) | (bytes[14] << 8) | bytes[15]) >>> 0)) |
      0;
  }
  return sum;
}

export function passed({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    sum = (sum + weigh(bytes)) | 0;
  }
  return sum;
}

function decodeFlow(bytes) {
  if (bytes.length < 20) throw new RangeError("short packet");
  return {
    time: ((bytes[0] << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3]) >>> 0,
    sport: (bytes[4] << 8) | bytes[5],
    dport: (bytes[6] << 8) | bytes[7],
    protocol: bytes[8],
    ttl: bytes[9],
    length: (bytes[10] << 8) | bytes[11],
    source: ((bytes[12] << 24) | (bytes[13] << 16) | (bytes[14] << 8) | bytes[15]) >>> 0,
    target: ((bytes[16] << 24) | (bytes[17] << 16) | (bytes[18] << 8) | bytes[19]) >>> 0,
  };
}

export function decodePackets({ packets, ring }) {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = decodeFlow(packets[i]);
  return ring;
}
