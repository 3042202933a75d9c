// Compares what Kaitai read with a decoded value or a view.
import { inspect } from "node:util";

export class Difference extends Error {}

const isObject = (value) => typeof value === "object" && value !== null;
const sum = (counts) => counts.reduce((a, b) => a + b, 0);

function areEqual(theirs, ours) {
  if (theirs instanceof Uint8Array) {
    // `contents` is text here.
    const bytes = typeof ours === "string" ? Buffer.from(ours, "latin1") : ours;
    return bytes instanceof Uint8Array && Buffer.compare(theirs, bytes) === 0;
  }
  // Kaitai rounds past 2^53.
  return Object.is(theirs, typeof ours === "bigint" ? Number(ours) : ours);
}

/** Gives the number of values that it compared, or throws a `Difference`. */
export function compare(theirs, ours, path = "root") {
  const differ = () => {
    throw new Difference(`${path} is ${inspect(theirs)} in Kaitai, but ${inspect(ours)} here`);
  };
  if (isObject(ours) && "case" in ours && "value" in ours) return compare(theirs, ours.value, path);
  if (!isObject(theirs) || theirs instanceof Uint8Array)
    return areEqual(theirs, ours) ? Number(ours !== undefined) : differ();
  if (!isObject(ours) || Array.isArray(theirs) !== Symbol.iterator in ours) differ();
  if (Array.isArray(theirs)) {
    const items = [...ours];
    if (items.length !== theirs.length || ours.length !== theirs.length) differ();
    return sum(theirs.map((item, i) => compare(item, items[i], `${path}[${i}]`)));
  }
  const isDecoded = Object.getPrototypeOf(ours) === Object.prototype;
  const added = isDecoded ? Object.keys(ours).filter((name) => !name.startsWith("_")) : [];
  const names = [...new Set([...Object.keys(theirs), ...added])];
  return sum(names.map((name) => compare(theirs[name], ours[name], `${path}.${name}`)));
}
