// File-local functions that copy views, and write them back. They use only what every release's views have.
import { fieldsOf, helper, isOverMemory, ownFields } from "./helpers.js";
import type { Rewriter } from "./rewriter.js";

function bytesOf(rewriter: Rewriter, view: string): string {
  const body = `
    const { $data: data, $offset: at } = view;
    return new Uint8Array(data.buffer, data.byteOffset + at, view.$type.size ?? view.$end - at);`;
  return `${helper(rewriter, "bytesOf", "view", () => body)}(${view})`;
}

/** A value that a field can be given, made to share no memory with any view. */
function snapshot(rewriter: Rewriter, value: string): string {
  const body = (self: string): string => `
    if (typeof value !== "object" || value === null || within.includes(value)) return value;
    const part = (each) => ${self}(each, within.concat([value]));
    if (value.$type?.construct) {
      const bytes = ${bytesOf(rewriter, "value")}.slice();
      return new value.$type.construct(value.$type.bytes ? bytes : new DataView(bytes.buffer), 0, bytes.length, value.$little);
    }
    if (value instanceof Uint8Array) return new Uint8Array(value);
    if (typeof value.$plain === "function") return value.$plain();
    if (value.$items || Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, part);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map((entry) => [entry[0], part(entry[1])]));`;
  return `${helper(rewriter, "snapshot", "value, within", body)}(${value}, [])`;
}

/** A stand-in for a view, list or tuple. It adds each write, with the value as it is now, to the array `writes`. */
export function deferring(rewriter: Rewriter, owner: string, writes: string): string {
  const body = (): string => `
    return new Proxy({}, {
      set(_, key, value) {
        const isStored = owner.$type ? owner.$type.fields.includes(key) : typeof key === "string" && Number(key) >= 0;
        if (isStored && owner.$items) owner.$checked(key);
        const held = isStored ? ${snapshot(rewriter, "value")} : value;
        return writes.push(() => owner[key] = held) > 0;
      },
    });`;
  return `${helper(rewriter, "deferring", "owner, writes", body)}(${owner}, ${writes})`;
}

/** `Object.assign` for a target that is a view or a list. An overlay's members share bytes, so those are copied. */
export function assignTo(rewriter: Rewriter, target: string, sources: string): string {
  const body = (): string => `
    sources.forEach((source) => {
      if (target.$type?.overlay && source?.$type?.id === target.$type.id) {
        return ${bytesOf(rewriter, "target")}.set(${bytesOf(rewriter, "source")});
      }
      const writes = [];
      Object.assign(${deferring(rewriter, "target", "writes")}, ${ownFields(rewriter, "source")});
      writes.forEach((write) => write());
    });
    return target;`;
  return `${helper(rewriter, "assign", "target, sources", body)}(${target}, ${sources})`;
}

/** The same data for `structuredClone`, with each view as an object and each list as an array. */
export function cloneable(rewriter: Rewriter, value: string): string {
  const body = (self: string): string => `
    if (typeof value !== "object" || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    if (isField && value instanceof Uint8Array) return value.slice();
    if (typeof Object.getPrototypeOf(value)?.$plain === "function") return value.$plain();
    const isView = ${isOverMemory("value")};
    const part = (each) => ${self}(each, copies, isField || isView);
    const tag = isView && value.$items ? "Array" : Object.prototype.toString.call(value).slice(8, -1);
    const copy = tag === "Array" ? new Array(value.length) : tag === "Map" ? new Map() : tag === "Set" ? new Set() : tag === "Object" ? {} : value;
    copies.set(value, copy);
    if (tag === "Map") value.forEach((item, key) => copy.set(part(key), part(item)));
    else if (tag === "Set") value.forEach((item) => copy.add(part(item)));
    else if (isView && value.$items) for (let i = 0; i < copy.length; i++) copy[i] = part(value.$get(i));
    else if (copy !== value) {
      Object.entries(isView ? ${fieldsOf(rewriter, "value")} : value).forEach((entry) => {
        Object.defineProperty(copy, entry[0], { value: part(entry[1]), enumerable: true });
      });
    }
    return copy;`;
  return `${helper(rewriter, "cloneable", "value, copies, isField", body)}(${value}, new Map(), false)`;
}
