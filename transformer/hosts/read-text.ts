import { readFileSync } from "node:fs";

/** A file's text as the compiler reads it: in UTF-8 or, after a byte order mark, UTF-16. Undefined if it cannot be read. */
export function readText(path: string): string | undefined {
  try {
    return decodeText(readFileSync(path));
  } catch {
    return undefined;
  }
}

export function decodeText(bytes: Buffer): string {
  const units = (): Buffer => bytes.subarray(2, bytes.length & ~1);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return Buffer.from(units()).swap16().toString("utf16le");
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return units().toString("utf16le");
  return withoutBom(bytes.toString());
}

export function withoutBom(text: string): string {
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}
