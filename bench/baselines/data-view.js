// Hand-written DataView code: literal offsets, the length read once, no checks beyond the engine's own.
const IS_LITTLE = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export function big({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    sum =
      (sum +
        data.getUint16(at + 4) -
        data.getUint16(at + 6) +
        data.getUint8(at + 9) +
        data.getUint16(at + 10) +
        data.getUint32(at + 12)) |
      0;
  }
  return sum;
}

export function little({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    sum =
      (sum +
        data.getUint16(at + 4, true) -
        data.getUint16(at + 6, true) +
        data.getUint8(at + 9) +
        data.getUint16(at + 10, true) +
        data.getUint32(at + 12, true)) |
      0;
  }
  return sum;
}

export const native = IS_LITTLE ? little : big;

export function dynamic({ bytes, order }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = order === "little";
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    sum =
      (sum +
        data.getUint16(at + 4, isLittle) -
        data.getUint16(at + 6, isLittle) +
        data.getUint8(at + 9) +
        data.getUint16(at + 10, isLittle) +
        data.getUint32(at + 12, isLittle)) |
      0;
  }
  return sum;
}

export function givenView({ data }) {
  let sum = 0;
  for (let at = 0, end = data.byteLength; at < end; at += 20) {
    sum =
      (sum +
        data.getUint16(at + 4) -
        data.getUint16(at + 6) +
        data.getUint8(at + 9) +
        data.getUint16(at + 10) +
        data.getUint32(at + 12)) |
      0;
  }
  return sum;
}

export function local({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    sum =
      (sum +
        data.getUint16(4) -
        data.getUint16(6) +
        data.getUint8(9) +
        data.getUint16(10) +
        data.getUint32(12)) |
      0;
  }
  return sum;
}

function weigh(data) {
  return data.getUint16(4) - data.getUint16(6) + data.getUint8(9) + data.getUint16(10) + data.getUint32(12);
}

export function passed({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) {
    const bytes = packets[i];
    sum = (sum + weigh(new DataView(bytes.buffer, bytes.byteOffset, bytes.length))) | 0;
  }
  return sum;
}

export function write({ bytes, ports, ttls }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    const port = ports[i];
    data.setUint16(at + 4, port);
    data.setUint16(at + 6, port + 1);
    data.setUint8(at + 9, ttls[i]);
    data.setUint16(at + 10, port + 2);
    data.setUint32(at + 12, port * 3);
  }
  return bytes;
}

function decodeFlow(data, at) {
  return {
    time: data.getUint32(at),
    sport: data.getUint16(at + 4),
    dport: data.getUint16(at + 6),
    protocol: data.getUint8(at + 8),
    ttl: data.getUint8(at + 9),
    length: data.getUint16(at + 10),
    source: data.getUint32(at + 12),
    target: data.getUint32(at + 16),
  };
}

export function decode({ data, ring }) {
  for (let i = 0, at = 0, end = data.byteLength; at < end; i++, at += 20)
    ring[i & 255] = decodeFlow(data, at);
  return ring;
}

function encodeFlow(flow, data, at) {
  data.setUint32(at, flow.time);
  data.setUint16(at + 4, flow.sport);
  data.setUint16(at + 6, flow.dport);
  data.setUint8(at + 8, flow.protocol);
  data.setUint8(at + 9, flow.ttl);
  data.setUint16(at + 10, flow.length);
  data.setUint32(at + 12, flow.source);
  data.setUint32(at + 16, flow.target);
}

export function encode({ bytes, data, flows }) {
  for (let i = 0; i < flows.length; i++) encodeFlow(flows[i], data, i * 20);
  return bytes;
}
