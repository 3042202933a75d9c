// Functions that work on any view, with or without the transformer.
import type { Plain, SomeFields } from "./derived.js";
import { NoCopyError } from "./error.js";
import { $range, show, showKind } from "./support/failures.js";
import { $fromDecimal } from "./support/inputs.js";
import { isList } from "./support/list.js";
import { $atomically, $rest, $span, type Data } from "./support/memory.js";
import { copyOf } from "./support/plain.js";
import { isView, mapFields, type View } from "./support/view.js";

/** Tells the transformer that this module's declarations are nocopy's own, however they were imported. */
export type NoCopyDeclarations = "views";

function notView(caller: string, value: unknown): never {
  throw new NoCopyError(
    "invalid",
    caller,
    `${caller}() needs a view of a struct or list, not ${showKind(value)}`,
  );
}

function extentOf(value: unknown, caller: string): [data: Data, start: number, end: number] {
  if (isList(value)) return [value.$data, value.$offset, value.$end];
  if (!isView(value)) return notView(caller, value);
  return [value.$data, value.$offset, value.$end ?? value.$offset + value.$type.size!];
}

/**
 * The bytes of a view or list, over the same memory.
 *
 * @example
 * socket.send(bytesOf(header));
 */
export function bytesOf(view: object): Uint8Array {
  return view instanceof Uint8Array ? view : $span(...extentOf(view, "bytesOf"));
}

/**
 * The source's bytes after a view or list, over the same memory.
 *
 * @example
 * const payload = restOf(view<UdpHeader>(packet));
 */
export function restOf(view: object): Uint8Array {
  const [data, , end] = extentOf(view, "restOf");
  return $rest(data, end);
}

/**
 * A deep copy of a view in plain objects, arrays and `Uint8Array`s, for `postMessage`, a test's deep
 * equality and other code that sees own properties only. It also finds views within objects, arrays, maps and sets.
 *
 * @example
 * worker.postMessage(toPlain(header));
 */
export function toPlain<T>(view: T): Plain<T> {
  return copyOf(view, new Map()) as Plain<T>;
}

function assignFields(view: View, fields: unknown): void {
  const { name, fields: known, nested, bigints } = view.$type;
  if (typeof fields !== "object" || fields === null) $range(name, fields, "an object of fields");
  const given = isView(fields) ? mapFields(fields, (field) => fields[field]) : fields;
  for (const [field, value] of Object.entries(given)) {
    if (!known.includes(field)) throw new NoCopyError("range", name, `${name} has no field ${show(field)}`);
    if (value === undefined) continue;
    const isWhole = isView(value) || value instanceof Uint8Array;
    if (nested?.includes(field) && !isWhole) assignFields(view[field] as View, value);
    else view[field] = bigints?.includes(field) ? $fromDecimal(value) : value;
  }
}

/**
 * Writes some fields of a view: all of them, or none if one does not fit. Returns the view.
 *
 * @example
 * assign(udp, { sport: udp.dport, dport: udp.sport });
 */
export function assign<T extends object>(view: T, fields: SomeFields<T> | Plain<T> | Partial<T>): T {
  if (!isView(view)) notView("assign", view);
  else if (view["~assign"]) view["~assign"](assignFields, fields);
  else {
    $atomically(...extentOf(view, ""), (copy) =>
      assignFields(new view.$type.construct(copy, 0, copy.byteLength, view.$little), fields),
    );
  }
  return view;
}
