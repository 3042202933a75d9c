// The reference for writing one scalar in place: store it, read everything again, and see whether anything moved.
import { isDeepStrictEqual } from "node:util";
import { check } from "./fault.js";
import { storeNumber } from "./numbers.js";
import { Reader } from "./reader.js";
import { typesIn } from "./types.js";
import { encodePart } from "./writer.js";

/** The bytes for the scalar's own extent. A varint that is longer than it need be stays, if its value does. */
function ownBytes(bytes, { type, start, end, place, value: old }, value) {
  if (type.run) return storeNumber(type, BigInt(value), place.little, (i) => bytes[start + i]);
  if (value === old && type.form) return bytes.slice(start, end);
  return encodePart(type, value, place, start);
}

/** To assign to a `Sized` is to encode its content afresh. The old content is cleared, and what follows it is kept. */
function sizedBytes(bytes, { type, start, end, place }, oldEnd, value) {
  const content = encodePart(type, value, place, start);
  for (let at = start + content.length; at < end; at++) content.push(at < oldEnd ? 0 : bytes[at]);
  return content;
}

const isContentOf =
  (sized) =>
  ({ path, isContent }) =>
    isContent && path === sized?.place.path;

/** The extents that a write must keep: all but those in targets that it moves, and in the `Sized` that it fills. */
function keptExtents(reading, moved, sized) {
  const isFilled = isContentOf(sized);
  const isMoved = ({ target }) => moved.some((each) => target?.startsWith(each));
  return reading.extents.filter((extent) => !isFilled(extent) && !isMoved(extent));
}

/**
 * The bytes after `value` is written to one of the scalars that the reading `before` has seen. Throws a `Fault` if
 * the write must be refused. Gives nothing where an `At` makes two values share bytes, as neither knows of the other.
 */
export function writeInPlace({ type, bytes, offset, little }, before, scalar, value) {
  const { place } = scalar;
  const sized = place.sized?.place.path === place.path ? place.sized : undefined;
  check(!sized || !typesIn(sized.type).some(({ kind }) => kind === "at"), "whole value with an At");
  const { start, end } = sized ?? scalar;
  const shares = (other) => other.target !== place.target && other.start < end && other.end > start;
  if (before.extents.some(shares)) return undefined;

  const stored = sized
    ? sizedBytes(bytes, sized, before.extents.find(isContentOf(sized)).end, value)
    : ownBytes(bytes, scalar, value);
  check(stored.length === end - start, "size");
  const changed = bytes.slice();
  changed.set(stored, start);
  const after = new Reader(changed, { isLazy: true }).run(type, offset, little);
  check(
    after.seen.some((each) => each.path === place.path && each.value === value),
    "size",
  );
  const moved = [...before.targets.keys()].filter(
    (key) => after.targets.get(key) !== before.targets.get(key),
  );
  check(
    isDeepStrictEqual(keptExtents(before, moved, sized), keptExtents(after, moved, sized)),
    "extent or case",
  );
  return changed;
}
