// File-local functions that copy views, and write them back. They use only what every release's views have.
import { array, call, construct, name } from "../code/expressions.js";
import { script } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import type { Module } from "../emit/module.js";
import { VALUE } from "../emit/place.js";
import { helper } from "../inline/helpers.js";
import { fieldsOf, isOverMemory, ownFields } from "./object-helpers.js";

function bytesOf(module: Module, view: Expr): Expr {
  const body = script`
    const { $data: data, $offset: at } = view;
    return new Uint8Array(data.buffer, data.byteOffset + at, view.$type.size ?? view.$end - at);`;
  return call(
    helper(module, "bytesOf", ["view"], () => body),
    view,
  );
}

/** A value that a field can be given, made to share no memory with any view. */
function snapshot(module: Module, value: Expr): Expr {
  const body = (self: Name): Code => script`
    if (typeof value !== "object" || value === null || within.includes(value)) return value;
    const part = (each) => ${self}(each, within.concat([value]));
    if (typeof value.$plain === "function") return value.$plain();
    if (value.$type?.construct) {
      const bytes = ${bytesOf(module, VALUE)}.slice();
      return new value.$type.construct(value.$type.bytes ? bytes : new DataView(bytes.buffer), 0, bytes.length, value.$little);
    }
    if (value instanceof Uint8Array) return new Uint8Array(value);
    if (value.$items || Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, part);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map((entry) => [entry[0], part(entry[1])]));`;
  return call(helper(module, "snapshot", ["value", "within"], body), value, array([]));
}

/** A stand-in for a view, list or tuple. It adds each write, with the value as it is now, to the array `writes`. */
export function deferring(module: Module, owner: Expr, writes: Expr): Expr {
  const body = (): Code => script`
    return new Proxy({}, {
      set(_, key, value) {
        const isStored = owner.$type ? owner.$type.fields.includes(key) : typeof key === "string" && Number(key) >= 0;
        if (isStored && owner.$items) owner.$checked(key);
        const held = isStored ? ${snapshot(module, VALUE)} : value;
        return writes.push(() => owner[key] = held) > 0;
      },
    });`;
  return call(helper(module, "deferring", ["owner", "writes"], body), owner, writes);
}

/** `Object.assign` onto a view or a list. An overlay's members share bytes, so those are copied. */
export function assignTo(module: Module, assignee: Expr, sources: Expr): Expr {
  const body = (): Code => script`
    sources.forEach((source) => {
      if (assignee.$type?.overlay && source?.$type?.id === assignee.$type.id) {
        return ${bytesOf(module, name("assignee"))}.set(${bytesOf(module, name("source"))});
      }
      const writes = [];
      Object.assign(${deferring(module, name("assignee"), name("writes"))}, ${ownFields(module, name("source"))});
      writes.forEach((write) => write());
    });
    return assignee;`;
  return call(helper(module, "assign", ["assignee", "sources"], body), assignee, sources);
}

/** The same data for `structuredClone`, with each view as an object and each list as an array. */
export function cloneable(module: Module, value: Expr): Expr {
  const body = (self: Name): Code => script`
    if (typeof value !== "object" || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    if (isField && value instanceof Uint8Array) return value.slice();
    if (typeof Object.getPrototypeOf(value)?.$plain === "function") return value.$plain();
    const isView = ${isOverMemory(VALUE)};
    const part = (each) => ${self}(each, copies, isField || isView);
    const tag = isView && value.$items ? "Array" : Object.prototype.toString.call(value).slice(8, -1);
    const copy = tag === "Array" ? new Array(value.length) : tag === "Map" ? new Map() : tag === "Set" ? new Set() : tag === "Object" ? {} : value;
    copies.set(value, copy);
    if (tag === "Map") value.forEach((item, key) => copy.set(part(key), part(item)));
    else if (tag === "Set") value.forEach((item) => copy.add(part(item)));
    else if (isView && value.$items) for (let i = 0; i < copy.length; i++) copy[i] = part(value.$get(i));
    else if (copy !== value) {
      Object.entries(isView ? ${fieldsOf(module, VALUE)} : value).forEach((entry) => {
        Object.defineProperty(copy, entry[0], { value: part(entry[1]), enumerable: true });
      });
    }
    return copy;`;
  return call(
    helper(module, "cloneable", ["value", "copies", "isField"], body),
    value,
    construct(name("Map")),
    false,
  );
}
