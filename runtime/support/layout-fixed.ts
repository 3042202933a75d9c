// The methods of a fixed-size layout, from its generated primitives.
import { $surplus } from "./failures.js";
import type { FixedCode } from "./layout-code.js";
import {
  blameItem,
  flipOrder,
  isLittle,
  isOffset,
  layoutWith,
  lengthOf,
  memoryOf,
  offsetFrom,
  refusing,
} from "./layout-parts.js";
import type { Items } from "./list-state.js";
import { $list, $listLength } from "./list.js";
import { $atomically, $bytes, $dataView, $require, type Data } from "./memory.js";

/** A quick test of the bounds. It reads a DataView's last byte, as older engines do not inline `byteLength`. */
function isThere(data: Data, at: unknown, size: number): boolean {
  if (!isOffset(at) || size === 0) return false;
  if (data instanceof Uint8Array) return at + size <= data.length;
  try {
    data.getUint8(at + size - 1);
    return true;
  } catch {
    return false;
  }
}

/** The offset, once `size` bytes are known to be there. */
function requireAt(data: Data, offset: number | undefined, size: number, name: string): number {
  const at = offset ?? 0;
  if (!isThere(data, at, size)) $require(data, at, size, name);
  return at;
}

export function $fixedLayout(code: FixedCode): object {
  // Engines treat what a closure captures as constant, and so inline the primitives.
  const { endianRule: rule, read, decode, decodeBytes, write, validate, fill, flip } = code;
  const name = code.shape[1];
  const size = code.shape[2]!;
  const readsBytes = decodeBytes !== undefined;
  const listName = `List<${name}>`;

  const items: Items = {
    id: code.id,
    size,
    numbers: code.numbers,
    read,
    write(data, at, _end, little, path, index, value) {
      try {
        write(value, data, at, little);
      } catch (error) {
        blameItem(error, name, path, index);
      }
    },
  };

  function list(source: unknown, offset?: number, count?: number, endian?: unknown): unknown {
    const little = isLittle(rule, endian, name);
    const [data, at] = [$dataView(source), offset ?? 0];
    return $list(items, data, at, $listLength(data, at, count, size, listName), little, listName);
  }

  const methods = {
    view(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = requireAt(data, offset, size, name);
      return read(data, at, at + size, little, name);
    },

    tryView(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offsetFrom(offset, name);
      return at + size <= lengthOf(data) ? read(data, at, at + size, little, name) : undefined;
    },

    viewExact(source: unknown, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      requireAt(data, 0, size, name);
      if (lengthOf(data) !== size) $surplus(name, size, lengthOf(data));
      return read(data, 0, size, little, name);
    },

    viewSuffix(source: unknown, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      requireAt(data, 0, size, name);
      const end = lengthOf(data);
      return read(data, end - size, end, little, name);
    },

    list: size > 0 ? list : refusing(name, "cannot be listed, since its values take no bytes"),

    alloc(endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = readsBytes ? new Uint8Array(size) : new DataView(new ArrayBuffer(size));
      fill?.(data, 0, size, little);
      return read(data, 0, size, little, name);
    },

    decode(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = requireAt(data, offset, size, name);
      return data instanceof Uint8Array
        ? decodeBytes!(data, at, at + size, little)
        : decode(data, at, at + size, little);
    },

    encode(value: unknown, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const bytes = new Uint8Array(size);
      write(value, bytes, 0, little);
      return bytes;
    },

    encodeInto(value: unknown, source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offset ?? 0;
      if (!isThere(data, at, size)) {
        // A value that does not fit its type is reported before a lack of room.
        write(value, new Uint8Array(size), 0, little);
        $require(data, at, size, name);
      }
      write(value, data, at, little);
      return size;
    },

    validate(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = $dataView(source);
      const at = requireAt(data, offset, size, name);
      validate?.(data, at, at + size, little);
    },

    measure(source: unknown, offset?: number, endian?: unknown) {
      // The size is known, but wrong arguments are still refused.
      isLittle(rule, endian, name);
      memoryOf(source, readsBytes);
      offsetFrom(offset, name);
      return size;
    },

    flip(source: unknown, offset?: number, endian?: unknown) {
      const little = flipOrder(code, endian, name);
      const data = $bytes(source);
      const at = requireAt(data, offset, size, name);
      // A flip that reads may fail halfway, so it works on a copy.
      if (code.flipReads)
        $atomically(data, at, at + size, (copy) => flip?.(copy as Uint8Array, 0, size, little));
      else flip?.(data, at, at + size, little);
    },
  };
  return layoutWith(code, { minSize: size, takesRest: false }, methods);
}
