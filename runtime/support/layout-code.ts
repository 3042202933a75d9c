// What the compiler generates for `layout<T>()`. Precompiled libraries hold these: add, but never change.
import type { Layout } from "../layout.js";
import type { ShortShape } from "./layout-shape.js";
import type { Items, Numbers } from "./list-state.js";
import type { Data } from "./memory.js";

/** Works on the value that lies from `at` up to `end`. The bounds have been checked. */
type Primitive<Memory, Result = void> = (
  data: Memory,
  at: number,
  end: number,
  path: string,
  little: boolean,
) => Result;

type Method<Result> = (source: unknown, offset?: number, endian?: unknown) => Result;

/** The checks that generated methods start with, in the order of their parameters. */
export type Checks = [
  /** Whether the byte order that a method was given is little-endian. */
  isLittle: (endian: unknown) => boolean,
  /** These give the source as that kind of memory, once `size` bytes are known to be there. */
  inBytes: (source: Uint8Array, at: number, size: number) => Uint8Array,
  inView: (source: unknown, at: number, size: number) => DataView,
  offsetFrom: (offset: unknown) => number,
  viewOf: (source: unknown) => DataView,
];

/**
 * The methods that take a few nanoseconds. Engines learn types and callees for each piece of source code, so
 * one copy of these for all layouts would be several times as slow.
 */
export interface Methods {
  readonly view: Method<unknown>;
  readonly encode: (value: unknown, endian?: unknown) => Uint8Array;
  readonly encodeInto: (value: unknown, ...rest: Parameters<Method<number>>) => number;
  /** Present for a variable size. */
  readonly measure?: Method<number>;
  /** Absent where making the value costs more than a shared method does. */
  readonly tryView?: Method<unknown>;
  /** Present unless there is a `copy`. */
  readonly decode?: Method<unknown>;
  /** Present for a format, whose items cannot be written on a copy. */
  readonly list?: (source: unknown, offset?: number, count?: number, endian?: unknown) => unknown;
  /**
   * Present for a variable size, from revision 3. Gives the value at `at`, a whole number, and moves the cursor to its
   * end. If that would lie past `end`, the source's, it does neither. The value is never `undefined`.
   */
  readonly "~step"?: (
    cursor: { $at: number; readonly endian: unknown },
    data: DataView,
    at: number,
    end: number,
    endian: unknown,
  ) => unknown;
  /** Present if a value depends on bytes after it, or with `"source"` also on where its source starts. */
  readonly "~reach"?: "terminator" | "rest" | "source";
}

/** A primitive that would have nothing to do is left out. */
export interface LayoutCode {
  readonly id: string;
  readonly revision: number;
  readonly shape: ShortShape;
  readonly endianRule: Layout<unknown>["endianRule"];
  /** Present for a variable size. */
  readonly minSize?: number;
  readonly takesRest?: boolean;
  /** Whether the layout is so large that a Uint8Array is best read through a DataView. */
  readonly needsView?: boolean;
  /** Whether flipping has to read a length, a tag or bit fields. */
  readonly flipReads?: boolean;
  /** Whether flipping a value that has been measured is sure to succeed, and so needs no copy. */
  readonly flipCannotFail?: boolean;
  /** Whether this is UTF-8 text with no length. */
  readonly isUtf8?: boolean;
  readonly numbers?: Numbers;
  /** The layout of a list's items. */
  readonly item?: object;

  readonly methods: (...checks: Checks) => Methods;
  /** The value, or its view. With an `index`, `path` is that of the list that holds it. */
  readonly read: (
    data: Data,
    at: number,
    end: number,
    little: boolean,
    path: string,
    index?: number,
  ) => unknown;
  /** For the items of `list`, if their size varies. */
  readonly measureItem?: Items["measure"];
  /** Throws if a leading constant is there, and is wrong. Here `end` is that of the source. */
  readonly checkMagic?: Primitive<Data>;
  /** The value in plain objects. */
  readonly copy?: Primitive<Data, unknown>;
  readonly validate?: Primitive<DataView>;
  readonly flip?: Primitive<Uint8Array>;
  /** Stores the constants of a new value. */
  readonly fill?: Primitive<Data>;
}

/** What the collections know of a layout beyond its public properties. */
export interface LayoutFacts {
  /** Whether any bytes of the right size are a value. */
  readonly isAlwaysValid: boolean;
  readonly isUtf8: boolean;
}

export const FACTS: unique symbol = /* @__PURE__ */ Symbol.for("nocopy.facts");

/** Undefined for a layout of an older library, which then takes the general way. */
export function factsOf(layout: Layout<unknown>): LayoutFacts | undefined {
  return (layout as { [FACTS]?: LayoutFacts })[FACTS];
}
