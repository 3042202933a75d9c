// An inspection for tools. It is written piece by piece, as it may be longer than a string can be.
import type { Printer } from "./inspector.js";

const BYTES_PER_PIECE = 65536;

function writeValue(write: (text: string) => void, value: unknown): void {
  if (!(value instanceof Uint8Array)) {
    const plain = (_: string, part: unknown): unknown =>
      typeof part === "bigint" || (typeof part === "number" && !Number.isFinite(part))
        ? String(part)
        : part instanceof Uint8Array
          ? [...part]
          : part;
    return write(JSON.stringify(value, plain));
  }
  write("[");
  for (let at = 0; at < value.length; at += BYTES_PER_PIECE)
    write((at > 0 ? "," : "") + value.subarray(at, at + BYTES_PER_PIECE).join());
  write("]");
}

export function jsonPrinter(write: (text: string) => void): Printer {
  let isFirst = true;
  return {
    open({ value, isAbsent, size = null, name, type, offset, ...others }, hasChildren) {
      const head = JSON.stringify({ name, type, offset, size, ...others, absent: isAbsent });
      write(`${isFirst ? "" : ","}\n${head.slice(0, -1)}`);
      if (value !== undefined) {
        write(',"value":');
        writeValue(write, value);
      }
      if (hasChildren) write(',"children":[');
      isFirst = hasChildren;
    },
    close(hasChildren) {
      write(hasChildren ? "]}" : "}");
      isFirst = false;
    },
  };
}
