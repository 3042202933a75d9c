// The field types that depend on the data. Their formulas are strings, which the transformer parses and checks.
import type { Field, Framed, Length, Modifier, Ordered, u32 } from "./fields.js";
import type { WithMark } from "./marks.js";

/** Tells the transformer that this module's declarations are nocopy's own, however they were imported. */
export type NoCopyDeclarations = "formats";

/** A length without any `Padded` around it. */
export type Unpadded<L> = "~field" extends keyof L
  ? L extends Field<infer Spec>
    ? Spec extends ["Padded", infer Inner, unknown]
      ? Inner
      : L
    : L
  : L;

type SizeNotes<L> = L extends string
  ? `length ${L}` | "variable"
  : L extends number
    ? "~field" extends keyof L
      ? "variable"
      : "fixed"
    : "variable";

/**
 * `T` inside exactly `L` bytes, which are its "rest". Bytes that it leaves are skipped, and encode as zeroes.
 *
 * @example
 * size: u32;
 * boxes: Sized<List<Box>, "size - 8">;
 */
export type Sized<T, L extends Length> = WithMark<
  T,
  Modifier<["Sized", T, L]> & Framed<SizeNotes<Unpadded<L>>>
>;

/**
 * `T` if the formula holds, and otherwise nothing.
 *
 * @example
 * name?: If<"flags & 8", CStr>;
 */
export type If<F extends string, T> =
  WithMark<T, Modifier<["If", F, T]> & Framed<`if ${F}` | "variable">> | undefined;

/**
 * The type whose key is the formula's value, or else that of `default`. Test `case` to narrow `value`. A case of the
 * type `undefined` stores nothing.
 *
 * @example
 * body: Switch<"type", { IHDR: Header; tEXt: Text; default: Bytes }>;
 */
export type Switch<F extends string, Cases> = {
  [K in keyof Cases]-?: { readonly case: K; value: Cases[K] } & Field<["Switch", F, Cases, keyof Cases]>;
}[keyof Cases];

/**
 * As the length of a `List`: items up to and including the first for which the formula holds.
 *
 * @example
 * chunks: List<Chunk, Until<"$item.type == 'IEND'">>;
 */
export type Until<F extends string> = number & Field<["Until", F]>;

/** The second type argument of {@link UpTo}. */
export interface UpToOptions {
  /** `"skip"` (the default) steps over it, `"keep"` makes it part of the value, and `"leave"` starts the next field at it. */
  terminator?: "skip" | "keep" | "leave";
  /** With no terminator, the value runs to the end of the nearest `Sized`, or else of the source. */
  optional?: boolean;
}

/**
 * As the length of `Bytes`, `Str` or `Sized`: up to the first `End`, which is a byte or a string of bytes. For UTF-16
 * text it is in 16-bit units.
 *
 * @example
 * line: Str<UpTo<"\r\n">, "ascii">;
 * name: Sized<Str<UpTo<0, { optional: true }>>, 16>;
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- no options
export type UpTo<End extends number | string, Options extends UpToOptions = {}> = number &
  Field<["UpTo", End, Options]>;

/**
 * As the length of `Bytes`, `Str` or `Sized`: `L` bytes, of which those at the end that equal `Byte` are no part of the
 * value. For UTF-16 text, `Byte` is a 16-bit unit.
 *
 * @example
 * name: Str<Padded<8, 0x20>, "ascii">;
 */
export type Padded<L extends Length, Byte extends number> = number & Field<["Padded", L, Byte]>;

/**
 * `T` in little-endian order if the formula holds, and otherwise in big-endian. Whatever has an order of its own keeps
 * it, so declare the structs within as `NoCopy<"dynamic">`.
 *
 * @example
 * order: Str<2>;
 * body: LittleIf<"order == 'II'", Body>;
 */
export type LittleIf<F extends string, T> = WithMark<
  T,
  Modifier<["LittleIf", F, T]> & Ordered & Framed<"order">
>;

/** How a {@link Varint} is stored. */
export type VarintKind = "leb128" | "zigzag" | "vlq" | "sqlite" | "quic";

/**
 * An integer `T` in as many bytes as it needs. It can also be a prefix.
 *
 * @example
 * offset: Varint<u64, "quic">;
 * name: Str<Varint>;
 */
export type Varint<T extends number | bigint = u32, Kind extends VarintKind = "leb128"> = (T extends bigint
  ? bigint
  : number) &
  Field<["Varint", T, Kind]>;

/**
 * Takes no bytes here: `T` lies at the formula's offset from the start of the source, of this struct, or of the nearest
 * `Sized`, which it must then stay within.
 *
 * @example
 * nameOffset: u32;
 * name: At<CStr, "nameOffset">;
 */
export type At<T, F extends string, From extends "source" | "struct" | "sized" = "source"> = WithMark<
  T,
  Modifier<["At", T, F, From]> & Framed<"elsewhere">
>;

/**
 * Takes no bytes and has no value, but its struct is invalid unless the formula holds.
 *
 * @example
 * month: u8;
 * monthIsValid: Assert<"month >= 1 && month <= 12">;
 */
export interface Assert<F extends string> extends Field<["Assert", F]> {
  readonly "~pad": true;
}

/**
 * As `Enum<V, Storage>`, but every value of `Storage` is valid: for unknown codes and sets of flags.
 *
 * @example
 * protocol: Open<Protocol, u8>;
 */
export type Open<V extends number | string, Storage extends number | bigint | string> =
  V | ((Storage extends string ? string : number) & Field<["Open", V, Storage]>);
