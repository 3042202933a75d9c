/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- phantom types */
import type { Field } from "../fields.js";
import type { NewBytes, Source } from "../layout.js";
import { $bytes, $dataView } from "../support/memory.js";
import { once } from "../support/notes.js";
import { checkRange } from "../support/search.js";
import { INSPECT } from "../support/view.js";
import { itemsOf } from "../support/inputs.js";
import { checkIndex, refuse } from "./arguments.js";
import {
  countBoundaries,
  encodeBoundaries,
  LIMIT,
  NAME,
  readBoundary,
  validateBoundaries,
  widthOf,
  type CodePointFormat,
} from "./code-point-format.js";
import { exposeContents } from "./equality.js";

/** The code points from `first` to `last`, both included. */
export type CodePointRange = [first: number, last: number];

type Character = number | string;

function codePointOf(character: Character): number {
  if (typeof character === "number") return character;
  const code = typeof character === "string" ? character.codePointAt(0) : undefined;
  const isOne = code !== undefined && character.length === (code > 0xffff ? 2 : 1);
  return isOne ? code : refuse(NAME, "a number or a string of one code point", character);
}

function rangeOf(from: Character, to: Character): CodePointRange {
  const [first, last] = [codePointOf(from), codePointOf(to)];
  if (!Number.isInteger(first) || first < 0) refuse(NAME, "a range that starts at a code point", first);
  const isGood = Number.isInteger(last) && last >= first && last < LIMIT;
  return isGood ? [first, last] : refuse(NAME, `a range that ends from ${first} to ${LIMIT - 1}`, last);
}

function checkText(text: string, index: number): void {
  if (typeof text !== "string") refuse(NAME, "a string", text);
  checkRange("The text", 0, index, text.length);
}

export interface CodePointInversionList<F extends CodePointFormat = {}> extends Field<
  ["CodePointInversionList", F]
> {}

/**
 * ICU4X's set of code points, searched in place. As a field type it takes the rest of the source.
 *
 * @example
 * const digits = CodePointInversionList.fromRanges([["0", "9"]]);
 * digits.span("2024-01"); // 4
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the transformer reads the format
export class CodePointInversionList<F extends CodePointFormat = {}> {
  /** The number of ranges. */
  readonly rangeCount: number;
  /** @internal */
  readonly $data: DataView;
  /** @internal */
  readonly $width: number;

  private constructor(data: DataView, width: number) {
    this.$data = data;
    this.$width = width;
    this.rangeCount = countBoundaries(data, width) / 2;
    exposeContents(this);
  }

  /** The number of code points, surrogates included. */
  get size(): number {
    return this.$data.getUint32(0, true);
  }

  /** The set with these boundaries, in rising order: the first of a range, one past its last, and so on. */
  static from(boundaries: ArrayLike<number> | Iterable<number>): CodePointInversionList {
    return new CodePointInversionList(encodeBoundaries(itemsOf(boundaries, NAME), 3), 3);
  }

  /** The union of ranges, each with both ends included. They may overlap and come in any order. */
  static fromRanges(
    ranges: Iterable<readonly [first: number | string, last: number | string]>,
  ): CodePointInversionList {
    const sorted = itemsOf(ranges, NAME)
      .map((range) =>
        range?.length === 2 ? rangeOf(range[0], range[1]) : refuse(NAME, "[first, last]", range),
      )
      .sort((a, b) => a[0] - b[0]);
    const boundaries: number[] = [];
    for (const [first, last] of sorted) {
      const top = boundaries.length - 1;
      if (top > 0 && first <= boundaries[top]) boundaries[top] = Math.max(boundaries[top], last + 1);
      else boundaries.push(first, last + 1);
    }
    return CodePointInversionList.from(boundaries);
  }

  /** Views the whole source as a set, and checks the order of its boundaries and its stored size. */
  static parse(source: Source, format: CodePointFormat = {}): CodePointInversionList {
    return CodePointInversionList.$parse($dataView(source), widthOf(format), NAME);
  }

  /** @internal */
  static $parse(data: DataView, width: number, path: string): CodePointInversionList {
    validateBoundaries(data, width, path);
    return new CodePointInversionList(data, width);
  }

  /** Every code point, U+0000 to U+10FFFF. */
  static all(): CodePointInversionList {
    return CodePointInversionList.from([0, LIMIT]);
  }

  /** The Basic Multilingual Plane, U+0000 to U+FFFF. */
  static bmp(): CodePointInversionList {
    return CodePointInversionList.from([0, 0x10000]);
  }

  /** Whether a code point, as a number or a one-character string, is in the set. */
  has(character: number | string): boolean {
    const code = codePointOf(character);
    return Number.isInteger(code) && (this.$rank(code) & 1) === 1;
  }

  /** Whether every code point from `first` to `last`, both included, is in the set. */
  containsRange(first: number | string, last: number | string): boolean {
    const [low, high] = rangeOf(first, last);
    const rank = this.$rank(low);
    return (rank & 1) === 1 && high < this.$boundary(rank);
  }

  /** Whether every code point of `other` is in the set. */
  containsSet(other: CodePointInversionList): boolean {
    for (const [first, last] of other.ranges()) if (!this.containsRange(first, last)) return false;
    return true;
  }

  /** The range at `index`. An index out of range throws. */
  range(index: number): CodePointRange {
    checkIndex(index, this.rangeCount, `${NAME}.ranges`);
    return [this.$boundary(2 * index), this.$boundary(2 * index + 1) - 1];
  }

  /** The ranges, in rising order. */
  *ranges(): IterableIterator<CodePointRange> {
    for (let index = 0; index < this.rangeCount; index++) yield this.range(index);
  }

  /** The ranges of the code points that are not in the set. */
  *complementedRanges(): IterableIterator<CodePointRange> {
    let next = 0;
    for (const [first, last] of this.ranges()) {
      if (first > next) yield [next, first - 1];
      next = last + 1;
    }
    if (next < LIMIT) yield [next, LIMIT - 1];
  }

  /** Each character, in rising order. Surrogates are no characters, and are left out. */
  *[Symbol.iterator](): IterableIterator<string> {
    for (const [first, last] of this.ranges()) {
      for (let code = first; code <= last; code++) {
        if (code < 0xd800 || code > 0xdfff) yield String.fromCodePoint(code);
      }
    }
  }

  /** The string index at which the run of members, or of non-members, that begins at `start` ends. */
  span(text: string, contained = true, start = 0): number {
    checkText(text, start);
    let index = start;
    while (index < text.length) {
      const code = text.codePointAt(index)!;
      if (this.has(code) !== contained) break;
      index += code > 0xffff ? 2 : 1;
    }
    return index;
  }

  /** The string index at which the run of members, or of non-members, that reaches `end` begins. */
  spanBack(text: string, contained = true, end: number = text?.length): number {
    checkText(text, end);
    let index = end;
    while (index > 0) {
      const pair = text.codePointAt(index - 2) ?? 0;
      if (this.has(pair > 0xffff ? pair : text.charCodeAt(index - 1)) !== contained) break;
      index -= pair > 0xffff ? 2 : 1;
    }
    return index;
  }

  /** Whether both sets have the same code points, in whichever format. */
  equals(other: CodePointInversionList): boolean {
    return this.size === other.size && this.containsSet(other);
  }

  /** The boundaries, as `from` takes them, in a new array. */
  boundaries(): number[] {
    return Array.from({ length: 2 * this.rangeCount }, (_, index) => this.$boundary(index));
  }

  /** A copy in memory of its own. */
  clone(): CodePointInversionList {
    return CodePointInversionList.from(this.boundaries());
  }

  /** The encoding, in new bytes. The default format is 2.x, whichever was parsed. */
  toBytes(format: CodePointFormat = {}): NewBytes {
    return new Uint8Array(encodeBoundaries(this.boundaries(), widthOf(format)).buffer) as NewBytes;
  }

  /** @internal */
  $boundary(index: number): number {
    return readBoundary(this.$data, this.$width, index);
  }

  /** @internal The number of boundaries up to and including `code`, which is odd for a member. */
  $rank(code: number): number {
    let low = 0;
    for (let high = 2 * this.rangeCount; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.$boundary(middle) <= code) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** @internal */
  $contentBytes(): Uint8Array {
    return $bytes(this.$data);
  }

  /** @internal */
  $plain(): number[] {
    return this.boundaries();
  }

  /** @internal */
  toJSON(): number[] {
    return this.boundaries();
  }

  /** @internal */
  [INSPECT](): object {
    return { size: this.size, ranges: Array.from(this.ranges()) };
  }
}

/** @internal */
export function $inversionList(
  bytes: Uint8Array,
  format: CodePointFormat,
  path: string,
): CodePointInversionList {
  const width = widthOf(format);
  return once(NAME, bytes, 0, bytes.length, width, () =>
    CodePointInversionList.$parse($dataView(bytes), width, path),
  );
}

/** @internal Takes boundaries or a set, which may come from another copy of the runtime. */
export function $encodeInversionList(
  value: ArrayLike<number> | CodePointInversionList,
  format: CodePointFormat,
  path: string,
): Uint8Array {
  const set = value as CodePointInversionList | undefined;
  const boundaries =
    typeof set?.boundaries === "function" ? set.boundaries() : itemsOf(value as ArrayLike<number>, path);
  return $bytes(encodeBoundaries(boundaries, widthOf(format), path));
}
