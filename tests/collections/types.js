// Turns the types and values of the golden vectors, which are JSON, into layouts and their values.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NoCopyError } from "nocopy";
import { IMPORTS, run } from "../support/compile.js";
import { data, hasData } from "../support/paths.js";

export const fromHex = (hex) => Uint8Array.from(Buffer.from(hex, "hex"));
export const toHex = (bytes) => Buffer.from(bytes).toString("hex");

export function readVectors(name) {
  if (!hasData) return { cases: [], limits: [], coercions: [] };
  return JSON.parse(readFileSync(join(data, "vectors", name), "utf8"));
}

export const REFUSED = Symbol("refused");

/** What `action` returns, or REFUSED for a NoCopyError. Any other error fails the test. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof NoCopyError) return REFUSED;
    throw error;
  }
}

const NAMES = { str: "Str", bytes: "Bytes", nonZeroU8: "NonZero<u8>", nonZeroU32: "NonZero<u32>" };

/** `settings` has a zerovec `format`, or musli's `endian` and `offsetBits`. */
function spell(type, settings, declare) {
  const inner = (each) => spell(each, settings, declare);
  const { format, endian, offsetBits } = settings;
  if (type === "char" && !format) return "char32";
  if (typeof type === "string") return NAMES[type] ?? type;
  const wire = `{ version: "${format}"; index: ${type.index} }`;
  const struct = (fields) => {
    const base = format ? `"little", { ${type.index ? `tails: ${wire}` : ""} }` : '"native", { repr: "C" }';
    return declare(
      `NoCopy<${base}> { ${fields.map((field) => `${field.name}: ${inner(field.type)}`).join("; ")} }`,
    );
  };
  if (type.struct) return struct(type.struct);
  if (type.tupleVar) return struct(type.tupleVar.map((member, i) => ({ name: `m${i}`, type: member })));
  if (type.tuple) return `[${type.tuple.map(inner).join(", ")}]`;
  if (type.array) return `List<${inner(type.array)}, ${type.length}>`;
  if (type.varzerovec) return `VarZeroVec<${inner(type.varzerovec)}, ${wire}>`;
  if (type.ref) return `Ref<${inner(type.ref)}, ${endian === "big" ? "Big" : "Little"}<u${offsetBits}>>`;
  const item = type.zerovec ?? type.sliceOf;
  return item ? `List<${inner(item)}>` : `Option<${inner(type.option ?? type.optionVar)}>`;
}

/** Compiles each `[type, settings]` in one program, and gives a function that looks their layouts up. */
export async function compileTypes(uses) {
  const structs = new Map();
  const declare = (body) => structs.get(body) ?? structs.set(body, `S${structs.size}`).get(body);
  const types = [...new Set(uses.map(([type, settings]) => spell(type, settings, declare)))];
  const { layouts } = await run(`${IMPORTS}import type { Ref, VarZeroVec } from "nocopy/collections";
    ${Array.from(structs, ([body, name]) => `interface ${name} extends ${body}`).join("\n")}
    export const layouts: unknown[] = [${types.map((type) => `layout<${type}>()`).join(",\n")}];`);
  return (type, settings) => layouts[types.indexOf(spell(type, settings, declare))];
}

/** A JSON value as `decode` gives it. `followed` says that references were replaced by their targets. */
export function plainOf(type, value, followed = false) {
  const inner = (each, part) => plainOf(each, part, followed);
  if (value === null) return null;
  if (type === "char") return String.fromCodePoint(value);
  if (type === "bytes") return fromHex(value);
  if (/^[ui](64|128)$/.test(type)) return BigInt(value);
  if (typeof type === "string") return type.startsWith("f") ? Number(value) : value;
  if (type.ref) return followed ? inner(type.ref, value) : value;
  if (type.struct)
    return Object.fromEntries(type.struct.map(({ name, type }) => [name, inner(type, value[name])]));
  if (type.tupleVar)
    return Object.fromEntries(type.tupleVar.map((member, i) => [`m${i}`, inner(member, value[i])]));
  if (type.tuple) return type.tuple.map((member, i) => inner(member, value[i]));
  const item = type.array ?? type.zerovec ?? type.varzerovec ?? type.sliceOf;
  return item ? value.map((each) => inner(item, each)) : inner(type.option ?? type.optionVar, value);
}

export const orderOf = (layout) => (layout.endianRule === "fixed" ? undefined : "little");

/** Decodes bytes that must be one whole zerovec value. */
export function decodeExact(layout, bytes) {
  layout.viewExact(bytes, orderOf(layout));
  return layout.decode(bytes, 0, orderOf(layout));
}

/** Loads a musli value and, in turn, every reference in it. */
export function follow(buf, type, value) {
  if (type.ref) return follow(buf, type.ref, buf.load(value));
  if (type.struct)
    return Object.fromEntries(type.struct.map(({ name, type }) => [name, follow(buf, type, value[name])]));
  const item = type.array ?? type.sliceOf;
  return item ? Array.from(value, (each) => follow(buf, item, each)) : value;
}
