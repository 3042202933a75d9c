// UTF-8 by Buffer's methods, and by loops that spare short ASCII text the call into the engine.

export const readText = (bytes, at, length) => bytes.toString("utf8", at, at + length);
export const writeText = (bytes, at, text) => bytes.write(text, at);

// One array of each length, so that a string is made flat and in one call.
const CODES = Array.from({ length: 33 }, (_, length) => Array.from({ length }, () => 0));

export function readAscii(bytes, at, length) {
  if (length >= CODES.length) return readText(bytes, at, length);
  const codes = CODES[length];
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= codes[i] = bytes[at + i];
  return bits < 0x80 ? String.fromCharCode.apply(null, codes) : readText(bytes, at, length);
}

export function writeAscii(bytes, at, text) {
  const { length } = text;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return writeText(bytes, at, text);
    bytes[at + i] = code;
  }
  return length;
}
