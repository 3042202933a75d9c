// Builds captures byte by byte, without nocopy.
export const bytes = (...parts) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === "string" ? Buffer.from(part.replaceAll(" ", ""), "hex") : Buffer.from(part),
    ),
  );
export const u16 = (value) => [value >> 8, value & 255];

export const ethernet = (type, ...payload) => bytes("020000000002 020000000001", u16(type), ...payload);
export const vlan = (id, type, ...payload) => bytes(u16(0xa000 | id), u16(type), ...payload);
export const snap = (organization, type, ...payload) => bytes("aaaa03", organization, u16(type), ...payload);

export function ipv4(
  protocol,
  payload,
  { options = "", version = 4, words, length, fragment = 0x4000 } = {},
) {
  const size = 20 + bytes(options).length;
  const start = [(version << 4) | (words ?? size / 4), 0, ...u16(length ?? size + payload.length)];
  return bytes(start, "beef", u16(fragment), [64, protocol], "0000 c000020a c6336407", options, payload);
}

export function ipv6(
  next,
  payload,
  { version = 6, length = payload.length, source = "2001:db8:0:0:0:0:0:1" } = {},
) {
  const address = source.split(":").flatMap((group) => u16(parseInt(group, 16)));
  return bytes(
    [(version << 4) | 0xa],
    "b12345",
    u16(length),
    [next, 64],
    address,
    "ff02".padEnd(30, "0") + "fb",
    payload,
  );
}

export const udp = (length = 12) => bytes("c3c9 c3ca", u16(length), "0000 01020304");
export const tcp = (words = 5, options = "") =>
  bytes("c000 c001 fedcba98 80000001", [(words << 4) | 1, 0x12], "ffff 0000 0000", options);

/** A record is a frame, or `{ frame, seconds, fraction, captured, length }`. */
export function capture(
  records,
  { big = false, magic = 0xa1b2c3d4, version = 2, link = 1, snap = 65535 } = {},
) {
  const words = (...values) => {
    const part = Buffer.from(Uint32Array.from(values).buffer);
    return big ? part.swap32() : part;
  };
  const parts = records.flatMap((record) => {
    const {
      frame = record,
      seconds = 1700000000,
      fraction = 5,
      captured = frame.length,
      length = frame.length,
    } = Buffer.isBuffer(record) ? {} : record;
    return [words(seconds, fraction, captured, length), frame];
  });
  return Buffer.concat([
    words(magic, big ? (version << 16) | 4 : (4 << 16) | version, 0, 0, snap, link),
    ...parts,
  ]);
}
