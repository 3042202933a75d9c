// How each kind of single value is loaded, checked and stored.
import { signExtend } from "../code/bitwise.js";
import {
  and,
  call,
  chain,
  choose,
  invoke,
  isType,
  js,
  name,
  names,
  not,
  op,
  or,
} from "../code/expressions.js";
import { bounded, plus } from "../code/offsets.js";
import type { Expr } from "../code/tree.js";
import { unitOf, unitsOf } from "../layout/kinds/sequences.js";
import type {
  BoolNode,
  CharNode,
  ConstNode,
  EnumNode,
  FloatNode,
  Node,
  ScalarNode,
  TextNode,
  WholeNode,
} from "../layout/model.js";
import { isBigint, overflowOf, rangeOf, widthOf } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import { showLiteral } from "../layout/wording.js";
import { loadBits, storeBits } from "./bits.js";
import { showMagic } from "./magic.js";
import { loadInteger, loadNumber, storeInteger, storeNumber, typeName } from "./numbers.js";
import { runtime, shift } from "./place.js";
import type { Place } from "./types.js";

/** A "raw" value is the number in memory; a "value" is what the program sees. */
export interface Scalar {
  load(place: Place): Expr;
  store(place: Place, raw: Expr): Expr;
  /** Absent where every raw value is valid. */
  isValid?(raw: Expr): Expr;
  /** Completes "must be …", where that differs from what a write takes. */
  readonly validRaw?: string;
  /** What an error shows of an invalid value, where the raw value would say nothing. */
  show?(place: Place): Expr;
  toValue?(raw: Expr): Expr;
  fits(value: Expr): Expr;
  /** For a value that fits. */
  toRaw?(value: Expr): Expr;
  /** The narrowest typed array for a list of these, if there is one. */
  readonly typedArray: TypedArray | undefined;
  /** Whether a valid read or write through a DataView calls the runtime. */
  readonly needsRuntime: boolean;
}

interface TypedArray {
  readonly name: string;
  /** Whether the array stores an item in the same bytes, and any bytes are a valid item. */
  readonly isExact: boolean;
}

const [MATH, NUMBER, BIGINT] = names("Math", "Number", "BigInt");
const DOUBLES: TypedArray = { name: "Float64Array", isExact: false };

/** Whether a value is a whole number from 0 to `max`, which is one less than a power of two. */
export function fitsMask(value: Expr, max: Expr): Expr {
  return and(isType(value, "number"), op(op(value, "&", max), "===", value));
}

function fitsWhole(node: WholeNode, value: Expr): Expr {
  const width = widthOf(node);
  const keeps = (converted: Expr): Expr => op(converted, "===", value);
  if (isBigint(node)) {
    const isInRange = keeps(invoke(BIGINT, node.signed ? "asIntN" : "asUintN", width, value));
    return and(isType(value, "bigint"), node.wrapping || isInRange);
  }
  if (node.wrapping) {
    // V8 drops this whole test for a value that it knows to be an integer, which it does not for `Number.isInteger`.
    const isFinite = op(invoke(MATH, "abs", value), "!==", name("Infinity"));
    return and(isType(value, "number"), keeps(invoke(MATH, "floor", value)), isFinite);
  }
  const [min, max] = rangeOf(node).map(Number);
  if (width > 32) return and(invoke(NUMBER, "isInteger", value), op(value, ">=", min), op(value, "<=", max));
  if (!node.signed && width < 32) return fitsMask(value, max);
  return and(isType(value, "number"), keeps(node.signed ? signExtend(value, width) : op(value, ">>>", 0)));
}

function arrayOfWhole(node: WholeNode): TypedArray | undefined {
  if (node.kind === "bits" || node.size > 8) return undefined;
  if (node.size === 6) return DOUBLES;
  const size = node.size === 3 ? 4 : node.size;
  return { name: `${typeName(size, node.signed)}Array`, isExact: size === node.size && !node.nonZero };
}

function whole(node: WholeNode): Scalar {
  const isNotZero = (value: Expr): Expr => op(value, "!==", isBigint(node) ? 0n : 0);
  const [min, max] = rangeOf(node).map(Number);
  return {
    load: (place) =>
      node.kind === "bits" ? loadBits(node, place) : loadInteger(place, node.size, node.signed),
    store: (place, raw) =>
      node.kind === "bits" ? storeBits(node, place, raw) : storeInteger(place, node.size, raw),
    isValid: node.nonZero ? isNotZero : undefined,
    fits: (value) => and(fitsWhole(node, value), node.nonZero && isNotZero(value)),
    toRaw: (value) => (node.wrapping ? value : bounded(value, min, max)),
    typedArray: arrayOfWhole(node),
    needsRuntime: false,
  };
}

function float({ size }: FloatNode): Scalar {
  const [type, limit] = [`Float${size * 8}`, overflowOf(size)];
  // `v - v` is zero for finite numbers only: infinities and NaN are stored as they are.
  const isInRange = (value: Expr): Expr =>
    or(op(invoke(MATH, "abs", value), "<", limit), op(op(value, "-", value), "!==", 0));
  return {
    load: (place) =>
      size === 2 ? runtime(place, "fromHalf", loadInteger(place, 2)) : loadNumber(place, type, size),
    store: (place, raw) =>
      size === 2
        ? storeInteger(place, 2, runtime(place, "toHalf", raw))
        : storeNumber(place, type, size, raw),
    fits: (value) => and(isType(value, "number"), size === 8 || isInRange(value)),
    typedArray: { name: size === 8 ? "Float64Array" : "Float32Array", isExact: size > 2 },
    needsRuntime: size === 2,
  };
}

function bool({ storage }: BoolNode): Scalar {
  return {
    ...whole(storage),
    isValid: storage.kind === "bits" ? undefined : (raw) => op(raw, "<=", 1),
    validRaw: "0 or 1",
    toValue: (raw) => op(raw, "===", 1),
    fits: (value) => isType(value, "boolean"),
    toRaw: (value) => bounded(choose(value, 1, 0), 0, 1),
    typedArray: undefined,
  };
}

function char({ storage }: CharNode): Scalar {
  return {
    ...whole(storage),
    isValid: (raw) => or(op(raw, "<", 0xd800), and(op(raw, ">", 0xdfff), op(raw, "<=", 0x10ffff))),
    toValue: (raw) => invoke(name("String"), "fromCodePoint", raw),
    fits: (value) => and(isType(value, "string"), js`/^[^\\ud800-\\udfff]$/u.test(${value})`),
    toRaw: (value) => invoke(value, "codePointAt", 0),
    typedArray: undefined,
  };
}

/** Tests a number against sorted values, taking consecutive ones as a range. */
function isOneOf(number: Expr, values: readonly number[]): Expr {
  const tests: Expr[] = [];
  for (let first = 0, last = 0; first < values.length; first = ++last) {
    while (values[last + 1] === values[last] + 1) last++;
    const [low, high] = [values[first], values[last]];
    tests.push(low === high ? op(number, "===", low) : and(op(number, ">=", low), op(number, "<=", high)));
  }
  return chain("||", tests);
}

/** The array for an `Enum` or a `Const`, whose values are checked, and may be numbers where its storage has bigints. */
function checkedArray({ typedArray }: Scalar, storage: Node, isNumber: boolean): TypedArray | undefined {
  return typedArray && (isNumber && isBigint(storage) ? DOUBLES : { name: typedArray.name, isExact: false });
}

function enumeration({ storage, values, isOpen }: EnumNode): Scalar {
  const stored = whole(storage);
  const isValid = (number: Expr): Expr =>
    isOpen
      ? and(invoke(NUMBER, "isSafeInteger", number), storage.signed || op(number, ">=", 0))
      : isOneOf(number, values);
  return {
    ...stored,
    // Values are safe integers, so a 64-bit one that rounds is not among them.
    load: (place) => (isBigint(storage) ? call(NUMBER, stored.load(place)) : stored.load(place)),
    store: (place, raw) => stored.store(place, isBigint(storage) ? call(BIGINT, raw) : raw),
    isValid,
    fits: (value) => and(invoke(NUMBER, "isInteger", value), isValid(value)),
    typedArray: checkedArray(stored, storage, true),
  };
}

/** Text is compared unit by unit, so that a magic number may hold NULs. Its raw value is whether any differs. */
function constantText(storage: TextNode, text: string): Omit<Scalar, "fits"> {
  const unit = unitOf(storage.encoding);
  const given = unitsOf(storage, text) ?? [];
  const units = Array.from({ length: storage.minSize / unit }, (_, i) => given[i] ?? 0);
  const bytes = unit === 1 ? ` [${units.map((code) => showMagic(code, 2)).join(", ")}]` : "";
  return {
    load: (place) =>
      or(...units.map((code, i) => op(loadInteger(shift(place, i * unit), unit), "!==", code))),
    store(place) {
      const stores = units.map((code, i) => storeInteger(shift(place, i * unit), unit, code));
      return units.length === 0 ? 0 : chain(",", stores.reverse());
    },
    isValid: not,
    validRaw: showLiteral(text) + bytes,
    show: (place) => runtime(place, "copy", place.data, place.at, plus(place.at, storage.minSize)),
    typedArray: undefined,
    needsRuntime: false,
  };
}

function constantOf({ storage, value }: ConstNode): Scalar {
  const number = typeof value === "string" ? (value.codePointAt(0) ?? 0) : value;
  const raw = isBigint(storage) ? BigInt(number) : Number(number);
  const fixed = { toValue: () => value, fits: (given: Expr) => op(given, "===", value), toRaw: () => raw };
  if (storage.kind === "text") return { ...constantText(storage, value as string), ...fixed };
  const stored = scalarOf(storage);
  return {
    ...stored,
    ...fixed,
    isValid: (found) => op(found, "===", raw),
    validRaw: undefined,
    typedArray: checkedArray(stored, storage, typeof value === "number"),
  };
}

const scalars: { readonly [N in ScalarNode as N["kind"]]: (node: N) => Scalar } = {
  integer: whole,
  bits: whole,
  float,
  bool,
  char,
  enum: enumeration,
  const: constantOf,
};

const known = new WeakMap<ScalarNode, Scalar>();

export function scalarOf(node: ScalarNode): Scalar {
  if (!known.has(node)) known.set(node, (scalars[node.kind] as (node: ScalarNode) => Scalar)(node));
  return known.get(node)!;
}

/** Whether a value of this type can be read and written on the spot. */
export function isInlineValue(type: Node, withoutRuntime: boolean): boolean {
  const node = unordered(type);
  return isScalar(node) && !(withoutRuntime && scalarOf(node).needsRuntime);
}
