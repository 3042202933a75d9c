// The methods of a variable-size layout, from its generated primitives.
import { $resized, $short, $surplus } from "./failures.js";
import { $flipRecord, $forgetFlip } from "./flip.js";
import type { VariableCode } from "./layout-code.js";
import {
  blameItem,
  flipOrder,
  isLittle,
  layoutWith,
  lengthOf,
  memoryOf,
  offsetFrom,
  refusing,
} from "./layout-parts.js";
import type { Items } from "./list-state.js";
import { $listLength, $variableList } from "./list.js";
import { $atomically, $bytes, $dataView, $require, type Data } from "./memory.js";

export function $variableLayout(code: VariableCode): object {
  // Engines treat what a closure captures as constant, and so inline the primitives.
  const { endianRule: rule, minSize, read, decode, decodeBytes, write, validate, measure, flip } = code;
  const { takesRest = false, flipReads, blame, checkMagic } = code;
  const name = code.shape[1];
  const readsBytes = decodeBytes !== undefined;
  const listName = `List<${name}>`;

  /** Where the value ends: past the source's `length`, if it is cut short. */
  function endOf(data: Data, at: number, length: number, little: boolean): number {
    return at > length ? at + minSize : measure(data, at, length, little, name);
  }

  /** Where the value ends, once it is known to be all there. */
  function requireEnd(data: Data, at: number, little: boolean): number {
    const length = lengthOf(data);
    const end = endOf(data, at, length, little);
    if (end <= length) return end;
    if (at <= length) blame?.(data, at, length, little);
    return $short(name, at, end - at, length, true);
  }

  /** Data of another format has lengths that mean nothing, so a leading constant is checked before they are. */
  function requireMagicAndEnd(data: Data, at: number, little: boolean): number {
    checkMagic?.(data, at, lengthOf(data), little);
    return requireEnd(data, at, little);
  }

  const items: Items = {
    id: code.id,
    size: 0,
    read,
    measure,
    write(data, at, end, little, path, index, value) {
      try {
        write(value, at, little, (size) => {
          if (size !== end - at) $resized(name, size, end - at);
          // Throws if the buffer is gone, before any byte changes.
          (data as DataView).getUint8(end - 1);
          return data;
        });
      } catch (error) {
        blameItem(error, name, path, index);
      }
    },
  };

  function list(source: unknown, offset?: number, count?: number, endian?: unknown): unknown {
    const little = isLittle(rule, endian, name);
    const [data, at] = [$dataView(source), offset ?? 0];
    $listLength(data, at, count ?? 0, minSize, listName);
    return $variableList(items, data, at, data.byteLength, count, little, listName);
  }

  const unlistable = takesRest ? "each take the rest of the source" : minSize === 0 && "take no bytes";

  const methods = {
    view(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offsetFrom(offset, name);
      return read(data, at, requireEnd(data, at, little), little, name);
    },

    tryView(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offsetFrom(offset, name);
      const length = lengthOf(data);
      const end = endOf(data, at, length, little);
      return end <= length ? read(data, at, end, little, name) : undefined;
    },

    viewExact(source: unknown, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const end = requireEnd(data, 0, little);
      if (end !== lengthOf(data)) $surplus(name, end, lengthOf(data));
      return read(data, 0, end, little, name);
    },

    viewSuffix: refusing(name, "has a variable size, but viewSuffix needs a fixed one"),

    list: unlistable ? refusing(name, `cannot be listed, since its values ${unlistable}`) : list,

    alloc: refusing(name, "has a variable size, but alloc needs a fixed one"),

    decode(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offsetFrom(offset, name);
      const end = requireMagicAndEnd(data, at, little);
      return data instanceof Uint8Array ? decodeBytes!(data, at, end, little) : decode(data, at, end, little);
    },

    encode(value: unknown, endian?: unknown) {
      let bytes: Uint8Array | undefined;
      write(value, 0, isLittle(rule, endian, name), (size) => (bytes = new Uint8Array(size)));
      return bytes;
    },

    encodeInto(value: unknown, source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offset ?? 0;
      const written = write(value, at, little, (size) => ($require(data, at, size, name), data));
      if (flipReads) $forgetFlip(data, at);
      return written;
    },

    validate(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = $dataView(source);
      const at = offsetFrom(offset, name);
      const end = requireMagicAndEnd(data, at, little);
      validate?.(data, at, end, little);
    },

    measure(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(rule, endian, name);
      const data = memoryOf(source, readsBytes);
      const at = offsetFrom(offset, name);
      return endOf(data, at, lengthOf(data), little) - at;
    },

    flip(source: unknown, offset?: number, endian?: unknown) {
      const little = flipOrder(code, endian, name);
      const data = $bytes(source);
      const at = offsetFrom(offset, name);
      const end = requireEnd(data, at, little);
      const flipCopy = (copy: Data): void => flip?.(copy as Uint8Array, 0, copy.byteLength, little);
      if (!flipReads) return $atomically(data, at, end, flipCopy);
      const sizeOf = (record: Uint8Array): number => measure(record, 0, record.length, little, name);
      $flipRecord(code.id, data, at, end, little, name, sizeOf, flipCopy);
    },
  };
  return layoutWith(code, { minSize, takesRest }, methods);
}
