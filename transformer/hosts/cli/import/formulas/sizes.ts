// `_sizeof` and `sizeof<T>`, which Kaitai works out from the description alone.
import { integerOf } from "../read/expression.js";
import { baseOf, type Base } from "../read/lookup.js";
import { usesOf, type Field } from "../read/model.js";
import type { Scalar } from "../read/yaml.js";
import { limits, refuse } from "../refusal.js";

const known = new WeakMap<Field, bigint>();

function varies(): never {
  return refuse("it takes the size of something whose size is not a plain constant");
}

function constantOf(given: Scalar | "eos"): bigint {
  return (given === "eos" ? undefined : integerOf(given.text.trim())) ?? varies();
}

export function bitsOfBase(base: Base, depth = 0): bigint {
  if ("bits" in base) return BigInt(base.bits);
  if (base.is !== "struct" || depth > limits.nesting) return varies();
  return base.type.seq.reduce((sum, field) => {
    const isBits = usesOf(field).every((use) => baseOf(use).is === "bits");
    // Kaitai does not count the bits that it skips here.
    if (!isBits && sum % 8n !== 0n) varies();
    return sum + bitsOfField(field, depth + 1);
  }, 0n);
}

function measure(field: Field, depth: number): bigint {
  const { repeat, size, contents, type } = field;
  if (field.if || field.isInstance || (repeat && repeat.how !== "expr")) varies();
  const count = repeat?.how === "expr" ? constantOf(repeat.expression) : 1n;
  if (contents) return count * BigInt(contents.length * 8);
  if (size && usesOf(field).every((use) => !("bits" in baseOf(use)))) return count * constantOf(size) * 8n;
  return "on" in type || field.terminator !== undefined ? varies() : count * bitsOfBase(baseOf(type), depth);
}

export function bitsOfField(field: Field, depth = 0): bigint {
  if (!known.has(field)) known.set(field, measure(field, depth));
  return known.get(field)!;
}

export function inBytes(bits: bigint): bigint {
  return (bits + 7n) / 8n;
}
