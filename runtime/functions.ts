/* eslint-disable @typescript-eslint/no-unused-vars -- the transformer reads the type arguments */
// The transformer replaces every call of these functions. Their bodies run only when it did not.
import type { EndianRule, Input, Plain } from "./derived.js";
import type { ByteOrder, Layout, NewBytes, Source } from "./layout.js";
import type { List } from "./list.js";
import { untransformed } from "./untransformed.js";

/** Tells the transformer that this module's declarations are nocopy's own, however they were imported. */
export type NoCopyDeclarations = "functions";

/** Marks the entry that emitted code can import the runtime from. */
export type NoCopyRuntime = "runtime";

type Endian<T> = {
  dynamic: [endian: ByteOrder];
  any: [endian?: ByteOrder];
  fixed: [];
}[EndianRule<T>];

type OffsetAndEndian<T> = {
  dynamic: [offset: number | undefined, endian: ByteOrder];
  any: [offset?: number, endian?: ByteOrder];
  fixed: [offset?: number];
}[EndianRule<T>];

type OffsetCountAndEndian<T> = {
  dynamic: [offset: number | undefined, count: number | undefined, endian: ByteOrder];
  any: [offset?: number, count?: number, endian?: ByteOrder];
  fixed: [offset?: number, count?: number];
}[EndianRule<T>];

type OffsetAndOrigin<T> =
  EndianRule<T> extends "fixed" ? [offset?: number] : [offset?: number, from?: ByteOrder];

/**
 * The layout of `T` as a run-time value, for libraries and generic code.
 *
 * @example
 * export const Udp = layout<UdpHeader>();
 */
export function layout<T>(): Layout<T>;
export function layout(): never {
  return untransformed("layout");
}

/**
 * Views a `T` in place. Bounds are checked once, here.
 *
 * @example
 * const udp = view<UdpHeader>(packet, 34);
 */
export function view<T>(source: Source, ...rest: OffsetAndEndian<T>): T;
export function view(): never {
  return untransformed("view");
}

/**
 * As `view`, but gives `undefined` where the bytes run out.
 *
 * @example
 * const udp = tryView<UdpHeader>(packet, 34);
 */
export function tryView<T>(source: Source, ...rest: OffsetAndEndian<T>): T | undefined;
export function tryView(): never {
  return untransformed("tryView");
}

/**
 * Views the whole source as one `T`, with no byte to spare.
 *
 * @example
 * const header = viewExact<UdpHeader>(eightBytes);
 */
export function viewExact<T>(source: Source, ...rest: Endian<T>): T;
export function viewExact(): never {
  return untransformed("viewExact");
}

/**
 * Views the last bytes of the source as a fixed-size `T`.
 *
 * @example
 * const trailer = viewSuffix<GzipTrailer>(file);
 */
export function viewSuffix<T>(source: Source, ...rest: Endian<T>): T;
export function viewSuffix(): never {
  return untransformed("viewSuffix");
}

/**
 * Views `count` items side by side. With no count, the rest of the source must divide evenly.
 *
 * @example
 * for (const sample of list<i16>(wav, 44, undefined, "little")) peak = Math.max(peak, sample);
 */
export function list<T>(source: Source, ...rest: OffsetCountAndEndian<T>): List<T>;
export function list(): never {
  return untransformed("list");
}

/**
 * Views new zeroed bytes, with `Const` fields filled in.
 *
 * @example
 * const udp = alloc<UdpHeader>();
 */
export function alloc<T>(...rest: Endian<T>): T;
export function alloc(): never {
  return untransformed("alloc");
}

/**
 * Copies a `T` out, into plain objects, arrays and `Uint8Array`s.
 *
 * @example
 * const { sport, dport } = decode<UdpHeader>(packet, 34);
 */
export function decode<T>(source: Source, ...rest: OffsetAndEndian<T>): Plain<T>;
export function decode(): never {
  return untransformed("decode");
}

/**
 * Encodes a value into new bytes, filling in the constants, lengths and selectors that are left out.
 *
 * @example
 * const bytes = encode<UdpHeader>({ sport: 50121, dport: 53, len: 8, sum: 0 });
 */
export function encode<T>(value: Input<T>, ...rest: Endian<T>): NewBytes;
export function encode(): never {
  return untransformed("encode");
}

/**
 * Encodes a value into `target` and returns the number of bytes written. If it throws, no byte has changed.
 *
 * @example
 * at += encodeInto<UdpHeader>(header, packet, at);
 */
export function encodeInto<T>(value: Input<T>, target: Source, ...rest: OffsetAndEndian<T>): number;
export function encodeInto(): never {
  return untransformed("encodeInto");
}

/**
 * Throws at the first invalid field.
 *
 * @example
 * validate<RiffHeader>(file);
 */
export function validate<T>(source: Source, ...rest: OffsetAndEndian<T>): void;
export function validate(): never {
  return untransformed("validate");
}

/**
 * The size of the `T` at `offset`. Where the source ends first: a lower bound that exceeds what is left.
 *
 * @example
 * if (measure<Message>(received) > received.length) await moreBytes();
 */
export function measure<T>(source: Source, ...rest: OffsetAndEndian<T>): number;
export function measure(): never {
  return untransformed("measure");
}

/**
 * Rewrites a `T` in place, so that the opposite byte order reads the same values. A dynamic layout with
 * lengths, tags or bit fields also needs the order that its bytes are in now.
 *
 * @example
 * flip<Sample>(bytes, 16);
 */
export function flip<T>(source: Source, ...rest: OffsetAndOrigin<T>): void;
export function flip(): never {
  return untransformed("flip");
}

/**
 * The size of `T` in bytes, as a literal in the output.
 *
 * @example
 * const payload = packet.subarray(sizeOf<UdpHeader>());
 */
export function sizeOf<T>(): number;
export function sizeOf(): never {
  return untransformed("sizeOf");
}

/**
 * The alignment of `T` in bytes, as a literal in the output.
 *
 * @example
 * const pointer = malloc(sizeOf<Vertex>(), alignOf<Vertex>());
 */
export function alignOf<T>(): number;
export function alignOf(): never {
  return untransformed("alignOf");
}

/**
 * The offset of a field in bytes, as a literal in the output.
 *
 * @example
 * offsetOf<Packet>("ip.options[2]");
 */
export function offsetOf<T>(path: string): number;
export function offsetOf(): never {
  return untransformed("offsetOf");
}
