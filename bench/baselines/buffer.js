// Node's Buffer methods, which check every offset and every written value.

export function big({ bytes }) {
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    sum =
      (sum +
        bytes.readUInt16BE(at + 4) -
        bytes.readUInt16BE(at + 6) +
        bytes.readUInt8(at + 9) +
        bytes.readUInt16BE(at + 10) +
        bytes.readUInt32BE(at + 12)) |
      0;
  }
  return sum;
}

export function little({ bytes }) {
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    sum =
      (sum +
        bytes.readUInt16LE(at + 4) -
        bytes.readUInt16LE(at + 6) +
        bytes.readUInt8(at + 9) +
        bytes.readUInt16LE(at + 10) +
        bytes.readUInt32LE(at + 12)) |
      0;
  }
  return sum;
}

export function local({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    sum =
      (sum +
        bytes.readUInt16BE(4) -
        bytes.readUInt16BE(6) +
        bytes.readUInt8(9) +
        bytes.readUInt16BE(10) +
        bytes.readUInt32BE(12)) |
      0;
  }
  return sum;
}

function weigh(bytes) {
  return (
    bytes.readUInt16BE(4) -
    bytes.readUInt16BE(6) +
    bytes.readUInt8(9) +
    bytes.readUInt16BE(10) +
    bytes.readUInt32BE(12)
  );
}

export function passed({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    sum = (sum + weigh(bytes)) | 0;
  }
  return sum;
}

export function write({ bytes, ports, ttls }) {
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    const port = ports[i];
    bytes.writeUInt16BE(port, at + 4);
    bytes.writeUInt16BE(port + 1, at + 6);
    bytes.writeUInt8(ttls[i], at + 9);
    bytes.writeUInt16BE(port + 2, at + 10);
    bytes.writeUInt32BE(port * 3, at + 12);
  }
  return bytes;
}

function decodeFlow(bytes, at) {
  return {
    time: bytes.readUInt32BE(at),
    sport: bytes.readUInt16BE(at + 4),
    dport: bytes.readUInt16BE(at + 6),
    protocol: bytes.readUInt8(at + 8),
    ttl: bytes.readUInt8(at + 9),
    length: bytes.readUInt16BE(at + 10),
    source: bytes.readUInt32BE(at + 12),
    target: bytes.readUInt32BE(at + 16),
  };
}

export function decode({ bytes, ring }) {
  for (let i = 0, at = 0, end = bytes.byteLength; at < end; i++, at += 20)
    ring[i & 255] = decodeFlow(bytes, at);
  return ring;
}

function encodeFlow(flow, bytes, at) {
  bytes.writeUInt32BE(flow.time, at);
  bytes.writeUInt16BE(flow.sport, at + 4);
  bytes.writeUInt16BE(flow.dport, at + 6);
  bytes.writeUInt8(flow.protocol, at + 8);
  bytes.writeUInt8(flow.ttl, at + 9);
  bytes.writeUInt16BE(flow.length, at + 10);
  bytes.writeUInt32BE(flow.source, at + 12);
  bytes.writeUInt32BE(flow.target, at + 16);
}

export function encode({ bytes, flows }) {
  for (let i = 0; i < flows.length; i++) encodeFlow(flows[i], bytes, i * 20);
  return bytes;
}
