// What the cursor and the streams share.
import type { ByteOrder, Layout, NewBytes } from "../layout.js";
import { itemsOf } from "../support/inputs.js";
import { $concat } from "../support/memory.js";

/** The order of one call, or else the default, which a layout with an order of its own does without. */
export function orderFor(
  layout: Layout<unknown>,
  given: ByteOrder | undefined,
  byDefault: ByteOrder | undefined,
): ByteOrder | undefined {
  return given ?? (layout.endianRule === "fixed" ? undefined : byDefault);
}

/** Throws the layout's own error if its values cannot lie side by side, or `endian` does not suit it. */
export function checkListable(layout: Layout<unknown>, endian: ByteOrder | undefined): void {
  layout.list(new Uint8Array(0), 0, 0, endian);
}

export function encodeAll(
  layout: Layout<unknown>,
  values: ArrayLike<unknown> | Iterable<unknown>,
  endian: ByteOrder | undefined,
): NewBytes {
  checkListable(layout, endian);
  const items = itemsOf(values, `List<${layout.name}>`);
  const { size } = layout;
  if (size === undefined) return $concat(items.map((item) => layout.encode(item, endian))) as NewBytes;
  const data = new DataView(new ArrayBuffer(size * items.length));
  items.forEach((item, index) => layout.encodeInto(item, data, index * size, endian));
  return new Uint8Array(data.buffer);
}
