// The single values. Accessors, inlined sites and codecs are all put together from these parts.
import { unitOf, unitsOf } from "../layout/kinds/sequences.js";
import type * as M from "../layout/model.js";
import { isBigint, isWhole, overflowOf, widthOf } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { expectation } from "../layout/traits.js";
import { showLiteral } from "../layout/wording.js";
import { loadBits, storeBits } from "./bits.js";
import { expectedMagic, magicDigits, refuseStored, showMagic } from "./magic.js";
import { get, loadInteger, set, storeInteger } from "./numbers.js";
import { runtime, shift, type Site } from "./site.js";
import { joined, literal, plus, quote } from "./text.js";

/** A "raw" value is the number in memory; a "value" is what the program sees. */
export interface Scalar {
  load(site: Site): string;
  store(site: Site, raw: string): string;
  /** Absent where every raw value is valid. */
  isValid?(raw: string): string;
  /** Completes "must be …", where that differs from what a write takes. */
  readonly validRaw?: string;
  /** What an error shows of an invalid value, where the raw value would say nothing. */
  show?(site: Site): string;
  toValue?(raw: string): string;
  fits(value: string): string;
  toRaw?(value: string): string;
}

function fitsWhole(node: M.WholeNode, value: string): string {
  const width = widthOf(node);
  if (isBigint(node)) {
    const inRange = `BigInt.as${node.signed ? "Int" : "Uint"}N(${width}, ${value}) === ${value}`;
    return `typeof ${value} === "bigint"${node.wrapping ? "" : ` && ${inRange}`}`;
  }
  // V8 drops this whole test for a value that it knows to be an integer, which it does not for `Number.isInteger`.
  if (node.wrapping)
    return `typeof ${value} === "number" && Math.floor(${value}) === ${value} && Math.abs(${value}) !== Infinity`;
  if (width > 32) {
    const [min, past] = node.signed ? [-(2 ** (width - 1)), 2 ** (width - 1)] : [0, 2 ** width];
    return `Number.isInteger(${value}) && ${value} >= ${min} && ${value} < ${past}`;
  }
  const unsigned = width === 32 ? `${value} >>> 0` : `(${value} & ${2 ** width - 1})`;
  const signed = width === 32 ? `(${value} | 0)` : `${value} << ${32 - width} >> ${32 - width}`;
  return `typeof ${value} === "number" && ${node.signed ? signed : unsigned} === ${value}`;
}

function whole(node: M.WholeNode): Scalar {
  const isNotZero = (value: string): string => `${value} !== ${isBigint(node) ? "0n" : "0"}`;
  return {
    load: (site) => (node.kind === "bits" ? loadBits(node, site) : loadInteger(site, node.size, node.signed)),
    store: (site, raw) =>
      node.kind === "bits" ? storeBits(node, site, raw) : storeInteger(site, node.size, raw),
    isValid: node.nonZero ? isNotZero : undefined,
    fits: (value) => fitsWhole(node, value) + (node.nonZero ? ` && ${isNotZero(value)}` : ""),
  };
}

function float({ size }: M.FloatNode): Scalar {
  const limit = overflowOf(size);
  // `v - v` is zero for finite numbers only: infinities and NaN are stored as they are.
  const inRange = (value: string): string =>
    `(${value} < ${limit} && ${value} > -${limit} || ${value} - ${value} !== 0)`;
  return {
    load: (site) =>
      size === 2
        ? `${runtime(site, "fromHalf")}(${loadInteger(site, 2)})`
        : get(site, `Float${size * 8}`, size),
    store: (site, raw) =>
      size === 2
        ? storeInteger(site, 2, `${runtime(site, "toHalf")}(${raw})`)
        : set(site, `Float${size * 8}`, size, raw),
    fits: (value) => `typeof ${value} === "number"${size === 8 ? "" : ` && ${inRange(value)}`}`,
  };
}

function bool({ storage }: M.BoolNode): Scalar {
  return {
    ...whole(storage),
    isValid: storage.kind === "bits" ? undefined : (raw) => `${raw} <= 1`,
    validRaw: "0 or 1",
    toValue: (raw) => `(${raw} === 1)`,
    fits: (value) => `typeof ${value} === "boolean"`,
    toRaw: (value) => `(${value} ? 1 : 0)`,
  };
}

function char({ storage }: M.CharNode): Scalar {
  return {
    ...whole(storage),
    isValid: (raw) => `(${raw} < 55296 || ${raw} > 57343 && ${raw} <= 1114111)`,
    toValue: (raw) => `String.fromCodePoint(${raw})`,
    fits: (value) => `typeof ${value} === "string" && /^[^\\ud800-\\udfff]$/u.test(${value})`,
    toRaw: (value) => `${value}.codePointAt(0)`,
  };
}

/** Tests a number against sorted values, taking consecutive ones as a range. */
function isOneOf(number: string, values: readonly number[]): string {
  const tests: string[] = [];
  for (let first = 0, last = 0; first < values.length; first = ++last) {
    while (values[last + 1] === values[last] + 1) last++;
    const [low, high] = [literal(values[first]), literal(values[last])];
    tests.push(first === last ? `${number} === ${low}` : `${number} >= ${low} && ${number} <= ${high}`);
  }
  return joined(tests, " || ");
}

function enumeration({ storage, values }: M.EnumNode): Scalar {
  const stored = whole(storage);
  return {
    // Values are safe integers, so a 64-bit one that rounds is not among them.
    load: (site) => (isBigint(storage) ? `Number(${stored.load(site)})` : stored.load(site)),
    store: (site, raw) => stored.store(site, isBigint(storage) ? `BigInt(${raw})` : raw),
    isValid: (raw) => isOneOf(raw, values),
    fits: (value) => `Number.isInteger(${value}) && ${isOneOf(value, values)}`,
  };
}

/** With its bytes, to hold against those that the message shows as stored. */
function showText(storage: M.TextNode, text: string, units: readonly number[]): string {
  const bytes =
    storage.encoding === "utf16" ? "" : ` [${units.map((unit) => showMagic(unit, 2)).join(", ")}]`;
  return showLiteral(text) + bytes;
}

/** Text is compared unit by unit, so that a magic number may hold NULs. */
function constantText(storage: M.TextNode, text: string): Omit<Scalar, "fits"> {
  const unit = unitOf(storage.encoding);
  const given = unitsOf(storage, text) ?? [];
  const units = Array.from({ length: storage.minSize / unit }, (_, i) => given[i] ?? 0);
  return {
    load: (site) => {
      const differences = units.map((code, i) => `${loadInteger(shift(site, i * unit), unit)} !== ${code}`);
      return units.length === 0 ? "false" : joined(differences, " || ");
    },
    store: (site) => {
      const stores = units.map((code, i) => storeInteger(shift(site, i * unit), unit, String(code)));
      return units.length === 0 ? "0" : joined(stores.reverse(), ", ");
    },
    isValid: (differs) => `!${differs}`,
    validRaw: showText(storage, text, units),
    show: (site) => `${runtime(site, "copy")}(${site.data}, ${site.at}, ${plus(site.at, storage.minSize)})`,
  };
}

function rawConstant(storage: M.ConstNode["storage"], value: M.Literal): string {
  if (typeof value === "string") return String(value.codePointAt(0) ?? 0);
  return literal(isBigint(storage) ? BigInt(value) : Number(value));
}

function constant({ storage, value }: M.ConstNode): Scalar {
  const raw = rawConstant(storage, value);
  return {
    ...(storage.kind === "text"
      ? constantText(storage, value as string)
      : { ...scalarOf(storage), isValid: (stored: string) => `${stored} === ${raw}`, validRaw: undefined }),
    toValue: () => literal(value),
    fits: (given) => `${given} === ${literal(value)}`,
    toRaw: () => raw,
  };
}

export function scalarOf(node: M.ScalarNode): Scalar {
  switch (node.kind) {
    case "integer":
    case "bits":
      return whole(node);
    case "float":
      return float(node);
    case "bool":
      return bool(node);
    case "char":
      return char(node);
    case "enum":
      return enumeration(node);
    case "const":
      return constant(node);
  }
}

/** Whether a valid read or write through a DataView calls the runtime. */
export function needsRuntime(node: M.ScalarNode): boolean {
  const storage = node.kind === "const" ? node.storage : node;
  return storage.kind === "float" && storage.size === 2;
}

/** For code that may not use the runtime: the same access through an accessor, for when `guard` or a check fails. */
export interface Fallback {
  readonly guard?: string;
  readonly access: string;
}

function choose(tests: (string | undefined)[], quick: string, slow: () => string): string {
  const test = tests.filter(Boolean).join(" && ");
  return test ? `(${test} ? ${quick} : ${slow()})` : quick;
}

export function readScalar(node: M.ScalarNode, site: Site, fallback?: Fallback): string {
  const scalar = scalarOf(node);
  const raw = scalar.isValid ? site.scope.temp() : scalar.load(site);
  const isValid = scalar.isValid && `(${raw} = ${scalar.load(site)}, ${scalar.isValid(raw)})`;
  return choose([fallback?.guard, isValid], scalar.toValue?.(raw) ?? raw, () => {
    if (fallback) return fallback.access;
    const digits = magicDigits([node]);
    const expected = digits ? expectedMagic(node as M.ConstNode | M.EnumNode, digits) : expectation(node);
    return refuseStored(site, scalar.show?.(site) ?? raw, digits, quote(scalar.validRaw ?? expected));
  });
}

export function refuseScalar(node: M.ScalarNode, site: Site, value: string): string {
  const isU32 = isWhole(node) && widthOf(node) === 32 && !node.signed;
  return `${runtime(site, isU32 ? "rangeU32" : "range")}(${site.path}, ${value}, ${quote(expectation(node))})`;
}

export function readsAsBigint(type: M.Node): boolean {
  const node = unordered(type);
  if (node.kind === "option") return readsAsBigint(node.content);
  return node.kind === "const" ? typeof node.value === "bigint" : isBigint(node);
}

/** An expression for a part of a value, where JSON may have turned a bigint into text. */
export function fromJson(type: M.Node, value: string, site: Site): string {
  // The quick way of `encodeInto` leaves text to the full one.
  return readsAsBigint(type) && !site.onMisfit ? `${runtime(site, "fromDecimal")}(${value})` : value;
}

export function storeScalar(node: M.ScalarNode, site: Site, value: string): string {
  const scalar = scalarOf(node);
  return scalar.store(site, scalar.toRaw?.(value) ?? value);
}

/** An expression that checks `value`, a variable, and stores it. */
export function writeScalar(
  node: M.ScalarNode,
  site: Site,
  value: string,
  { fallback, isKnownToFit }: { fallback?: Fallback; isKnownToFit?: boolean } = {},
): string {
  const fits = isKnownToFit ? undefined : scalarOf(node).fits(value);
  return choose([fallback?.guard, fits], storeScalar(node, site, value), () =>
    fallback ? `${fallback.access} = ${value}` : refuseScalar(node, site, value),
  );
}
