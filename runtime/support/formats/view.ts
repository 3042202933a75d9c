// The views of whole formats. They may depend on what holds them, so they are never moved onto a copy of their bytes.
import { NoCopyError } from "../../error.js";
import { isList, type List } from "../list.js";
import type { Data } from "../memory.js";
import { withPlainTuples } from "../plain-tuples.js";
import { copyOf } from "../plain.js";
import { $readText } from "../text.js";
import { $share, addedTo, INSPECT, isView, type View, type ViewType } from "../view.js";
import { $follow, $limitGrowth, spend } from "./limits.js";
import { undoing } from "./undo.js";

const UNITS_PER_ITEM = 15;

function paidItem(list: List, index: number): unknown {
  if (list.$items.mayBeEmpty && list.$start(index) === list.$start(index + 1))
    $follow(0, list.$path, list.$start(index));
  return list.$get(index);
}

/** A deep copy, as `decode` gives. A loop and no callbacks, as it has to reach the greatest depth. */
export function plainOf(value: unknown): unknown {
  if (isList(value)) {
    const items: unknown[] = [];
    for (let index = 0; index < value.$length; index++) items.push(plainOf(paidItem(value, index)));
    return items;
  }
  if (!isView(value) || value.$type.overlay) return copyOf(value, new Map());
  const fields: Record<string, unknown> = {};
  for (const name of value.$type.fields) {
    const field = value[name];
    if (field !== undefined || value.$type.isSwitch) fields[name] = plainOf(field);
  }
  return fields;
}

/** What `toJSON` gives of a view or a list, with all within it, so that one limit on growth covers the whole. */
export function jsonOfAll(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (value instanceof Uint8Array) {
    // As an array, bytes cost what other targets do.
    spend(UNITS_PER_ITEM * value.length, "toJSON", value.byteOffset);
    return Array.from(value);
  }
  if (Array.isArray(value)) return value.map(jsonOfAll);
  if (isList(value)) {
    const items: unknown[] = [];
    for (let index = 0; index < value.$length; index++) items.push(jsonOfAll(paidItem(value, index)));
    return items;
  }
  if (!isView(value)) return value;
  const fields: Record<string, unknown> = {};
  for (const name of value.$type.fields) fields[name] = jsonOfAll(value[name]);
  return fields;
}

/** Runs `copy` on a view or a list, within the limit on growth. */
export function whole(value: View | List, copy: (value: unknown) => unknown): unknown {
  return $limitGrowth(value.$data, isList(value) ? value.$path : value.$type.name, () =>
    withPlainTuples(() => copy(value)),
  );
}

type Method = (this: View, ...args: unknown[]) => Record<string, unknown>;

/** The method, except that it does not take the view's context for something that a program has put on it. */
function withoutContext(method: Method): Method {
  return function (...args) {
    const fields = method.apply(this, args);
    delete fields["~context"];
    return fields;
  };
}

/** As `$share`. */
export function $shareFormat(construct: Parameters<typeof $share>[0], type: ViewType): object {
  const shared = $share(construct, type);
  if (shared !== construct) return shared;
  const inherited = construct.prototype as Record<string | symbol, Method>;
  const members: ThisType<View> & Record<string | symbol, unknown> = {
    $fields: withoutContext(inherited.$fields),
    [INSPECT]: withoutContext(inherited[INSPECT]),
    $plain() {
      return whole(this, plainOf);
    },
    toJSON: withoutContext(function () {
      return Object.assign(whole(this, jsonOfAll) as Record<string, unknown>, addedTo(this));
    }),
    "~assign": assignInPlace,
  };
  for (const name of Reflect.ownKeys(members))
    Object.defineProperty(inherited, name, { value: members[name], writable: true });
  return construct;
}

/** Bytes that hold a value, and that are saved while a write to it may be refused. */
export type Extent = [data: Data, start: number, end: number];

export function extentOf(view: View): Extent {
  return [view.$data, view.$offset, view.$end ?? view.$offset + view.$type.size!];
}

type Assign = (view: View, fields: unknown) => void;

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The struct that a field holds at present, or the `Switch` on the way to one. */
function structIn(view: View, field: string): View | undefined {
  const { nested, framed } = view.$type;
  const inner = nested?.includes(field) || framed?.includes(field) ? view[field] : undefined;
  return isView(inner) && (!inner.$type.isSwitch || structIn(inner, "value")) ? inner : undefined;
}

/** As `write`, but it also descends into the structs behind an `If` or a `Switch`. */
function assignDeeply(view: View, fields: unknown, write: Assign): void {
  if (!isRecord(fields)) return write(view, fields);
  for (const [field, value] of Object.entries(fields)) {
    const inner = isRecord(value) && structIn(view, field);
    if (inner) assignDeeply(inner, value, write);
    else write(view, { [field]: value as unknown });
  }
}

/** What `assign` does to such a view. The values are copied first, as they may lie in the bytes that are written. */
export function assignInPlace(this: View, write: Assign, fields: unknown): void {
  const given = copyOf(fields, new Map());
  undoing(...extentOf(this), () => assignDeeply(this, given, write));
}

/** As `$readText`, but an error gives the offset. */
export function $readTextAt(...text: Parameters<typeof $readText>): string {
  try {
    return $readText(...text);
  } catch (error) {
    if (!(error instanceof NoCopyError) || error.code !== "invalid") throw error;
    throw new NoCopyError(error.code, error.path, `${error.message} (at offset ${text[1]})`);
  }
}
