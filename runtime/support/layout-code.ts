// What the compiler generates for `layout<T>()`. Precompiled libraries hold these: add, but never change.
import type { Layout } from "../layout.js";
import type { ShortShape } from "./layout-shape.js";
import type { Items, Numbers } from "./list-state.js";
import type { Data } from "./memory.js";

/** Works on the value that lies from `at` up to `end`. The bounds have been checked. */
type Primitive<Memory, Result = void> = (data: Memory, at: number, end: number, little: boolean) => Result;

/** As a method of `Items`, but for a value that may be no item, and so have no index. */
type Named<Result> = (...place: [...Parameters<Primitive<Data>>, path: string, index?: number]) => Result;

/** A primitive that would have nothing to do is left out. */
export interface LayoutCode {
  readonly id: string;
  readonly revision: number;
  readonly shape: ShortShape;
  readonly endianRule: Layout<unknown>["endianRule"];
  /** Whether flipping has to read a length, a tag or bit fields. */
  readonly flipReads?: boolean;
  /** Whether this is UTF-8 text with no length. */
  readonly isUtf8?: boolean;
  readonly numbers?: Numbers;
  /** The layout of a list's items. */
  readonly item?: object;
  /** The value, or its view. It is given a Uint8Array only if there is a `decodeBytes`. */
  readonly read: Named<unknown> & Items["read"];
  readonly decode: Primitive<DataView, unknown>;
  /** Present where the layout is so small that a Uint8Array is best read as it is. */
  readonly decodeBytes?: Primitive<Uint8Array, unknown>;
  readonly validate?: Primitive<DataView>;
  readonly flip?: Primitive<Uint8Array>;
}

export interface FixedCode extends LayoutCode {
  /** Checks all of the value, and then stores it. */
  readonly write: (value: unknown, data: Data, at: number, little: boolean) => void;
  /** Stores the constants of a new value, in the memory that `read` prefers. */
  readonly fill?: Primitive<Data>;
}

/** Here `end` is that of the source, except for the primitives of every layout. */
export interface VariableCode extends LayoutCode {
  readonly minSize: number;
  readonly takesRest?: boolean;
  /** Checks all of the value, asks `room` for memory with its size free at `at`, stores it there and gives the size. */
  readonly write: (value: unknown, at: number, little: boolean, room: (size: number) => Data) => number;
  /** Where the value ends: past `end`, if it is cut short. */
  readonly measure: Named<number>;
  /** For a value that is cut short: throws with the name of the field or item that is. */
  readonly blame?: Primitive<Data>;
  /** Throws if a leading constant is there, and is wrong. */
  readonly checkMagic?: Primitive<Data>;
}
