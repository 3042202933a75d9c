// What fixed-size and variable-size layouts share. Their methods check and fail as the compiled functions do.
import { NoCopyError } from "../error.js";
import type { Layout } from "../layout.js";
import { $isLittle, $refuseEndian } from "./endian.js";
import { $unsupported, $whole, renamed } from "./failures.js";
import type { LayoutCode } from "./layout-code.js";
import { expandShape } from "./layout-shape.js";
import { $layout } from "./layout.js";
import { $dataView, type Data } from "./memory.js";

type Rule = LayoutCode["endianRule"];

/** What the collections know of a layout beyond its public properties. Those of older libraries have neither. */
export interface LayoutFacts {
  /** Whether any bytes of the right size are a value. */
  readonly $isAlwaysValid?: boolean;
  /** Whether it is UTF-8 text with no length. */
  readonly $isUtf8?: boolean;
}

export function factsOf(layout: Layout<unknown>): LayoutFacts {
  return layout as LayoutFacts;
}

/** The path of a value, which with an `index` is an item of the list at `path`. */
export function $pathTo(path: string, index: number | undefined): string {
  return index === undefined ? path : `${path}[${index}]`;
}

/** Whether the byte order that a method was given is little-endian. */
export function isLittle(rule: Rule, endian: unknown, name: string): boolean {
  if (rule === "fixed") return endian !== undefined && $refuseEndian(name);
  return (
    endian === "little" ||
    (endian !== "big" && $isLittle(rule === "any" ? (endian ?? "native") : endian, name))
  );
}

export function memoryOf(source: unknown, readsBytes: boolean): Data {
  if (readsBytes && source instanceof Uint8Array) return source;
  return source instanceof DataView ? source : $dataView(source);
}

export function lengthOf(data: Data): number {
  return data instanceof Uint8Array ? data.length : data.byteLength;
}

/** A quick test, which leaves offsets of 2^32 and more to the full one. */
export function isOffset(at: unknown): at is number {
  return typeof at === "number" && at >>> 0 === at;
}

export function offsetFrom(offset: unknown, name: string): number {
  const at = offset ?? 0;
  return isOffset(at) ? at : $whole(name, "the offset", at);
}

/** The byte order that `flip` is to read the bytes in. */
export function flipOrder({ endianRule, flipReads }: LayoutCode, endian: unknown, name: string): boolean {
  if (endianRule !== "dynamic") return isLittle(endianRule, endian, name);
  if (flipReads && endian === undefined)
    $unsupported(name, "needs the byte order that its bytes are in now, as flip's third argument");
  return isLittle(flipReads ? "dynamic" : "any", endian, name);
}

/** A method for which the compiled function would have been a compile error. */
export function refusing(name: string, reason: string): () => never {
  return () => $unsupported(name, reason);
}

/** Throws an error of `write` again, as one of the item of a list. */
export function blameItem(error: unknown, name: string, path: string, index: number): never {
  throw error instanceof NoCopyError && error.code === "range"
    ? renamed(error, name, $pathTo(path, index))
    : error;
}

/** The `Layout` with these methods. */
export function layoutWith(
  code: LayoutCode,
  extent: { minSize: number; takesRest: boolean },
  methods: object,
): object {
  const shape = expandShape(code.shape, "dynamic");
  const facts: LayoutFacts = { $isAlwaysValid: !code.validate, $isUtf8: code.isUtf8 ?? false };
  const layout = { name: shape.type, ...extent, endianRule: code.endianRule, shape, ...methods, ...facts };
  return $layout(code.id, layout, () => code.item, code.revision);
}
