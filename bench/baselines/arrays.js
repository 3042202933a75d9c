// Typed arrays over the same bytes, which are known to be aligned and in the machine's byte order.
const IS_LITTLE = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export function advance({ bytes }) {
  const floats = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  for (let at = 0, end = floats.length; at < end; at += 6) {
    floats[at] += floats[at + 2] * 0.02;
    floats[at + 1] += floats[at + 3] * 0.02;
    floats[at + 4] += floats[at + 5] * 0.02;
  }
}

/** A plain array, as `decode` gives. `Array.from` and a spread go through the iterator. */
export function decodeSamples({ bytes }) {
  const count = bytes.length >> 1;
  const samples = new Int16Array(bytes.buffer, bytes.byteOffset, count);
  const values = new Array(count);
  for (let i = 0; i < count; i++) values[i] = samples[i];
  return values;
}

export function decodeSamplesByDataView({ bytes }) {
  const count = bytes.length >> 1;
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Array(count);
  for (let i = 0; i < count; i++) values[i] = data.getInt16(i << 1, IS_LITTLE);
  return values;
}

export function flipCounters({ bytes }) {
  bytes.swap32();
}

export function setLevels({ bytes, levels }) {
  new Int32Array(bytes.buffer, bytes.byteOffset, levels.length).set(levels);
  return bytes;
}
