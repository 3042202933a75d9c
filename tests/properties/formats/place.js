// Where a value lies, as far as formulas and byte order care: its `path`, the `struct` and the `region` (a `Sized`
// or the source) around it, and its `index` in the nearest list. `sized` is the outermost of the nearest `Sized`s
// that share a path, and `target` names the `At`s that lead there.
import { evaluate } from "./formula.js";

const isLittleHost = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export const into = (place, key, more) => ({ ...place, path: `${place.path}/${key}`, ...more });

/** A `Big` or a `Little` overrides one that it wraps, and holds as far as the next struct's own fields. */
export const withOrder = (place, { little, inner }) => ({
  ...place,
  ...(!place.isWrapped && { little, isForced: true }),
  isWrapped: inner.kind === "order",
});

export function intoStruct(place, { endian }, values, start) {
  const own = { big: false, little: true, native: isLittleHost }[endian];
  const little = place.isForced ? place.little : (own ?? place.little);
  const struct = {
    values,
    start,
    path: place.path,
    parent: place.struct,
    depth: (place.struct?.depth ?? 0) + 1,
  };
  return { ...place, struct, root: place.root ?? struct, little, isForced: false, isInItem: false };
}

const withParent = (struct) => ({ ...struct.values, $parent: struct.parent && withParent(struct.parent) });

/** The value of a formula at the byte `position`. `rest` is called only if the formula reads `$rest`. */
export function valueAt(formula, place, position, rest) {
  const { struct, region, root, index, item } = place;
  const special = {
    $offset: () => position - struct.start,
    $position: () => position - region.start,
    $rest: rest,
    $index: () => index,
    $item: () => item,
    $root: () => root.values,
    $parent: () => withParent(struct.parent),
  };
  return evaluate(formula, (name) => (name in special ? special[name]() : struct.values[name]));
}

/** The owner and the key of the part of a value or a view that a path such as "/a/2/value" names. */
export function locate(value, path) {
  const keys = path.split("/").slice(1);
  return [keys.slice(0, -1).reduce((part, key) => part[key], value), keys.at(-1)];
}
