// Loads and stores of integers and floats, for both kinds of memory.
import { shiftDown, shiftUp, signExtend } from "../code/bitwise.js";
import { assign, call, chain, get, invoke, name, op, sequence } from "../code/expressions.js";
import { minus, plus } from "../code/offsets.js";
import { func, returns } from "../code/statements.js";
import { isAtom, type Code, type Expr, type Offset } from "../code/tree.js";
import { functionBody } from "./outline.js";
import { AT, byOrder, DATA, LITTLE, parameterPlace, runtime, shift, VALUE } from "./place.js";
import type { Place } from "./types.js";

/** Integers that DataView lacks are two that it has: this many low bytes, and the rest. */
const LOW_BYTES: Partial<Record<number, number>> = { 3: 2, 6: 4, 16: 8 };

function orderArguments({ little }: Place, size: number): Expr[] {
  return size === 1 || little === false ? [] : [little];
}

function byteAt({ data, at }: Place, index: Offset): Expr {
  return get(data, plus(at, index));
}

/** A read past the end of a typed array gives `undefined`. */
function checkedByteAt(place: Place, index: Offset): Expr {
  return op(byteAt(place, index), "??", runtime(place, "gone"));
}

/** Throws unless the `size` bytes at the place are still there. */
export function probe(place: Place, size: Offset): Expr {
  const last = minus(size, 1);
  return place.backing === "view"
    ? invoke(place.data, "getUint8", plus(place.at, last))
    : checkedByteAt(place, last);
}

/** Calls a DataView getter: on the view itself, or on a scratch copy of the bytes. */
export function loadNumber(place: Place, type: string, size: number): Expr {
  const order = orderArguments(place, size);
  if (place.backing === "view") return invoke(place.data, `get${type}`, place.at, ...order);
  return invoke(runtime(place, "load", place.data, place.at, size), `get${type}`, 0, ...order);
}

export function storeNumber(place: Place, type: string, size: number, value: Expr): Expr {
  const order = orderArguments(place, size);
  if (place.backing === "view") return invoke(place.data, `set${type}`, place.at, value, ...order);
  const convert = invoke(place.scope.emit.module.runtime("scratch"), `set${type}`, 0, value, ...order);
  return sequence([convert], runtime(place, "store", place.data, place.at, size));
}

/** What DataView and the typed arrays call an integer, such as `Uint16`. */
export function typeName(size: number, signed: boolean): string {
  return `${size === 8 ? "Big" : ""}${signed ? "Int" : "Uint"}${size * 8}`;
}

/** The places of the low `lowSize` bytes of an integer, and of the rest. */
export function halves(
  place: Place,
  little: boolean,
  size: number,
  lowSize: number,
): [low: Place, high: Place] {
  return little ? [place, shift(place, lowSize)] : [shift(place, size - lowSize), place];
}

/** Stores the later half first, so that on a shrunk buffer the write throws before it changes anything. */
export function storeHalves(little: boolean, low: Expr, high: Expr): Expr {
  return little ? sequence([high], low) : sequence([low], high);
}

/** How far each byte of an integer is shifted, in the order of memory. */
function byteShifts(size: number, little: boolean): number[] {
  return Array.from({ length: size }, (_, i) => 8 * (little ? i : size - 1 - i));
}

/** Byte by byte in both orders, an access is long enough to be worth a helper. */
function needsHelper({ scope, little }: Place, size: number): boolean {
  return scope.sharesLoads === true && typeof little !== "boolean" && size > 1;
}

function callHelper(hint: string, place: Place, value: Expr[], build: (place: Place) => Code): Expr {
  const { emit } = place.scope;
  const parameters = [DATA, AT, ...value.map(() => VALUE), LITTLE];
  const helper = emit.module.declare(hint, hint, (declared) =>
    func(
      declared,
      parameters,
      functionBody(emit, (scope) => build(parameterPlace(scope, "bytes"))),
    ),
  );
  return call(helper, place.data, place.at, ...value, place.little);
}

function loadFromBytes(place: Place, size: number, signed: boolean): Expr {
  if (needsHelper(place, size))
    return callHelper(`load${typeName(size, signed)}`, place, [], (inner) =>
      returns(loadFromBytes(inner, size, signed)),
    );
  const word = byOrder(place, (_, little) => {
    // If the last byte is there, all are.
    const load = (i: number): Expr => (i === size - 1 && !place.known ? checkedByteAt : byteAt)(place, i);
    return chain(
      "|",
      byteShifts(size, little).map((by, i) => shiftUp(load(i), by)),
    );
  });
  if (size === 4) return signed ? word : op(word, ">>>", 0);
  return signed ? signExtend(word, size * 8) : word;
}

export function loadInteger(place: Place, size: number, signed = false): Expr {
  if (place.backing === "bytes" && size <= 4) return loadFromBytes(place, size, signed);
  const lowSize = LOW_BYTES[size];
  if (!lowSize) return loadNumber(place, typeName(size, signed), size);
  return byOrder(place, (ordered, little) => {
    const [lowPlace, highPlace] = halves(ordered, little, size, lowSize);
    const [low, high] = [loadInteger(lowPlace, lowSize), loadInteger(highPlace, size - lowSize, signed)];
    if (size === 6) return op(op(high, "*", 2 ** 32), "+", low);
    return op(op(high, "<<", size === 3 ? 16 : 64n), "|", low);
  });
}

/** Evaluates `value` once, for code that needs it several times. */
export function holding(place: Place, value: Expr, build: (held: Expr) => Expr): Expr {
  if (isAtom(value)) return build(value);
  const held = place.scope.temp();
  return sequence([assign(held, value)], build(held));
}

function storeIntoBytes(place: Place, size: number, value: Expr): Expr {
  if (needsHelper(place, size))
    return callHelper(`store${size * 8}`, place, [value], (inner) => storeIntoBytes(inner, size, VALUE));
  const store = (held: Expr): Expr =>
    byOrder(place, (_, little) =>
      chain(
        ",",
        byteShifts(size, little).map((by, i) => assign(byteAt(place, i), shiftDown(held, by))),
      ),
    );
  // The value may be computed from these very bytes, so it is held before the first of them changes.
  return sequence(
    [!place.known && probe(place, size)],
    size === 1 ? store(value) : holding(place, value, store),
  );
}

/** Stores the low `size` bytes of `value`. */
export function storeInteger(place: Place, size: number, value: Expr): Expr {
  if (place.backing === "bytes" && size <= 4) return storeIntoBytes(place, size, value);
  const lowSize = LOW_BYTES[size];
  if (!lowSize) {
    // Unless it is known to be a 32-bit integer, JavaScriptCore stores a variable ten times as slowly.
    const isVariable = typeof value === "object" && value.kind === "name";
    return storeNumber(
      place,
      typeName(size, false),
      size,
      size <= 4 && isVariable ? op(value, "|", 0) : value,
    );
  }
  return holding(place, value, (held) => {
    const high =
      size === 6
        ? invoke(name("Math"), "floor", op(held, "/", 2 ** 32))
        : op(held, ">>", size === 3 ? 16 : 64n);
    return byOrder(place, (ordered, little) => {
      const [lowPlace, highPlace] = halves(ordered, little, size, lowSize);
      return storeHalves(
        little,
        storeInteger(lowPlace, lowSize, held),
        storeInteger(highPlace, size - lowSize, high),
      );
    });
  });
}

/** Zeroes the bytes, unless they are new. */
export function zero(place: Place, size: number): Code {
  if (size === 0 || place.known === "zero") return undefined;
  if (size > 16) return runtime(place, "zero", place.data, place.at, plus(place.at, size));
  const step = [4, 2, 1].find((bytes) => bytes <= size) ?? 1;
  return [storeInteger({ ...place, little: false }, step, 0), zero(shift(place, step), size - step)];
}

/** Reverses each `unit` bytes. Flipping always works on bytes. */
export function swap(place: Place, end: Offset, unit: number): Code {
  return unit > 1 && runtime(place, "swap", place.data, place.at, end, unit);
}
