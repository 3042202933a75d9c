/* eslint-disable @typescript-eslint/ban-ts-comment -- compilers disagree on whether there is an error */
/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- phantom types */
import type { Size as SizeOf } from "../derived.js";
import { NoCopyError } from "../error.js";
import type { Field, u32 } from "../fields.js";
import type { ByteOrder, Layout, NewBytes } from "../layout.js";
import type { List } from "../list.js";
import { $isLittle } from "../support/endian.js";
import { $range, $unsupported, $whole } from "../support/failures.js";
import { checkRange, relativeIndex } from "../support/search.js";
import { INSPECT } from "../support/view.js";
import { checkIndex, checkOptions, refuse } from "./arguments.js";
import { canCoerce, listTarget, nameOf, targetOf, unitOf, type Form, type Target } from "./target.js";

/** How references are stored. */
export interface RefOptions {
  /** The width of the offset and the length. The default is 32. */
  readonly sizeBits?: 8 | 16 | 32 | 64;
  /** The byte order of the offset and the length, but not of the target. The default is native. */
  readonly endian?: ByteOrder;
}

type SizeBits = Required<RefOptions>["sizeBits"];
type ItemOf<T> = T extends { toArray(): (infer Item)[] } ? Item : never;
type LengthOf<T> = [SizeOf<T>] extends [undefined]
  ? number
  : [SizeOf<T>] extends [number]
    ? undefined
    : number | undefined;

/** @internal */
export interface Storage {
  readonly sizeBits: SizeBits;
  readonly endian: "big" | "little";
}

/** @internal */
export function storageOf(options: RefOptions, path: string): Storage {
  checkOptions(options, path);
  const { sizeBits = 32, endian = "native" } = options;
  if (![8, 16, 32, 64].includes(sizeBits)) refuse(path, "sizeBits of 8, 16, 32 or 64", sizeBits);
  return { sizeBits, endian: $isLittle(endian, path) ? "little" : "big" };
}

export interface Ref<
  /** @ts-ignore Covariant as an array is, which the checker cannot prove through conditional types. */
  out T,
  Size = u32,
> extends Field<["Ref", T, Size]> {
  /** Keeps references to different targets apart. The property exists in types only. */
  readonly "~target"?: T;
}

/**
 * musli-zerocopy's reference: an offset from the start of a buffer and, for a `List`, `Str` or `Bytes`, a
 * length. No method looks at the buffer; `Buf.load` does.
 *
 * @example
 * interface Person extends NoCopy<"native", { repr: "C" }> { age: u8; name: Ref<Str> }
 * const person = buf.load(Ref.to(layout<Person>(), 4));
 * const name = buf.load(person.name);
 */
export class Ref<
  /** @ts-ignore Covariant as an array is, which the checker cannot prove through conditional types. */
  out T,
  Size = u32,
> {
  /** In bytes from the start of the buffer. */
  readonly offset: number;
  /** The items of a list or the bytes of text; `undefined` for a fixed-size target. */
  readonly length: LengthOf<T>;
  /** The width of the stored offset and length. */
  readonly sizeBits: 8 | 16 | 32 | 64;
  /** The byte order of the stored offset and length. */
  readonly endian: "big" | "little";
  /** @internal */
  readonly $form: Form;
  /** @internal Lazy, because a struct's layout may be reached from its own field. */
  readonly $resolve: () => Layout<unknown>;

  private constructor(
    form: Form,
    resolve: () => Layout<unknown>,
    offset: number,
    length: number | undefined,
    sizeBits: SizeBits,
    endian: "big" | "little",
  ) {
    this.offset = offset;
    this.length = length as LengthOf<T>;
    this.sizeBits = sizeBits;
    this.endian = endian;
    this.$form = form;
    this.$resolve = resolve;
  }

  /** A reference to a fixed-size value at an offset, or to a `List`, `Str` or `Bytes` at `{ offset, length }`. */
  static to<T>(
    layout: Layout<T>,
    place: number | { readonly offset: number; readonly length?: number | undefined },
    options: RefOptions = {},
  ): Ref<T> {
    const { offset, length } =
      typeof place === "object" && place !== null ? place : { offset: place, length: undefined };
    return Ref.$checked(targetOf(layout), offset, length, storageOf(options, "Ref"));
  }

  /** A reference to offset 0 and, for a `List`, `Str` or `Bytes`, of length 0: a placeholder to overwrite. */
  static zero<T>(layout: Layout<T>, options: RefOptions = {}): Ref<T> {
    const target = targetOf(layout);
    return Ref.$checked(target, 0, target.form === "value" ? undefined : 0, storageOf(options, "Ref"));
  }

  /** @internal */
  static $stored(
    form: Form,
    resolve: () => Layout<unknown>,
    offset: number,
    length: number | undefined,
    sizeBits: SizeBits,
    little: boolean,
  ): Ref<unknown> {
    return new Ref(form, resolve, offset, length, sizeBits, little ? "little" : "big");
  }

  /** @internal */
  static $checked<T, Size>(
    target: Target,
    offset: number,
    length: number | undefined,
    storage: Storage,
  ): Ref<T, Size> {
    const { form, layout } = target;
    const path = `Ref<${nameOf(target)}>`;
    const most = Math.min(2 ** storage.sizeBits - 1, Number.MAX_SAFE_INTEGER);
    if ($whole(path, "the offset", offset) > most) $range(`${path}.offset`, offset, `0 to ${most}`);
    if (form === "value") {
      if (length !== undefined) $unsupported(path, `has a fixed-size target, so it takes no length`);
    } else if (length === undefined) {
      const fix = "give Ref.to { offset, length }, or give reserve a length";
      throw new NoCopyError("bounds", path, `${path} needs a length as well as an offset: ${fix}`);
    } else if ($whole(path, "the length", length) > most) $range(`${path}.length`, length, `0 to ${most}`);
    return new Ref(form, () => layout, offset, length, storage.sizeBits, storage.endian);
  }

  /** @internal */
  get $target(): Target {
    return { form: this.$form, layout: this.$resolve() };
  }

  /** @internal */
  get $path(): string {
    return `Ref<${nameOf(this.$target)}>`;
  }

  /** The size of the target in bytes. */
  get byteLength(): number {
    return (this.length ?? 1) * unitOf(this.$target);
  }

  /** A reference to one item of a list or array. An index out of range throws. */
  get(index: number): Ref<ItemOf<T>, Size> {
    const { offset, length, $target: list } = this.toList();
    const at = offset + checkIndex(index, length, this.$path) * unitOf(list);
    return Ref.$checked({ form: "value", layout: list.layout }, at, undefined, this);
  }

  /** As an array's: a negative index counts from the end, and one out of range gives `undefined`. */
  at(index: number): Ref<ItemOf<T>, Size> | undefined {
    const position = relativeIndex(index, this.toList().length);
    return position === undefined ? undefined : this.get(position);
  }

  /** A reference to each item of a list or array. */
  *[Symbol.iterator](): IterableIterator<Ref<ItemOf<T>, Size>> {
    const list: Ref<unknown> = this.toList();
    for (let index = 0; index < list.length!; index++) yield list.get(index);
  }

  /** References to the items, or bytes, before `index` and from it on. */
  splitAt(index: number): [Ref<T, Size>, Ref<T, Size>] {
    const { offset, $target: target } = this;
    const length = this.length ?? $unsupported(this.$path, "has no length, so it cannot be split");
    checkRange(this.$path, 0, index, length);
    return [
      Ref.$checked(target, offset, index, this),
      Ref.$checked(target, offset + index * unitOf(target), length - index, this),
    ];
  }

  /** Turns a reference to an array, `List<Item, N>`, into one to a `List<Item>` of length `N`. */
  toList(): Ref<List<ItemOf<T>>, Size> {
    if (this.$form === "list") return this as never;
    const array = this.$resolve();
    return Ref.$checked(listTarget(array), this.offset, array.shape.length, this);
  }

  /** The same bytes as other integers or as text. Throws if the new length does not fit the size type. */
  coerce<U>(layout: Layout<U>): Ref<U, Size> {
    return this.$coerce(targetOf(layout), Infinity);
  }

  /** As `coerce`, but a length that does not fit wraps around, as in musli's unchecked `coerce`. */
  coerceWrapping<U>(layout: Layout<U>): Ref<U, Size> {
    return this.$coerce(targetOf(layout), this.sizeBits === 64 ? Infinity : 2 ** this.sizeBits);
  }

  /** @internal */
  $coerce<U>(target: Target, modulus: number): Ref<U, Size> {
    if (!canCoerce(this.$target, target)) {
      const rule = "only integers can be, to integers of the same size or a part of it, or to text";
      throw new NoCopyError(
        "range",
        this.$path,
        `${this.$path} cannot be coerced to ${nameOf(target)}: ${rule}`,
      );
    }
    const length = target.form === "value" ? undefined : (this.byteLength / unitOf(target)) % modulus;
    return Ref.$checked(target, this.offset, length, this);
  }

  /** The same reference, stored in another byte order. */
  withEndian(endian: ByteOrder): Ref<T, Size> {
    const order = $isLittle(endian, this.$path) ? "little" : "big";
    return new Ref(this.$form, this.$resolve, this.offset, this.length, this.sizeBits, order);
  }

  /** Orders by offset, then by length, for `sort`. */
  compare(other: Ref<T, unknown>): number {
    return Math.sign(this.offset - other.offset || (this.length ?? 0) - (other.length ?? 0));
  }

  /** Whether the offsets and lengths are equal, however they are stored. */
  equals(other: Ref<T, unknown>): boolean {
    return this.offset === other.offset && this.length === other.length;
  }

  /** The reference itself as it is stored. */
  toBytes(): NewBytes {
    const width = this.sizeBits / 8;
    const words = this.length === undefined ? [this.offset] : [this.offset, this.length];
    return Uint8Array.from({ length: words.length * width }, (_, at) => {
      const power = this.endian === "little" ? at % width : width - 1 - (at % width);
      return Math.floor(words[Math.floor(at / width)] / 256 ** power) % 256;
    });
  }

  /** @internal */
  $plain(): object {
    const { offset, length } = this;
    return length === undefined ? { offset } : { offset, length };
  }

  /** @internal */
  toJSON(): object {
    return this.$plain();
  }

  /** @internal */
  [INSPECT](): string {
    const length = this.length === undefined ? "" : `, length: ${this.length}`;
    return `${this.$path} { offset: ${this.offset}${length} }`;
  }
}

/** @internal */
export function $ref(
  form: Form,
  resolve: () => Layout<unknown>,
  offset: number,
  length: number | undefined,
  sizeBits: SizeBits,
  little: boolean,
): Ref<unknown> {
  return Ref.$stored(form, resolve, offset, length, sizeBits, little);
}
