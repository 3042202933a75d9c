// Functions that work on any view, with or without the transformer.
import type { Plain, SomeFields } from "./derived.js";
import { NoCopyError } from "./error.js";
import { $range, show } from "./support/failures.js";
import type { List } from "./support/list.js";
import { $atomically, $copy, $rest, $span, type Data } from "./support/memory.js";
import { isView, mapFields, type View } from "./support/view.js";

/** Tells the transformer that this module's declarations are nocopy's own, however they were imported. */
export type NoCopyDeclarations = "views";

function isList(value: unknown): value is List {
  return (value as List | undefined)?.$items !== undefined;
}

function notView(caller: string, value: unknown): never {
  const given = value instanceof Uint8Array ? "a Uint8Array" : show(value);
  throw new NoCopyError("invalid", caller, `${caller}() needs a view of a struct or list, not ${given}`);
}

function extentOf(value: unknown, caller: string): [data: Data, start: number, end: number] {
  if (isList(value)) return [value.$data, value.$offset, value.$end];
  if (!isView(value)) return notView(caller, value);
  return [value.$data, value.$offset, value.$end ?? value.$offset + (value.$type.size ?? 0)];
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

function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value) || isList(value)) return Array.from(value, plain);
  if (isView(value)) {
    return value.$type.overlay
      ? $copy(...extentOf(value, "toPlain"))
      : mapFields(value, (name) => plain(value[name]));
  }
  const collection = value as { $plain?: () => unknown };
  if (collection.$plain) return collection.$plain();
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, plain(field)]));
}

/**
 * A deep copy of a view in plain objects, arrays and `Uint8Array`s, for `structuredClone`, `Object.keys`
 * and other code that sees own properties only.
 *
 * @example
 * worker.postMessage(toPlain(header));
 */
export function toPlain<T>(view: T): Plain<T> {
  return plain(view) as Plain<T>;
}

function assignFields(view: View, fields: unknown): void {
  const { name, fields: known, nested } = view.$type;
  if (typeof fields !== "object" || fields === null) $range(name, fields, "an object of fields");
  const given = isView(fields) ? mapFields(fields, (field) => fields[field]) : fields;
  for (const [field, value] of Object.entries(given)) {
    if (!known.includes(field)) throw new NoCopyError("range", name, `${name} has no field ${show(field)}`);
    if (value === undefined) continue;
    const isWhole = isView(value) || value instanceof Uint8Array;
    if (nested?.includes(field) && !isWhole) assignFields(view[field] as View, value);
    else view[field] = value;
  }
}

/**
 * Writes some fields of a view: all of them, or none if one does not fit. Returns the view.
 *
 * @example
 * assign(udp, { sport: udp.dport, dport: udp.sport });
 */
export function assign<T extends object>(view: T, fields: SomeFields<T> | Plain<T> | Partial<T>): T {
  if (!isView(view)) return notView("assign", view);
  const [data, start, end] = extentOf(view, "assign");
  $atomically(data, start, end, (copy) => {
    assignFields(new view.$type.construct(copy, 0, end - start, view.$little), fields);
  });
  return view;
}
