// Kaitai's compiler and runtime for JavaScript. The few places where they depart from Kaitai's language are mended
// here, and those where they let bad input pass are noted.
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "../../support/paths.js";

const require = createRequire(join(root, "tests/slow/tools/kaitai/package.json"));
export const compiler = require("kaitai-struct-compiler");
export const { KaitaiStream } = require("kaitai-struct");

/** Kaitai's loops never end on items of no bytes. */
export class Endless extends Error {}

let stepsLeft = 0;
let leniencies = new Set();

/** Gives the set in which the leniencies of this reading will be noted. */
export function startReading(steps) {
  stepsLeft = steps;
  return (leniencies = new Set());
}

export function step() {
  if (--stepsLeft < 0) throw new Endless("Kaitai does not finish");
}

/** The generated code, which now calls `step`. */
export function mended(code) {
  // `i < n & 3` lacks its parentheses, and is evaluated anew for each item.
  const counted = code.replace(
    /for \(var i = 0; i < (.*); i\+\+\)/g,
    "for (var i = 0, count = $1; i < count; i++)",
  );
  return counted.replace(/(?:_read = function\(\)|\bdo|\b(?:while|for) \(.*\)) \{$/gm, "$& step();");
}

function isMalformed(bytes, encoding) {
  if (/^ascii$/i.test(encoding)) return bytes.some((byte) => byte > 127);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return false;
  } catch {
    return true;
  }
}

const { bytesToStr } = KaitaiStream;
KaitaiStream.bytesToStr = (bytes, encoding) => {
  if (isMalformed(bytes, encoding)) leniencies.add("malformed text");
  return bytesToStr(bytes, encoding);
};

const { seek } = KaitaiStream.prototype;
KaitaiStream.prototype.seek = function (position) {
  if (!(position >= 0 && position <= this.size)) leniencies.add("a pos outside its stream");
  // Otherwise an instance would start with the bits that the last field left.
  this.alignToByte();
  seek.call(this, position);
};

const { readBytesTerm } = KaitaiStream.prototype;
KaitaiStream.prototype.readBytesTerm = function (terminator, include, consume, eosError) {
  // The original steps over an included terminator twice.
  return readBytesTerm.call(this, terminator, include, consume && !include, eosError);
};

// The original is off by 2^32 for half of the negative numbers.
for (const order of ["le", "be"]) {
  KaitaiStream.prototype[`readS8${order}`] = function () {
    const { buffer, byteOffset } = this.readBytes(8);
    return Number(new DataView(buffer, byteOffset).getBigInt64(0, order === "le"));
  };
}
