// The checks that start the methods of a `Layout`. They fail as those of the compiled functions do.
import { $isLittle, $refuseEndian } from "./endian.js";
import { $whole } from "./failures.js";
import type { Checks, LayoutCode } from "./layout-code.js";
import { $dataView, $require } from "./memory.js";

/** A quick test, which leaves offsets of 2^32 and more to the full one. */
function isOffset(at: unknown): at is number {
  return typeof at === "number" && at >>> 0 === at;
}

/** As `$dataView`, but small enough to inline. */
function viewOf(source: unknown): DataView {
  return source instanceof DataView ? source : $dataView(source);
}

export function checksFor(name: string, rule: LayoutCode["endianRule"]): Checks {
  const isLittle: Checks[0] = (endian) => {
    if (rule === "fixed") return endian !== undefined && $refuseEndian(name);
    return $isLittle(rule === "any" ? (endian ?? "native") : endian, name);
  };

  const inBytes: Checks[1] = (data, at, size) => {
    if (!(isOffset(at) && at + size <= data.length)) $require(data, at, size, name);
    return data;
  };

  const inView: Checks[2] = (source, at, size) => {
    const data = source instanceof DataView ? source : $dataView(source);
    if (!isOffset(at) || size === 0) $require(data, at, size, name);
    else {
      // A read of the last byte, as older engines do not inline `byteLength`.
      try {
        data.getUint8(at + size - 1);
      } catch {
        $require(data, at, size, name);
      }
    }
    return data;
  };

  const offsetFrom: Checks[3] = (offset) => {
    const at = offset ?? 0;
    return isOffset(at) ? at : $whole(name, "the offset", at);
  };

  return [isLittle, inBytes, inView, offsetFrom, viewOf];
}
