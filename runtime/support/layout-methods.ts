// Derives the other methods of a `Layout` from the few that are generated.
import { $surplus, $unsupported } from "./failures.js";
import { $flipBytes, $flipRecord } from "./flip.js";
import { checksFor } from "./layout-checks.js";
import { FACTS, type LayoutCode, type LayoutFacts } from "./layout-code.js";
import { listMethod } from "./layout-list.js";
import { expandShape } from "./layout-shape.js";
import { $layout } from "./layout.js";
import { $bytes, type Data } from "./memory.js";

/** Asked of one kind of memory at a time, which engines answer faster. */
function lengthOf(data: Data): number {
  return data instanceof Uint8Array ? data.length : data.byteLength;
}

export function $deriveLayout(code: LayoutCode): object {
  const {
    endianRule,
    takesRest = false,
    needsView,
    flipReads,
    read,
    copy,
    checkMagic,
    validate,
    flip,
    fill,
  } = code;
  const shape = expandShape(code.shape, "dynamic");
  const { type: name, size } = shape;
  const checks = checksFor(name, endianRule);
  const [isLittle, inBytes, inView, offsetFrom, viewOf] = checks;
  const generated = code.methods(...checks);
  const { view, measure } = generated;

  function memoryOf(source: unknown): Data {
    return !needsView && source instanceof Uint8Array ? source : viewOf(source);
  }

  /** Where the value at `at` ends, once it is known to be all there. */
  function requireEnd(data: Data, at: number, endian: unknown): number {
    if (size !== undefined) {
      if (data instanceof Uint8Array) inBytes(data, at, size);
      else inView(data, at, size);
      return at + size;
    }
    const end = at + measure!(data, at, endian);
    // `view` throws with the name of the part that is cut short.
    if (end > lengthOf(data)) view(data, at, endian);
    return end;
  }

  function requireFixedSize(method: string): number {
    return size ?? $unsupported(name, `has a variable size, but ${method} needs a fixed one`);
  }

  const derived = {
    // Only a fixed-size layout can lack one of its own.
    tryView(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(endian);
      const data = memoryOf(source);
      const at = offsetFrom(offset);
      const end = at + size!;
      return end <= lengthOf(data) ? read(data, at, end, little, name) : undefined;
    },

    viewExact(source: unknown, endian?: unknown) {
      const little = isLittle(endian);
      const data = memoryOf(source);
      const end = requireEnd(data, 0, endian);
      if (end !== lengthOf(data)) $surplus(name, end, lengthOf(data));
      return read(data, 0, end, little, name);
    },

    viewSuffix(source: unknown, endian?: unknown) {
      const length = requireFixedSize("viewSuffix");
      const little = isLittle(endian);
      const data = memoryOf(source);
      requireEnd(data, 0, endian);
      return read(data, lengthOf(data) - length, lengthOf(data), little, name);
    },

    list: listMethod(code, generated, checks),

    alloc(endian?: unknown) {
      const length = requireFixedSize("alloc");
      const little = isLittle(endian);
      const data = needsView ? new DataView(new ArrayBuffer(length)) : new Uint8Array(length);
      fill?.(data, 0, length, name, little);
      return read(data, 0, length, little, name);
    },

    decode(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(endian);
      const data = memoryOf(source);
      const at = offsetFrom(offset);
      checkMagic?.(data, at, lengthOf(data), name, little);
      return copy!(data, at, requireEnd(data, at, endian), name, little);
    },

    validate(source: unknown, offset?: number, endian?: unknown) {
      const little = isLittle(endian);
      const data = viewOf(source);
      const at = offsetFrom(offset);
      checkMagic?.(data, at, lengthOf(data), name, little);
      const end = requireEnd(data, at, endian);
      validate?.(data, at, end, name, little);
    },

    measure(source: unknown, offset?: number, endian?: unknown) {
      // The size is known, but wrong arguments are still refused.
      isLittle(endian);
      memoryOf(source);
      offsetFrom(offset);
      return size;
    },

    flip(source: unknown, offset?: number, from?: unknown) {
      if (endianRule === "dynamic" && flipReads && from === undefined)
        $unsupported(name, "needs the byte order that its bytes are in now, as flip's third argument");
      const endian = endianRule === "dynamic" && !flipReads ? (from ?? "native") : from;
      const little = isLittle(endian);
      const data = $bytes(source);
      const at = offsetFrom(offset);
      // A detached array has no bytes, but measuring could not make a DataView of it to find that out.
      const end = requireEnd(data.length > 0 ? data : new Uint8Array(0), at, endian);
      if (size !== undefined && !flipReads) return flip?.(data, at, end, name, little);
      const flipAll = (bytes: Uint8Array): void => flip?.(bytes, 0, bytes.length, name, little);
      if (size !== undefined || !flipReads) return $flipBytes(data, at, end, flipAll, code.flipCannotFail);
      const sizeOf = (record: Uint8Array): number => measure!(record, 0, endian);
      $flipRecord(code.id, data, at, end, little, name, sizeOf, flipAll, code.flipCannotFail);
    },
  };

  const facts: LayoutFacts = { isAlwaysValid: !validate, isUtf8: code.isUtf8 ?? false };
  const minSize = size ?? code.minSize!;
  const layout = { name, minSize, takesRest, endianRule, shape, ...derived, ...generated, [FACTS]: facts };
  return $layout(code.id, layout, () => code.item, code.revision);
}
