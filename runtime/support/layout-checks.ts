// The checks that start the methods of a `Layout`. They fail as those of the compiled functions do.
import { $isLittle, $refuseEndian } from "./endian.js";
import { $whole } from "./failures.js";
import type { Checks, LayoutCode } from "./layout-code.js";
import { $dataView, $openView, $require, isOffset } from "./memory.js";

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

  const inView: Checks[2] = (source, at, size) => $openView(source, at, size, name);

  const offsetFrom: Checks[3] = (offset) => {
    const at = offset ?? 0;
    return isOffset(at) ? at : $whole(name, "the offset", at);
  };

  return [isLittle, inBytes, inView, offsetFrom, viewOf];
}
