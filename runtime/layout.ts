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
  /** As it appears in messages. */
  readonly name: string;
  /** In bytes; `undefined` for a variable-size layout. */
  readonly size: Size<T>;
  /** The fewest bytes that a value can take. */
  readonly minSize: number;
  /** Whether a value runs to the end of its source, because it ends in a field with no length. */
  readonly takesRest: boolean;
  /** In bytes. */
  readonly align: number;
  /** Whether the methods require a byte order (`"dynamic"`), allow one (`"any"`) or refuse it (`"fixed"`). */
  readonly endianRule: "dynamic" | "any" | "fixed";
  /** A struct's fields, in declaration order; empty for other types. */
  readonly fields: readonly FieldInfo[];
  /** `T` itself, described as its fields are. */
  readonly shape: Shape;
  /** The layout of a list's items. */
  readonly item: Layout<unknown> | undefined;

  /**
   * Views a `T` in place. Bounds are checked once, here.
   *
   * @example
   * const udp = Udp.view(packet, 34);
   */
  view(this: NeedsNoEndian, source: Source, offset?: number): T;
  /**
   * Views a `T` in place. Bounds are checked once, here.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const header = Header.view(file, 0, "little");
   */
  view(this: TakesEndian, source: Source, offset: number | undefined, endian: ByteOrder | undefined): T;
  /**
   * As `view`, but gives `undefined` where the bytes run out.
   *
   * @example
   * const udp = Udp.tryView(packet, 34);
   */
  tryView(this: NeedsNoEndian, source: Source, offset?: number): T | undefined;
  /**
   * As `view`, but gives `undefined` where the bytes run out.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const header = Header.tryView(file, 0, "little");
   */
  tryView(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): T | undefined;
  /**
   * Views the whole source as one `T`, with no byte to spare.
   *
   * @example
   * const udp = Udp.viewExact(eightBytes);
   */
  viewExact(this: NeedsNoEndian, source: Source): T;
  /**
   * Views the whole source as one `T`, with no byte to spare.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const header = Header.viewExact(bytes, "little");
   */
  viewExact(this: TakesEndian, source: Source, endian: ByteOrder | undefined): T;
  /**
   * Views the last bytes of the source as a fixed-size `T`.
   *
   * @example
   * const { crc } = Trailer.viewSuffix(file);
   */
  viewSuffix(this: NeedsNoEndian, source: Source): T;
  /**
   * Views the last bytes of the source as a fixed-size `T`.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const { crc } = Trailer.viewSuffix(file, "little");
   */
  viewSuffix(this: TakesEndian, source: Source, endian: ByteOrder | undefined): T;
  /**
   * Views `count` items side by side. With no count, they take the rest of the source.
   *
   * @example
   * for (const entry of Entry.list(table, 16)) total += entry.size;
   */
  list<Compared = never>(
    this: NeedsNoEndian,
    source: Source,
    offset?: number,
    count?: number,
  ): ListOf<T, Compared>;
  /**
   * Views `count` items side by side. With no count, they take the rest of the source.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const sections = Section.list(file, offset, count, "little");
   */
  list<Compared = never>(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    count: number | undefined,
    endian: ByteOrder | undefined,
  ): ListOf<T, Compared>;
  /**
   * Views new zeroed bytes of a fixed size, with `Const` fields filled in.
   *
   * @example
   * const udp = Udp.alloc();
   */
  alloc(this: NeedsNoEndian): T;
  /**
   * Views new zeroed bytes of a fixed size, with `Const` fields filled in.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const header = Header.alloc("little");
   */
  alloc(this: TakesEndian, endian: ByteOrder | undefined): T;
  /**
   * Checks all of a `T`, and copies it into plain objects, arrays and `Uint8Array`s.
   *
   * @example
   * const { sport, dport } = Udp.decode(packet, 34);
   */
  decode(this: NeedsNoEndian, source: Source, offset?: number): Plain<T>;
  /**
   * Checks all of a `T`, and copies it into plain objects, arrays and `Uint8Array`s.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const { version } = Header.decode(file, 0, "little");
   */
  decode(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): Plain<T>;
  /**
   * Encodes a value into new bytes, filling in the constants, lengths and selectors that are left out.
   *
   * @example
   * const bytes = Udp.encode({ sport: 50121, dport: 53, len: 8, sum: 0 });
   */
  encode(this: NeedsNoEndian, value: Encodable<T>): NewBytes;
  /**
   * Encodes a value into new bytes, filling in the constants, lengths and selectors that are left out.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * const bytes = Header.encode({ version: 2 }, "little");
   */
  encode(this: TakesEndian, value: Encodable<T>, endian: ByteOrder | undefined): NewBytes;
  /**
   * Encodes a value into `target` and returns the number of bytes written. If it throws, no byte has changed.
   *
   * @example
   * at += Udp.encodeInto(header, packet, at);
   */
  encodeInto(this: NeedsNoEndian, value: Encodable<T>, target: Source, offset?: number): number;
  /**
   * Encodes a value into `target` and returns the number of bytes written. If it throws, no byte has changed.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * at += Header.encodeInto(header, file, at, "little");
   */
  encodeInto(
    this: TakesEndian,
    value: Encodable<T>,
    target: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): number;
  /**
   * Checks all of a `T`, and throws at the first fault.
   *
   * @example
   * Png.validate(file);
   */
  validate(this: NeedsNoEndian, source: Source, offset?: number): void;
  /**
   * Checks all of a `T`, and throws at the first fault.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * Header.validate(file, 0, "little");
   */
  validate(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): void;
  /**
   * The size of the `T` at `offset`. Where the source ends first: a lower bound that exceeds what is left.
   *
   * @example
   * if (Message.measure(received) > received.length) await moreBytes();
   */
  measure(this: NeedsNoEndian, source: Source, offset?: number): number;
  /**
   * The size of the `T` at `offset`. Where the source ends first: a lower bound that exceeds what is left.
   * `endian` is the byte order of a dynamic layout or a bare number.
   *
   * @example
   * at += Entry.measure(file, at, "little");
   */
  measure(
    this: TakesEndian,
    source: Source,
    offset: number | undefined,
    endian: ByteOrder | undefined,
  ): number;
  /**
   * Rewrites a `T` in place, so that the opposite byte order reads the same values.
   *
   * @example
   * Sample.flip(bytes, 16);
   */
  flip(source: Source, offset?: number): void;
  /**
   * Rewrites a `T` in place, so that the opposite byte order reads the same values.
   * `from` is the order that the bytes are in now.
   *
   * @example
   * Message.flip(bytes, 0, "big");
   */
  flip(this: TakesEndian, source: Source, offset: number | undefined, from: ByteOrder | undefined): void;
  /**
   * The size in bytes. Throws for a layout whose size varies: use `measure` for that.
   *
   * @example
   * const payload = packet.subarray(Udp.sizeOf());
   */
  sizeOf(): number;
  /**
   * The alignment in bytes, which is 1 unless `repr: "C"` or a bare number makes it more.
   *
   * @example
   * const pointer = malloc(Vertex.sizeOf(), Vertex.alignOf());
   */
  alignOf(): number;
  /**
   * The offset of a field in bytes. Throws for a bit field, and for one that follows a variable length.
   *
   * @example
   * Packet.offsetOf("ip.options[2]");
   */
  offsetOf(path: string): number;
}
