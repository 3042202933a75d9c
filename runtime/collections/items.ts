// The items of a VarZeroVec: each fills its bytes exactly, and is little-endian unless it says otherwise.
import type { Layout } from "../layout.js";
import { $surplus } from "../support/failures.js";
import { $fromDecimal } from "../support/inputs.js";
import { factsOf } from "../support/layout-code.js";
import { $span } from "../support/memory.js";
import { $readText } from "../support/text.js";
import { blame } from "./arguments.js";
import type { OffsetTable } from "./offset-table.js";

// Text is checked in runs of about this many bytes: few calls into the decoder, and no large string.
const TEXT_RUN = 32768;

export function orderOf(layout: Layout<unknown>): "little" | undefined {
  return layout.endianRule === "fixed" ? undefined : "little";
}

export function encodeItem(layout: Layout<unknown>, value: unknown, path: string, index: number): Uint8Array {
  const { kind, size = 0 } = layout.shape;
  try {
    return layout.encode(kind === "integer" && size >= 8 ? $fromDecimal(value) : value, orderOf(layout));
  } catch (error) {
    return blame(error, layout, `${path}[${index}]`);
  }
}

export function checkFilled(layout: Layout<unknown>, bytes: Uint8Array): Uint8Array {
  const size = layout.measure(bytes, 0, orderOf(layout));
  return size < bytes.length ? $surplus(layout.name, size, bytes.length) : bytes;
}

/** Strings are all valid if their run is, and none starts in the middle of a character. */
function isAllUtf8(table: OffsetTable): boolean {
  const { bytes, count } = table;
  try {
    for (let index = 0, start = table.start(0), checked = start; index < count; index++) {
      const end = table.end(index, start);
      if (start < end && (bytes[start] & 0xc0) === 0x80) return false;
      if (end - checked >= TEXT_RUN || index === count - 1) {
        $readText(bytes, checked, end, "utf8", true, "");
        checked = end;
      }
      start = end;
    }
    return true;
  } catch {
    // Item by item, the fault is found again and named.
    return false;
  }
}

export function validateItems(layout: Layout<unknown>, table: OffsetTable, path: string): void {
  if (factsOf(layout)?.isUtf8 && isAllUtf8(table)) return;
  const isAlwaysValid = layout.shape.kind === "bytes" && layout.takesRest;
  for (let index = 0, end = table.start(0); index < table.count; index++) {
    const start = end;
    end = table.end(index, start);
    if (isAlwaysValid) continue;
    try {
      layout.validate(checkFilled(layout, $span(table.bytes, start, end)), 0, orderOf(layout));
    } catch (error) {
      blame(error, layout, `${path}[${index}]`);
    }
  }
}

export function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
