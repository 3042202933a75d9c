// Deep copies, in which views have become plain data.
import { isList } from "./list.js";
import { $copy } from "./memory.js";
import { withPlainTuples } from "./plain-tuples.js";
import { isView, mapFields } from "./view.js";

/** Each object that has been met, and its copy. */
type Copies = Map<object, unknown>;

/** Collections, and the views of whole formats, copy themselves. */
interface Copyable {
  $plain?: () => unknown;
}

function tagOf(value: object): string {
  // Unlike `instanceof`, this holds for objects of other realms.
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A value that was read from memory. Those form a tree, so none is met twice. */
function copyField(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if ((value as Copyable).$plain) return (value as Copyable).$plain!();
  if (isView(value)) {
    return value.$type.overlay
      ? $copy(value.$data, value.$offset, value.$offset + value.$type.size!)
      : mapFields(value, (name) => copyField(value[name]));
  }
  return value instanceof Uint8Array ? new Uint8Array(value) : Array.from(value as unknown[], copyField);
}

function copyMemory(value: ArrayBufferView): ArrayBufferView {
  const { buffer } = new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
  return new (globalThis as unknown as Record<string, DataViewConstructor>)[tagOf(value)](buffer);
}

/** Whether an object's state is in its own properties, where a copy can find it. */
function isRecord(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const isLiteral = prototype === null || Object.getPrototypeOf(prototype) === null;
  return isLiteral || (tagOf(value) === "Object" && Object.keys(value).length > 0);
}

function copyObject(value: object, copies: Copies): unknown {
  const copy = (part: unknown): unknown => copyOf(part, copies);
  // Noted before it is filled, as it may hold itself.
  const start = <T>(empty: T): T => (copies.set(value, empty), empty);
  if (ArrayBuffer.isView(value)) return copyMemory(value);
  switch (tagOf(value)) {
    case "Array": {
      const array = start<unknown[]>([]);
      for (const item of value as unknown[]) array.push(copy(item));
      return array;
    }
    case "Map": {
      const map = start(new Map());
      for (const [key, item] of value as Map<unknown, unknown>) map.set(copy(key), copy(item));
      return map;
    }
    case "Set": {
      const set = start(new Set());
      for (const item of value as Set<unknown>) set.add(copy(item));
      return set;
    }
    case "Date":
      return new Date(value as Date);
    case "ArrayBuffer":
      return (value as ArrayBuffer).slice(0);
  }
  if (!isRecord(value)) return value;
  const record = start({});
  for (const [name, part] of Object.entries(value)) {
    // An assignment would take a property called `__proto__` for the prototype.
    Object.defineProperty(record, name, {
      value: copy(part),
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
  return record;
}

/** What cannot be copied, such as a function, a promise or an error, is kept as it is. */
export function copyOf(value: unknown, copies: Copies): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (isView(value) || isList(value) || typeof (value as { $plain?: unknown }).$plain === "function")
    return withPlainTuples(() => copyField(value));
  return copies.get(value) ?? copyObject(value, copies);
}
