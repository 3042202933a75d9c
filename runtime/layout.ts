/* eslint-disable @typescript-eslint/ban-ts-comment -- compilers disagree on whether there is an error */
import type { Encodable, EndianRule, Plain, Size } from "./derived.js";
import type { List } from "./list.js";

/** Memory to read from. Offsets count from the source's own start, and no view reaches outside it. */
export type Source = ArrayBufferLike | ArrayBufferView;

/** A byte order chosen at run time. `"swapped"` is the opposite of the host's. */
export type ByteOrder = "big" | "little" | "native" | "swapped";

/** A `Uint8Array` that is known not to be shared, on compilers that can tell. */
export type NewBytes = ReturnType<Uint8Array["slice"]>;

/** A field type, described for tools. */
export interface Shape {
  /**
   * A `CodePointInversionList` is a `"vector"` whose item is a boundary. A `Sized` is `"bytes"`, an `If` an
   * `"option"` and an `At` a `"ref"`, each with its content as the item. A `Switch` is `"tagged"`.
   */
  readonly kind:
    | "integer"
    | "float"
    | "bits"
    | "bool"
    | "char"
    | "enum"
    | "const"
    | "pad"
    | "bytes"
    | "text"
    | "list"
    | "option"
    | "tuple"
    | "struct"
    | "overlay"
    | "tagged"
    | "ref"
    | "vector";
  /** The type as it is written, such as `u16` or `List<Entry, 4>`. */
  readonly type: string;
  /** In bytes; `undefined` where it depends on the data. */
  readonly size: number | undefined;
  readonly align: number;
  /** `"dynamic"` means the order of the enclosing struct or, at the top, the one given at run time. */
  readonly endian: "big" | "little" | "native" | "dynamic";
  /** The fields of a struct or overlay, or the members of a tuple. */
  readonly fields?: readonly FieldInfo[];
  /** The item of a list or vector, or the content of an option. */
  readonly item?: Shape;
  /** The number of items of a fixed-length list. */
  readonly length?: number;
  /** The members of a tagged union. */
  readonly members?: readonly Shape[];
  /** For a member of a `Switch`: its key. */
  readonly case?: number | string;
}

/** One field of a struct, described for tools. */
export interface FieldInfo extends Shape {
  readonly name: string;
  /** In bytes from the start of the enclosing struct; `undefined` after a variable-length field. */
  readonly offset: number | undefined;
  /**
   * For a bit field, whose `offset` and `size` are those of its whole run: its width, and the number of
   * bits handed out before it from the run's `order` end. With no `order`, that follows the byte order.
   */
  readonly bits?: { readonly position: number; readonly width: number; readonly order?: "msb" | "lsb" };
}

// Checked through `this`, a mapped type with no known keys passes both, so generic code may make either call.
type NeedsNoEndian = { readonly "~endian"?: { dynamic?: never; layout?: true } } | void;
type TakesEndian = { readonly "~endian"?: { fixed?: never; layout?: true } } | void;

// Just `List<T>`, except when the checker compares two layouts, and takes `Compared` for `any`. Then it asks only for
// what every release's lists have, so that a layout from a library with an older copy of nocopy still fits.
type ListOf<T, Compared> = 0 extends 1 & Compared
  ? Pick<List<T>, "~field" | "length" | "at" | "entries" | "set" | "toArray" | "binarySearch">
  : List<T>;

/**
 * A compiled layout: a plain value that needs no plugin where it is used. Each method does what the
 * function of the same name does.
 *
 * @example
 * export const Udp = layout<UdpHeader>();
 * Udp.view(bytes, 34).dport;
 */
export interface Layout<
  /** @ts-ignore Covariant as an array is, which the checker cannot prove through conditional types. */
  out T,
> {
  readonly "~endian"?: { [Rule in EndianRule<T> | "layout"]?: true };
  readonly name: string;
  /** In bytes; `undefined` for a variable-size layout. */
  readonly size: Size<T>;
  /** The fewest bytes that a value can take. */
  readonly minSize: number;
  /** Whether a value runs to the end of its source, because it ends in a field with no length. */
  readonly takesRest: boolean;
  readonly align: number;
  /** Whether the methods require a byte order (`"dynamic"`), allow one (`"any"`) or refuse it (`"fixed"`). */
  readonly endianRule: "dynamic" | "any" | "fixed";
  /** A struct's fields, in declaration order; empty for other types. */
  readonly fields: readonly FieldInfo[];
  readonly shape: Shape;
  /** The layout of a list's items. */
  readonly item: Layout<unknown> | undefined;

  view(this: NeedsNoEndian, source: Source, offset?: number): T;
  view(this: TakesEndian, source: Source, offset: number | undefined, endian: ByteOrder | undefined): T;
  tryView(this: NeedsNoEndian, source: Source, offset?: number): T | undefined;
  tryView(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): T | undefined;
  viewExact(this: NeedsNoEndian, source: Source): T;
  viewExact(this: TakesEndian, source: Source, endian: ByteOrder | undefined): T;
  viewSuffix(this: NeedsNoEndian, source: Source): T;
  viewSuffix(this: TakesEndian, source: Source, endian: ByteOrder | undefined): T;
  list<Compared = never>(
    this: NeedsNoEndian,
    source: Source,
    offset?: number,
    count?: number,
  ): ListOf<T, Compared>;
  list<Compared = never>(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    count: number | undefined,
    endian: ByteOrder | undefined,
  ): ListOf<T, Compared>;
  alloc(this: NeedsNoEndian): T;
  alloc(this: TakesEndian, endian: ByteOrder | undefined): T;
  decode(this: NeedsNoEndian, source: Source, offset?: number): Plain<T>;
  decode(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): Plain<T>;
  encode(this: NeedsNoEndian, value: Encodable<T>): NewBytes;
  encode(this: TakesEndian, value: Encodable<T>, endian: ByteOrder | undefined): NewBytes;
  encodeInto(this: NeedsNoEndian, value: Encodable<T>, target: Source, offset?: number): number;
  encodeInto(
    this: TakesEndian,
    value: Encodable<T>,
    target: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): number;
  validate(this: NeedsNoEndian, source: Source, offset?: number): void;
  validate(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): void;
  measure(this: NeedsNoEndian, source: Source, offset?: number): number;
  measure(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): number;
  flip(source: Source, offset?: number): void;
  flip(this: TakesEndian, source: Source, offset: number | undefined, from: ByteOrder | undefined): void;
  sizeOf(): number;
  alignOf(): number;
  offsetOf(path: string): number;
}
