// A view knows nothing of what holds it. So where a formula reads `header.len`, the view that `header` gives is put
// behind another, which guards writes to `len`.
import { isList, type List } from "../list.js";
import { wantsPlainTuples } from "../plain-tuples.js";
import { copyOf } from "../plain.js";
import { $tuple } from "../tuple.js";
import { isView, type View } from "../view.js";
import { $guarded, type Tour } from "./guard.js";
import { rulesOf, withRules } from "./list.js";
import { $trace } from "./trace.js";
import { assignInPlace, extentOf, type Extent } from "./view.js";

/** The parts of a value that formulas read, by name. `"[]"` stands for any item. */
interface Parts {
  readonly [name: string]: Parts;
}

/** The members of an overlay share their bytes, so a write to any part of one may change another. */
export const EVERYTHING: Parts = {};

function partOf(parts: Parts, name: string): Parts | undefined {
  if (parts === EVERYTHING) return parts;
  return Object.prototype.hasOwnProperty.call(parts, name) ? parts[name] : undefined;
}

interface WatchedView extends View {
  readonly "~watch": { readonly inner: View; readonly parts: Parts; readonly tour: Tour };
}

function accessors(name: string): PropertyDescriptor {
  return {
    get(this: WatchedView): unknown {
      const { inner, parts, tour } = this["~watch"];
      const part = partOf(parts, name);
      return part
        ? $watched(inner[name], part, tour, extentOf(inner), `${inner.$type.name}.${name}`)
        : inner[name];
    },
    set(this: WatchedView, value: unknown): void {
      const { inner, parts, tour } = this["~watch"];
      const write = (): void => void (inner[name] = value);
      if (!partOf(parts, name)) return write();
      $guarded(...extentOf(inner), `${inner.$type.name}.${name}`, value, tour, write);
    },
  };
}

const prototypes = /* @__PURE__ */ new WeakMap<object, object>();

/** Stands in front of a view's class. It has no identity, so inlined code goes through its accessors. */
function prototypeFor({ construct, fields }: View["$type"]): object {
  return Object.create(construct.prototype as object, {
    ...Object.fromEntries(fields.map((name) => [name, accessors(name)])),
    $layout: { value: "" },
    "~assign": { value: assignInPlace },
  }) as object;
}

function watchedView(inner: View, parts: Parts, tour: Tour): View {
  const { $type: type } = inner;
  if (!prototypes.has(type)) prototypes.set(type, prototypeFor(type));
  const view = Object.assign(Object.create(prototypes.get(type)!) as View, inner);
  return Object.defineProperty(view, "~watch", {
    value: { inner, parts: type.overlay ? EVERYTHING : parts, tour },
  });
}

/** `tourOf` gives the tour that a write to the items from `start` up to `stop` must leave alike. */
function watchedList(
  inner: List,
  parts: Parts,
  tourOf: (list: List, start: number, stop: number) => Tour,
): List {
  const rules = rulesOf(inner);
  return withRules(inner, {
    first: rules.first,
    guard(list, start, stop, value, write) {
      const path = stop === start + 1 ? `${list.$path}[${start}]` : list.$path;
      const within = (): void => (rules.guard ? rules.guard(list, start, stop, value, write) : write());
      $guarded(
        list.$data,
        list.$start(start),
        list.$start(stop),
        path,
        value,
        tourOf(list, start, stop),
        within,
      );
    },
    watch(given, list, index) {
      const item = rules.watch ? rules.watch(given, list, index) : given;
      return typeof item === "object"
        ? $watched(
            item,
            parts,
            tourOf(list, index, index + 1),
            [list.$data, list.$start(index), list.$start(index + 1)],
            list.$path,
          )
        : item;
    },
  });
}

const targets = /* @__PURE__ */ new WeakMap<object, Extent>();

/** A tuple's array does not say where its bytes lie. That is within what holds it, unless an `At` leads to it. */
export function $tupleAt(value: unknown, ...extent: Extent): unknown {
  if (Array.isArray(value)) targets.set(value, extent);
  return value;
}

function watchedTuple(inner: unknown[], parts: Parts, tour: Tour, holder: Extent, path: string): unknown[] {
  const extent = targets.get(inner) ?? holder;
  const member = (index: number): unknown => $watched(inner[index], parts, tour, extent, `${path}[${index}]`);
  const tuple = $tuple(
    inner.map((_, index) => member(index)),
    (index, value) => {
      $guarded(...extent, `${path}[${index}]`, value, tour, () => (inner[index] = value));
      return member(index);
    },
  );
  // These write one member after another, and only their whole result can be judged.
  for (const name of ["sort", "reverse", "fill", "copyWithin"] as const) {
    const value = (...args: unknown[]): unknown => {
      const edited = copyOf([...tuple], new Map()) as unknown[];
      (edited[name] as (...args: unknown[]) => unknown)(...args);
      $guarded(...extent, path, edited, tour, () => Object.assign(inner, edited));
      // The bytes are right by now. This is for the values that the array holds.
      return Object.assign(tuple, edited);
    };
    Object.defineProperty(tuple, name, { value });
  }
  return tuple;
}

/** The same value, made to refuse a write to `parts` that would change the trace of `tour`. */
export function $watched(value: unknown, parts: Parts, tour: Tour, holder: Extent, path: string): unknown {
  if (isView(value)) return watchedView(value, parts, tour);
  const item = partOf(parts, "[]");
  if (item && isList(value)) return watchedList(value, item, () => tour);
  if (!item || !Array.isArray(value)) return value;
  // Nothing assigns to a plain array's members, but those that are views can still be written through.
  return wantsPlainTuples
    ? value.map((member, index) => $watched(member, item, tour, holder, `${path}[${index}]`))
    : watchedTuple(value, item, tour, holder, path);
}

/** A list that `isLast` has ended, made to refuse a write to `parts` of an item that would end it elsewhere. */
export function $untilList(
  list: List,
  parts: Parts,
  isLast: (at: number, end: number, index: number) => boolean,
): List {
  return watchedList(list, parts, (part, start, stop) => () => {
    const { first } = rulesOf(part);
    for (let i = start; i < stop; i++)
      $trace(isLast(part.$start(i), part.$start(i + 1), first + i), list.$path);
  });
}
