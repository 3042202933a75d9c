/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- phantom types */
import type { BitValues, Marked } from "./marks.js";

/** Tells the transformer that this module's declarations are nocopy's own, however they were imported. */
export type NoCopyDeclarations = "fields";

/** Carries a type for the transformer to read. */
export interface Tag<Spec> {
  // Anything fits this, so a tag never affects assignability, yet another copy of the package can infer `Spec`.
  readonly spec?: Spec | {} | null | undefined;
}

/** Says how a value is stored. The property exists in types only. */
export interface Field<Spec> {
  readonly "~field"?: Tag<Spec>;
}

/** Says how another field type is modified. */
export interface Modifier<Spec> {}

/** Marks a field type whose byte order is its own. */
export interface Ordered {
  readonly "~ordered"?: true;
}

/**
 * Tells `Input` and `Size` what surrounds a value: `length …` and `if …` with their formulas, `variable` and `fixed`
 * sizes, `elsewhere` or `order`. As keys, these add up when marks are nested. The property exists in types only.
 */
export interface Framed<Notes extends string> {
  readonly "~framed"?: { readonly [Note in Notes | "any"]?: true };
}

// Literals stay bare, so that they still discriminate unions; their modifiers are read from the declaration.
type Modified<T, Mark> = [Marked<T>] extends [never] ? T : T extends null | undefined ? T : T & Mark;

/** The byte order of a layout. A `"dynamic"` layout takes its order when a view is made. */
export type Endian = "big" | "little" | "native" | "dynamic";

/** A zerovec wire format. The default is version 0.11 with 16-bit indices. */
export interface Format {
  readonly version?: "0.10" | "0.11";
  readonly index?: 8 | 16 | 32;
}

/** The second type argument of {@link NoCopy}. */
export interface LayoutOptions {
  /** `"packed"` (the default) has no padding; `"C"` aligns fields as gcc does on x86-64. */
  repr?: "packed" | "C";
  /** With `repr: "C"`: as `#pragma pack(N)`. */
  pack?: number;
  /** With `repr: "C"`: as `alignas(N)`. */
  align?: number;
  /** Puts every field at offset 0. */
  union?: boolean;
  /** Where a run of bit fields starts. The default is msb for big-endian and lsb for little-endian. */
  bitOrder?: "msb" | "lsb";
  /**
   * zerovec's multi-field tail: the rest-length fields move behind all others, and if there are several, a
   * table of offsets is stored before them. It cannot describe a trailer: use `Bytes<"$rest - 4">` for that.
   */
  tails?: Format;
  /** The name of the generated class and in messages. */
  name?: string;
}

// A protected member stays out of `keyof`, spreads and completions; an optional one lets plain objects in.
declare class Struct<E, Options> {
  protected readonly "~struct"?: Tag<[E, Options]>;
}

/**
 * The base of every layout. Fields lie in declaration order.
 *
 * @example
 * interface UdpHeader extends NoCopy<"big"> { sport: u16; dport: u16; len: u16; sum: u16 }
 */
export interface NoCopy<E extends Endian = "native", Options extends LayoutOptions = {}> extends Struct<
  E,
  Options
> {}

/** An unsigned 8-bit integer. */
export type u8 = number & Field<"u8">;
/** A signed 8-bit integer. */
export type i8 = number & Field<"i8">;
/** An unsigned 16-bit integer. */
export type u16 = number & Field<"u16">;
/** A signed 16-bit integer. */
export type i16 = number & Field<"i16">;
/** An unsigned 24-bit integer. */
export type u24 = number & Field<"u24">;
/** A signed 24-bit integer. */
export type i24 = number & Field<"i24">;
/** An unsigned 32-bit integer. */
export type u32 = number & Field<"u32">;
/** A signed 32-bit integer. */
export type i32 = number & Field<"i32">;
/** An unsigned 48-bit integer. */
export type u48 = number & Field<"u48">;
/** A signed 48-bit integer. */
export type i48 = number & Field<"i48">;
/** An unsigned 64-bit integer. */
export type u64 = bigint & Field<"u64">;
/** A signed 64-bit integer. */
export type i64 = bigint & Field<"i64">;
/** An unsigned 128-bit integer. */
export type u128 = bigint & Field<"u128">;
/** A signed 128-bit integer. */
export type i128 = bigint & Field<"i128">;
/** An IEEE 754 half-precision float. */
export type f16 = number & Field<"f16">;
/** An IEEE 754 single-precision float. */
export type f32 = number & Field<"f32">;
/** An IEEE 754 double-precision float. */
export type f64 = number & Field<"f64">;
/** One byte, 0 or 1. */
export type bool = boolean & Field<"bool">;
/** A Unicode scalar value in three little-endian bytes, as zerovec stores it. */
export type char = string & Field<"char">;
/** A Unicode scalar value in four bytes, as Rust and musli store it. */
export type char32 = string & Field<"char32">;

/** `T` in big-endian order, whatever the struct's. */
export type Big<T> = Modified<T, Modifier<["Big", T]> & Ordered>;
/** `T` in little-endian order, whatever the struct's. */
export type Little<T> = Modified<T, Modifier<["Little", T]> & Ordered>;
/** An integer or bit field whose writes wrap around instead of throwing. */
export type Wrapping<T extends number | bigint> = T & Modifier<["Wrapping", T]>;
/** An integer for which zero is invalid, as Rust's `NonZero`. */
export type NonZero<T extends number | bigint> = T & Modifier<["NonZero", T]>;
/**
 * `T` with alignment 1, as zerocopy's: under `repr: "C"` no padding comes before it. Its own bytes do not change.
 *
 * @example
 * length: Unalign<Big<u32>>; // zerocopy's U32<BigEndian>
 */
export type Unalign<T> = Modified<T, Modifier<["Unalign", T]>>;
/**
 * A 0/1 byte, then `T`, as zerovec stores an option. When absent: zeroes for a fixed-size `T`, nothing for a
 * variable one. So with a fixed-size `T` this is not Borsh's or bincode's option, which ends after its 0: for
 * that, use a union of two structs tagged `Const<0, u8>` and `Const<1, u8>`.
 */
export type Option<T> = Modified<T, Modifier<["Option", T]>> | null;

/** An unsigned bit field of 1 to 64 bits: a bigint past 53. `Unit` matters under `repr: "C"` only. */
export type Bits<N extends number, Unit extends number | bigint = u32> = BitValues[N] &
  Field<["Bits", N, Unit]>;
/** A two's-complement bit field of 1 to 64 bits: a bigint past 53. `Unit` matters under `repr: "C"` only. */
export type SignedBits<N extends number, Unit extends number | bigint = i32> = BitValues[N] &
  Field<["SignedBits", N, Unit]>;
/** One bit, read as a boolean. Under `repr: "C"` it is `bool name : 1`, unless `Unit` says otherwise. */
export type Flag<Unit extends number | bigint = u8> = boolean & Field<["Flag", Unit]>;

/**
 * A TypeScript enum or a union of literals, stored in the integer, bit field or text `Storage`.
 *
 * @example
 * protocol: Enum<6 | 17, u8>;
 */
export type Enum<V extends number | string, Storage extends number | bigint | string> = V;

/**
 * One fixed value: checked when read, filled in by `encode` and `alloc`.
 *
 * @example
 * magic: Const<"RIFF", Str<4>>;
 */
export type Const<V extends number | bigint | string | boolean, Storage> = V;

/** Bytes that `decode` leaves out and `encode` zeroes: a number of them, or a formula such as `"size % 2"`. */
export interface Pad<N extends number | string> extends Field<["Pad", N]> {
  readonly "~pad": true;
}

/** A number, a formula such as `"size - 8"`, an integer type stored as a prefix, or `undefined` for the rest. */
export type Length = number | bigint | string | undefined;

/** How text is stored. `"utf16"` follows the struct's byte order. */
export type Encoding = "utf8" | "ascii" | "latin1" | "utf16";

/** Bytes, read as a `Uint8Array` over the same memory. */
export type Bytes<L extends Length = undefined> = Uint8Array & Field<["Bytes", L]>;
/** Text of `L` bytes. With a numeric length it is NUL-padded, and reads up to its first NUL. */
export type Str<L extends Length = undefined, Enc extends Encoding = "utf8"> = string &
  Field<["Str", L, Enc]>;
/** Text up to and including a NUL unit. */
export type CStr<Enc extends Encoding = "utf8"> = string & Field<["CStr", Enc]>;
