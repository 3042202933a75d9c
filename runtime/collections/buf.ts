import { NoCopyError } from "../error.js";
import type { ByteOrder, Layout, Source } from "../layout.js";
import { $isLittle } from "../support/endian.js";
import { $short } from "../support/failures.js";
import { factsOf } from "../support/layout-code.js";
import { $dataView, $span } from "../support/memory.js";
import { blame, checkOptions, refuse } from "./arguments.js";
import { exposeContents } from "./equality.js";
import type { Ref } from "./ref.js";
import { alignOf, unitOf, type Target } from "./target.js";

/** The second argument of `new Buf`. */
export interface BufOptions {
  /** The byte order of targets that have none of their own. The default is native, as in musli. */
  readonly valueEndian?: ByteOrder;
}

/**
 * A musli-zerocopy buffer, from which references are loaded in place.
 *
 * @example
 * const buf = new Buf(bytes);
 * const name = buf.load(Ref.to(layout<Str>(), { offset: 0, length: 3 }));
 */
export class Buf {
  /** @internal */
  $data: DataView;
  /** @internal */
  readonly $valueEndian: ByteOrder;

  constructor(source: Source, options: BufOptions = {}) {
    checkOptions(options, "Buf");
    this.$data = $dataView(source);
    this.$valueEndian = $isLittle(options.valueEndian ?? "native", "Buf") ? "little" : "big";
    exposeContents(this);
  }

  /** The size in bytes. */
  get length(): number {
    return this.$data.byteLength;
  }

  /** The bytes, over the same memory. */
  get bytes(): Uint8Array {
    return $span(this.$lend(), 0, this.length);
  }

  /** Views a target, after checking its bounds, alignment and content. References in it are not followed. */
  load<T>(ref: Ref<T, unknown>): T {
    const { form, layout } = this.$locate(ref);
    if (form !== "span" && !factsOf(layout)?.isAlwaysValid) {
      const [order, count] = [this.$orderOf(layout), ref.length ?? 1];
      let index = 0;
      try {
        for (; index < count; index++) layout.validate(this.$data, ref.offset + index * layout.size!, order);
      } catch (error) {
        blame(error, layout, form === "list" ? `List<${layout.name}>[${index}]` : layout.name);
      }
    }
    return this.$open(ref, { form, layout });
  }

  /** As `load`, but a list opens in constant time: an invalid field or item throws when it is read. */
  loadUnchecked<T>(ref: Ref<T, unknown>): T {
    return this.$open(ref, this.$locate(ref));
  }

  /** @internal */
  $contentBytes(): Uint8Array {
    return $span(this.$data, 0, this.length);
  }

  /** @internal The memory, for a view that the caller keeps. */
  $lend(): DataView {
    return this.$data;
  }

  /** @internal */
  $orderOf(layout: Layout<unknown>): ByteOrder | undefined {
    return layout.endianRule === "fixed" ? undefined : this.$valueEndian;
  }

  /** @internal Checks that a target lies within the buffer, and is aligned. */
  $locate(ref: Ref<unknown, unknown>): Target {
    const target =
      (ref as Ref<unknown> | undefined)?.$target ?? refuse("Buf", "a Ref, as Ref.to() gives", ref);
    const { offset } = ref;
    const size = (ref.length ?? 1) * unitOf(target);
    if (offset + size > this.length) $short(ref.$path, offset, size, this.length);
    if (offset % alignOf(target) === 0) return target;
    const problem = `has the offset ${offset}, but its target is aligned to ${alignOf(target)} bytes`;
    throw new NoCopyError("invalid", ref.$path, `${ref.$path} ${problem}`);
  }

  /** @internal */
  $open<T>({ offset, length }: Ref<unknown, unknown>, { form, layout }: Target): T {
    const [data, order] = [this.$lend(), this.$orderOf(layout)];
    if (form === "value") return layout.view(data, offset, order) as T;
    if (form === "list") return layout.list(data, offset, length, order) as T;
    return layout.viewExact($span(data, offset, offset + length!), order) as T;
  }
}
