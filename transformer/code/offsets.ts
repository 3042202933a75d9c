// Offsets and sizes as values: a constant and a few terms, which can be added, compared and bounded.
import { op } from "./expressions.js";
import {
  isInert,
  isSame,
  type Bounds,
  type Comparison,
  type Expr,
  type Offset,
  type Sum,
  type Term,
} from "./tree.js";

const UNBOUNDED: Bounds = [-Infinity, Infinity];

function sumOf(offset: Offset): Pick<Sum, "terms" | "constant"> {
  if (typeof offset === "number") return { terms: [], constant: offset };
  return offset.kind === "sum" ? offset : { terms: [{ value: offset, factor: 1 }], constant: 0 };
}

function simplest(all: readonly Term[], constant: number): Offset {
  const terms = all.filter(({ factor }) => factor !== 0);
  if (terms.length === 0) return constant;
  const isBare = terms.length === 1 && terms[0].factor === 1 && constant === 0;
  return isBare ? terms[0].value : { kind: "sum", terms, constant };
}

function add(parts: readonly (readonly [offset: Offset, sign: 1 | -1])[]): Offset {
  const terms: Term[] = [];
  let constant = 0;
  for (const [offset, sign] of parts) {
    const sum = sumOf(offset);
    constant += sign * sum.constant;
    for (const { value, factor } of sum.terms) {
      // A term that loads or checks something has to run, so it never cancels.
      const like = isInert(value) ? terms.findIndex((term) => isSame(term.value, value)) : -1;
      if (like < 0) terms.push({ value, factor: sign * factor });
      else terms[like] = { value, factor: terms[like].factor + sign * factor };
    }
  }
  return simplest(terms, constant);
}

export function plus(...offsets: readonly Offset[]): Offset {
  return add(offsets.map((offset) => [offset, 1]));
}

export function minus(end: Offset, start: Offset): Offset {
  return add([
    [end, 1],
    [start, -1],
  ]);
}

export function times(count: Offset, size: number): Offset {
  if (typeof count === "number") return count * size;
  return size === 1 ? count : simplest([{ value: count, factor: size }], 0);
}

export function dividedBy(bytes: Offset, size: number): Offset {
  if (typeof bytes === "number") return bytes / size;
  return size === 1 ? bytes : op(bytes, "/", size);
}

/** The part of an offset that is known now. */
export function constantPart(offset: Offset): number {
  return sumOf(offset).constant;
}

/** How far `end` lies after `start`, where that is the same whenever the code runs. */
export function knownDistance(start: Offset, end: Offset): number | undefined {
  const distance = minus(end, start);
  return typeof distance === "number" ? distance : undefined;
}

/** The same expression, known to give a whole number within these bounds. */
export function bounded<T extends Expr>(value: T, min: number, max = Infinity): T {
  return typeof value === "object" ? { ...value, bounds: [min, max] } : value;
}

export function boundsOf(value: Expr): Bounds {
  if (typeof value === "number") return [value, value];
  if (typeof value !== "object") return UNBOUNDED;
  if (value.bounds || value.kind !== "sum") return value.bounds ?? UNBOUNDED;
  let [min, max] = [value.constant, value.constant];
  for (const term of value.terms) {
    const ends = boundsOf(term.value).map((end) => end * term.factor);
    min += Math.min(...ends);
    max += Math.max(...ends);
  }
  return [min, max];
}

/** A test of two offsets, or its result where their bounds settle it. */
export function compare(left: Offset, operator: Comparison, right: Offset): Expr {
  const [min, max] = isInert(left) && isInert(right) ? boundsOf(minus(left, right)) : UNBOUNDED;
  const [isZero, isNotZero] = [min === 0 && max === 0, min > 0 || max < 0];
  const [holds, fails] = {
    "<": [max < 0, min >= 0],
    "<=": [max <= 0, min > 0],
    ">": [min > 0, max <= 0],
    ">=": [min >= 0, max < 0],
    "===": [isZero, isNotZero],
    "!==": [isNotZero, isZero],
  }[operator];
  return holds || fails ? holds : op(left, operator, right);
}
